// What the drawings of a site are made of.
import type { GridMap } from "../../models/layouts/formats/grid-map.js";
import { between, cornersOf, distance, type Point } from "../../models/math/geometry.js";
import { visible } from "../shared/table.js";

/** Users' text as text. XML cannot hold control characters or the last two of the first plane, even escaped. */
const escaped = (text: string): string =>
  visible(text)
    .replace(/[\uFFFE\uFFFF]|\p{Cs}/gu, "\uFFFD")
    .replace(/[<>&"']/g, (char) => `&#${char.charCodeAt(0)};`);

const TEXT = "#1f2937";
/** In pixels. */
const [WIDTH, MARGIN, HEAD, FONT] = [1200, 60, 84, 12];

export interface Sheet {
  /** From the site's coordinates to pixels. */
  readonly place: (point: Point) => Point;
  /** A cell's size in pixels. */
  readonly unit: number;
  readonly width: number;
  readonly height: number;
}

/** A sheet that holds all the points, below room for a heading. */
export function sheetOver(points: readonly Point[], cell: number, yUp = false): Sheet {
  const [low, high] = cornersOf(points);
  const longest = Math.max(high.x - low.x, high.y - low.y, cell);
  // Large sites get a larger sheet, up to a point, so that their cells can be told apart.
  const scale = Math.min(
    50 / cell,
    Math.max((WIDTH - 2 * MARGIN) / longest, Math.min(8 / cell, (3 * WIDTH) / longest)),
  );
  const width = Math.max(WIDTH, Math.ceil((high.x - low.x) * scale) + 2 * MARGIN);
  const left = (width - (high.x - low.x) * scale) / 2;
  return {
    place: ({ x, y }) => ({
      x: left + (x - low.x) * scale,
      y: HEAD + MARGIN + (yUp ? high.y - y : y - low.y) * scale,
    }),
    unit: Math.max(2, cell * scale),
    width,
    height: Math.ceil((high.y - low.y) * scale) + HEAD + 2 * MARGIN,
  };
}

const short = (pixels: number): number => +pixels.toFixed(1);
export const line = (points: readonly Point[]): string =>
  points.map(({ x, y }, i) => `${i ? "L" : "M"}${short(x)} ${short(y)}`).join("");
/** A line of no length, which a round cap makes a dot. */
export const dot = (point: Point): string => `${line([point])}h0`;
export const stroke = (d: string, colour: string, width: number, more = "", title = ""): string =>
  `<path d="${d}" stroke="${colour}" stroke-width="${short(width)}"${more}>${title && `<title>${escaped(title)}</title>`}</path>`;
export const label = (text: string, { x, y }: Point, more = ""): string =>
  `<text x="${short(x)}" y="${short(y)}" fill="${TEXT}"${more}>${escaped(text)}</text>`;

export const square = ({ x, y }: Point, size: number, fill: string, edge: string, title: string): string =>
  `<rect x="${short(x - size / 2)}" y="${short(y - size / 2)}" width="${short(size)}" height="${short(size)}" fill="${fill}" stroke="${edge}"><title>${escaped(title)}</title></rect>`;

/** The head of an arrow, part of the way from `a` to `b`. */
export function arrow(a: Point, b: Point, pixels: number): string {
  const [tip, size] = [between(a, b, 0.65), pixels / (distance(a, b) || 1)];
  const wing = (side: number): Point => ({
    x: tip.x + size * (a.x - b.x + side * 0.7 * (b.y - a.y)),
    y: tip.y + size * (a.y - b.y - side * 0.7 * (b.x - a.x)),
  });
  return line([wing(1), tip, wing(-1)]);
}

export const mapCorners = ({ width, height }: GridMap): Point[] => [
  { x: -0.5, y: -0.5 },
  { x: width - 0.5, y: height - 0.5 },
];

export function drawObstacles(map: GridMap, { place }: Sheet, colour: string): string {
  const runs: string[] = [];
  for (let y = 0; y < map.height; y++)
    for (let x = 0, end; x < map.width; x = end + 1) {
      for (end = x; end < map.width && !map.isFree(end, y);) end++;
      if (end > x) runs.push(line([place({ x: x - 0.5, y }), place({ x: end - 0.5, y })]));
    }
  const row = distance(place({ x: 0, y: 0 }), place({ x: 0, y: 1 }));
  return stroke(runs.join(""), colour, row + 0.3, ' stroke-linecap="butt"');
}

/** Names beside marks. One is written only where it covers no other. */
export class Captions {
  readonly drawn: string[] = [];
  private readonly taken: [Point, number][] = [];

  constructor(private readonly sheetWidth: number) {}

  /** @param size The width of the mark. */
  add(text: string, { x, y }: Point, size: number, more = ""): void {
    const wide = 0.58 * FONT * text.length;
    const isFree = (it: Point): boolean =>
      it.x > 0 &&
      it.x + wide < this.sheetWidth &&
      this.taken.every(
        ([other, length]) =>
          Math.abs(other.y - it.y) > FONT || it.x > other.x + length || other.x > it.x + wide,
      );
    const spot = [-size, size + FONT * 0.8]
      .flatMap((dy) => [size / 2, -size / 2 - wide].map((dx) => ({ x: x + dx, y: y + dy })))
      .find(isFree);
    if (!spot) return;
    this.taken.push([spot, wide]);
    this.drawn.push(label(text, spot, `${more} stroke="white" stroke-width="3" paint-order="stroke"`));
  }
}

/** @param keys Each is a name, its colour and, if it has one, its outline. */
export function heading(title: string, keys: readonly (readonly string[])[], remark: string): string[] {
  let x = 20;
  const legend = keys.map(([name, colour, outline]) => {
    const key = `<rect x="${short(x)}" y="44" width="12" height="12" fill="${colour}"${outline ? ` stroke="${outline}"` : ""}/>${label(name, { x: x + 17, y: 54 })}`;
    x += 36 + 0.54 * FONT * name.length;
    return key;
  });
  return [
    label(title, { x: 20, y: 28 }, ' font-size="16" font-weight="bold"'),
    ...legend,
    label(remark, { x: 20, y: 76 }, ' opacity="0.7"'),
  ];
}

export const svgFile = (
  { width, height }: Sheet,
  head: readonly string[],
  lines: readonly string[],
  marks: readonly string[],
): string =>
  [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="sans-serif" font-size="${FONT}">`,
    `<rect width="100%" height="100%" fill="white"/>`,
    ...head,
    `<g fill="none" stroke-linecap="round" stroke-linejoin="round">`,
    ...lines,
    "</g>",
    ...marks,
    "</svg>\n",
  ].join("\n");
