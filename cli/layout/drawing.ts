// The network over the file's own graph or floor, as SVG.
import { basename } from "node:path";
import { between, boxOf, centreOf, distance, type Point } from "../../models/math/geometry.js";
import type { Note } from "../../models/layouts/graph/notes.js";
import type { Reading } from "../../models/layouts/read.js";
import { pathOf } from "../../models/layouts/paving/normalize-graph.js";
import { addTo } from "../../models/math/lists.js";
import { partsOf } from "../../models/network/components.js";
import { visible } from "../shared/table.js";
import { caveatsOf } from "../shared/layout-warnings.js";

/** Users' text as text. XML cannot hold control characters or the last two of the first plane, even escaped. */
const escaped = (text: string): string =>
  visible(text)
    .replace(/[\uFFFE\uFFFF]|\p{Cs}/gu, "\uFFFD")
    .replace(/[<>&"']/g, (char) => `&#${char.charCodeAt(0)};`);

const INK = { file: "#d4d7dc", lane: "#2563a8", ring: "#12345a", dock: "#15803d", text: "#1f2937" };
const MARKS: Partial<Record<Note["kind"], string>> = {
  merged: "#f59e0b",
  split: "#0891b2",
  stretched: "#9333ea",
  added: "#84cc16",
  "left out": "#dc2626",
  "not modelled": "#db2777",
};
/** In pixels. */
const [WIDTH, MARGIN, HEAD, FONT] = [1200, 60, 84, 12];
/** With more docks than this, their marks would hide the lanes. */
const MOST_DOCKS = 400;
const MOST_CAPTIONS = 10;

interface Sheet {
  readonly place: (point: Point) => Point;
  /** A cell's size in pixels. */
  readonly unit: number;
  readonly width: number;
  readonly height: number;
}

function sheetFor({ network, graph, floor, notes, cellSize }: Reading): Sheet {
  const { cells, lanes, yUp } = network;
  const corners = floor
    ? [
        { x: -0.5, y: -0.5 },
        { x: floor.width - 0.5, y: floor.height - 0.5 },
      ]
    : (graph?.nodes ?? []);
  const [low, high] = boxOf([...cells, ...corners, ...notes.flatMap(({ at = [] }) => at)]);
  const steps = lanes
    .map((lane) => distance(cells[lane.cells[0]], cells[lane.cells[1]]))
    .sort((a, b) => a - b);
  const cell = cellSize ?? (steps[steps.length >> 1] || 1);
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
const line = (points: readonly Point[]): string =>
  points.map(({ x, y }, i) => `${i ? "L" : "M"}${short(x)} ${short(y)}`).join("");
/** A line of no length, which a round cap makes a dot. */
const dot = (point: Point): string => `${line([point])}h0`;
const stroke = (d: string, colour: string, width: number, more = "", title = ""): string =>
  `<path d="${d}" stroke="${colour}" stroke-width="${short(width)}"${more}>${title && `<title>${escaped(title)}</title>`}</path>`;
const label = (text: string, { x, y }: Point, more = ""): string =>
  `<text x="${short(x)}" y="${short(y)}" fill="${INK.text}"${more}>${escaped(text)}</text>`;

function drawFile({ graph, floor }: Reading, { place, unit }: Sheet): string {
  if (!floor)
    return stroke(
      graph?.edges.map((edge) => line(pathOf(graph, edge).map(place))).join("") ?? "",
      INK.file,
      0.45 * unit,
    );
  const runs: string[] = [];
  for (let y = 0; y < floor.height; y++)
    for (let x = 0, end; x < floor.width; x = end + 1) {
      for (end = x; end < floor.width && !floor.isFree(end, y);) end++;
      if (end > x) runs.push(line([place({ x: x - 0.5, y }), place({ x: end - 0.5, y })]));
    }
  return stroke(
    runs.join(""),
    INK.file,
    distance(place({ x: 0, y: 0 }), place({ x: 0, y: 1 })) + 0.3,
    ' stroke-linecap="butt"',
  );
}

function drawMarks(notes: readonly Note[], { place, unit }: Sheet): string[] {
  return notes.flatMap(({ kind, text, at }) => {
    const colour = MARKS[kind];
    if (!at || !colour) return [];
    const points = at.map(place);
    const d =
      kind === "merged"
        ? points.map((point) => line([centreOf(points), point])).join("")
        : points.length > 1
          ? line(points)
          : dot(points[0]);
    const width = kind === "left out" && points.length > 1 ? 0.35 * unit : Math.max(12, 1.3 * unit);
    // A node that was left out has no dock to bear its name.
    const caption = kind === "left out" && points.length === 1 && notes.length <= MOST_CAPTIONS;
    return [
      stroke(d, colour, width, ' opacity="0.4"', `${kind}: ${text}`),
      ...(caption ? [label(text.slice(0, 60), { x: points[0].x + width / 2 + 3, y: points[0].y + 4 })] : []),
    ];
  });
}

function drawRoads({ network }: Reading, { place, unit }: Sheet): string[] {
  const at = (cell: number): Point => place(network.cells[cell]);
  const arrows = network.lanes.map(({ cells, to }) => {
    const middle = cells.length > 3 ? cells.length >> 2 : 0;
    const [a, b] = [at(cells[middle]), at(cells[middle + 1] ?? to)];
    const [tip, size] = [between(a, b, 0.65), (0.22 * unit) / (distance(a, b) || 1)];
    const wing = (side: number): Point => ({
      x: tip.x + size * (a.x - b.x + side * 0.7 * (b.y - a.y)),
      y: tip.y + size * (a.y - b.y - side * 0.7 * (b.x - a.x)),
    });
    return line([wing(1), tip, wing(-1)]);
  });
  const thin = Math.max(0.7, 0.05 * unit);
  return [
    stroke(
      network.lanes.map(({ from, cells, to }) => line([from, ...cells, to].map(at))).join("") +
        arrows.join(""),
      INK.lane,
      thin,
    ),
    stroke(
      network.lanes.map(({ cells }) => cells.map((cell) => dot(at(cell))).join("")).join(""),
      INK.lane,
      0.22 * unit,
    ),
    stroke(network.rings.map((ring) => `${line(ring.map(at))}Z`).join(""), INK.ring, 2 * thin),
    stroke(
      network.rings.map((ring) => ring.map((cell) => dot(at(cell))).join("")).join(""),
      INK.ring,
      0.28 * unit,
    ),
  ];
}

/** A name is written where it covers no other; each dock's names are also its tooltip. */
function drawDocks({ network, floor }: Reading, { place, unit, width }: Sheet): string[] {
  const main = new Set(partsOf(network).largest.map(({ cell }) => cell));
  const many = floor !== undefined || network.docks.length > MOST_DOCKS;
  const byCell = new Map<number, string[]>();
  for (const { cell, name, aliases = [] } of network.docks.toSorted(
    (a, b) => (b.aliases?.length ?? 0) - (a.aliases?.length ?? 0),
  ))
    if (!many || !main.has(cell)) addTo(byCell, cell, [name ?? "", ...aliases].join(" / "));
  const taken: [Point, number][] = [];
  const size = Math.max(6, 0.42 * unit);
  const names: string[] = [];
  const squares = [...byCell].map(([cell, all]) => {
    const { x, y } = place(network.cells[cell]);
    const text = all[0].slice(0, 40) + (all.length > 1 ? ` +${all.length - 1}` : "");
    const wide = 0.58 * FONT * text.length;
    const spots = [-size, size + FONT * 0.8].flatMap((dy) =>
      [size / 2, -size / 2 - wide].map((dx) => ({ x: x + dx, y: y + dy })),
    );
    const spot = many
      ? undefined
      : spots.find(
          (it) =>
            it.x > 0 &&
            it.x + wide < width &&
            taken.every(
              ([other, length]) =>
                Math.abs(other.y - it.y) > FONT || it.x > other.x + length || other.x > it.x + wide,
            ),
        );
    if (spot) taken.push([spot, wide]);
    if (spot) names.push(label(text, spot, ' stroke="white" stroke-width="3" paint-order="stroke"'));
    const fill = main.has(cell) ? INK.dock : "white";
    return `<rect x="${short(x - size / 2)}" y="${short(y - size / 2)}" width="${short(size)}" height="${short(size)}" fill="${fill}" stroke="${INK.dock}"><title>${escaped(all.join(", "))}</title></rect>`;
  });
  return [...squares, ...names];
}

function drawHead(reading: Reading, source: string): string[] {
  const { format, cellSize, floor, graph, notes, network } = reading;
  const cells = cellSize === undefined ? "" : `, in cells of ${cellSize} ${floor ? "square" : "m"}`;
  const keys = [
    ...(floor ? [["obstacle", INK.file]] : graph ? [["edge in the file", INK.file]] : []),
    ["lane", INK.lane],
    ["ring", INK.ring],
    ...(floor || network.docks.length > MOST_DOCKS ? [] : [["dock", INK.dock]]),
    ...(partsOf(network).largest.length < network.docks.length
      ? [["dock that gets no random jobs", "white"]]
      : []),
    ...Object.entries(MARKS)
      .filter(([kind]) => notes.some((note) => note.kind === kind && note.at))
      .map(([kind, colour]) => [kind, `${colour}66`]),
  ];
  let x = 20;
  const legend = keys.map(([name, colour]) => {
    const key = `<rect x="${short(x)}" y="44" width="12" height="12" fill="${colour}"${colour === "white" ? ` stroke="${INK.dock}"` : ""}/>${label(name, { x: x + 17, y: 54 })}`;
    x += 36 + 0.54 * FONT * name.length;
    return key;
  });
  return [
    label(`${basename(source)}: ${format}${cells}`, { x: 20, y: 28 }, ' font-size="16" font-weight="bold"'),
    ...legend,
    label(`Mind: ${caveatsOf(reading).join("; and ")}.`, { x: 20, y: 76 }, ' opacity="0.7"'),
  ];
}

export function drawLayout(reading: Reading, source: string): string {
  const sheet = sheetFor(reading);
  const { width, height } = sheet;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="sans-serif" font-size="${FONT}">`,
    `<rect width="100%" height="100%" fill="white"/>`,
    ...drawHead(reading, source),
    `<g fill="none" stroke-linecap="round" stroke-linejoin="round">`,
    drawFile(reading, sheet),
    ...drawMarks(reading.notes, sheet),
    ...drawRoads(reading, sheet),
    "</g>",
    ...drawDocks(reading, sheet),
    "</svg>\n",
  ].join("\n");
}
