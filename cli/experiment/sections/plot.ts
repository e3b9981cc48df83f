import * as P from "@observablehq/plot";
import { parseHTML } from "linkedom";

export interface Point {
  readonly x: number;
  readonly y: number;
  /** Half the 95% interval. */
  readonly margin?: number;
  /** The single runs, to scatter round the mean. */
  readonly runs?: readonly number[];
  /** Some of its runs locked or hit a cap. */
  readonly failed?: boolean;
}

export interface Line {
  readonly name: string;
  readonly points: readonly Point[];
  /** An index into the palette. By default the line's own. */
  readonly colour?: number;
  readonly dashed?: boolean;
}

/** Some figure against the size of the fleet, unless `x` names something else. */
export interface Plot {
  /** The name of the plot's file. */
  readonly name: string;
  readonly title: string;
  readonly x?: string;
  readonly y: string;
  readonly logY?: boolean;
  readonly logX?: boolean;
  /** Marks only the fleets that were run. Between small fleets, the axis would mark parts of a robot. */
  readonly fleetTicks?: boolean;
  /** Narrow enough for a phone, with the key below it. */
  readonly narrow?: boolean;
  readonly lines: readonly Line[];
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const PALETTE = ["#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#444444"];
/** The symbols are hollow and differ in shape, so that lines which coincide can all be seen. */
const SYMBOLS = ["circle", "square2", "triangle2", "diamond2", "plus", "hexagon"] as const;
const ROW = 18;

const tick = (value: number): string => value.toLocaleString("en-US", { maximumSignificantDigits: 6 });

const FAILED = { symbol: "times", r: 7, strokeWidth: 2.5 } as const;

/** The key is drawn in the margin, since Plot's own legends are HTML and would not be in the SVG file. */
function key(row: number, name: string, style: P.DotOptions, narrow: boolean, dashed = false): P.Markish[] {
  const place = {
    frameAnchor: narrow ? "bottom-left" : "top-right",
    dy: ROW * (narrow ? row + 3 : row),
  } as const;
  const dx = narrow ? -44 : 16;
  return [
    P.dot([0], { ...place, dx, ...style }),
    P.text([dashed ? `${name} (dashed)` : name], {
      ...place,
      dx: dx + 14,
      textAnchor: "start",
      lineAnchor: "middle",
    }),
  ];
}

function marksOf(
  { name, points, colour, dashed }: Line,
  index: number,
  logY: boolean,
  narrow: boolean,
): P.Markish[] {
  const look = (colour ?? index) % PALETTE.length;
  const stroke = PALETTE[look];
  const style = { symbol: SYMBOLS[look], r: 4, stroke, strokeWidth: 1.2 };
  const known = points.filter(({ y }) => Number.isFinite(y) && (y > 0 || !logY));
  const runs = known.flatMap(({ x, runs = [] }) => runs.map((y) => ({ x, y })));
  const bars = known.flatMap(({ x, y, margin = NaN }) =>
    margin > 0 ? [{ x, y1: y - margin, y2: y + margin }] : [],
  );
  const [sound, failed] = [known.filter((it) => !it.failed), known.filter((it) => it.failed)];
  const xy = { x: "x", y: "y" };
  return [
    P.dot(runs, { ...xy, r: 1.5, fill: stroke, fillOpacity: 0.4 }),
    P.ruleX(bars, { x: "x", y1: "y1", y2: "y2", stroke, strokeOpacity: 0.6 }),
    P.line(known, { ...xy, stroke, strokeDasharray: dashed ? "4 4" : undefined }),
    P.dot(sound, { ...xy, ...style }),
    P.dot(failed, { ...xy, ...FAILED, stroke }),
    ...key(index, name, style, narrow, dashed),
  ];
}

/** A whole SVG file. */
export function drawPlot({
  title,
  x: label = "robots",
  y,
  logY = false,
  logX = false,
  fleetTicks,
  narrow = false,
  lines,
}: Plot): string {
  const points = lines.flatMap((line) => line.points).filter((point) => Number.isFinite(point.y));
  const fleets = [...new Set(lines.flatMap((line) => line.points.map(({ x }) => x)))].sort((a, b) => a - b);
  const isFlat = points.every((point) => point.y === 0);
  const hasFailed = points.some(({ failed }) => failed);
  const below = narrow ? ROW * (lines.length + (hasFailed ? 2 : 0.5)) : 0;
  // Plot's types name the DOM's, which this project does not load.
  const { document } = parseHTML("<html></html>") as unknown as { document: never };
  const svg: unknown = P.plot({
    document,
    width: narrow ? 440 : 760,
    height: narrow ? 320 + below : 380,
    marginTop: 56,
    marginRight: narrow ? 16 : 250,
    marginLeft: 60,
    marginBottom: 44 + below,
    ariaLabel: title,
    x: {
      label,
      labelAnchor: "center",
      labelArrow: false,
      inset: 10,
      ...(narrow && { labelOffset: 34 }),
      ...(logX && { type: "log" }),
      ...(fleetTicks && { ticks: fleets, tickFormat: tick }),
    },
    y: {
      label: null,
      inset: 8,
      ...(logY ? { type: "log" } : { zero: true, grid: true, ticks: 6, ...(isFlat && { domain: [0, 1] }) }),
    },
    marks: [
      // Left to itself, a logarithmic axis leaves some of its ticks without a label.
      logX ? P.axisX(spaced(fleets), { text: tick, label, labelAnchor: "center", labelArrow: false }) : null,
      logY ? [P.gridY(powers(points)), P.axisY(powers(points), { text: tick, label: null })] : null,
      P.text([title], { frameAnchor: "top-left", dx: -52, dy: -48, fontSize: 15, fontWeight: "bold" }),
      P.text([y], { frameAnchor: "top-left", dx: -52, dy: -24 }),
      ...lines.flatMap((line, i) => marksOf(line, i, logY, narrow)),
      ...(hasFailed
        ? key(lines.length + 0.5, "a run locked or hit a cap", { ...FAILED, stroke: "#222" }, narrow)
        : []),
    ],
  });
  // A hundredth of a pixel is enough, and keeps the files small.
  const outerHTML = (svg as { outerHTML: string }).outerHTML.replace(/(\.\d\d)\d{6,}/g, "$1");
  // Plot's own `style` option needs a setter that linkedom lacks.
  const root =
    '<svg xmlns="http://www.w3.org/2000/svg" style="font-size: 12px; color: #222; background: white"';
  return `${outerHTML.replace("<svg", root)}\n`;
}

/** Those of the fleets whose labels have room on a logarithmic axis. */
function spaced(fleets: readonly number[]): number[] {
  const least = (fleets[fleets.length - 1] / fleets[0]) ** 0.085;
  return fleets.reduceRight<number[]>((kept, x) => (kept[0] < x * least ? kept : [x, ...kept]), []);
}

/** Powers of ten within the points' range, and their doubles and fivefolds if those are few. */
function powers(points: readonly Point[]): number[] {
  const values = points.flatMap(({ y, runs = [] }) => [y, ...runs]).filter((y) => y > 0);
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b), values[0]));
  return Array.from({ length: 16 }, (_, i) => 10 ** (i - 6))
    .flatMap((power) => (high / low > 1000 ? [power] : [power, 2 * power, 5 * power]))
    .filter((y) => y >= low && y <= high);
}
