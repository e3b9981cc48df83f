// The network over the file's own graph or floor, as SVG.
import { basename } from "node:path";
import { centreOf, distance, type Point } from "../../models/math/geometry.js";
import type { Note } from "../../models/layouts/graph/notes.js";
import type { Reading } from "../../models/layouts/read.js";
import { pathOf } from "../../models/layouts/graph/path.js";
import { addTo } from "../../models/math/lists.js";
import { componentsOf } from "../../models/network/components.js";
import { caveatsOf } from "../shared/layout-warnings.js";
import {
  arrow,
  Captions,
  dot,
  drawObstacles,
  heading,
  label,
  line,
  mapCorners,
  sheetOver,
  square,
  stroke,
  svgFile,
  type Sheet,
} from "./svg.js";

const INK = { file: "#d4d7dc", lane: "#2563a8", ring: "#12345a", dock: "#15803d" };
const MARKS: Partial<Record<Note["kind"], string>> = {
  merged: "#f59e0b",
  split: "#0891b2",
  stretched: "#9333ea",
  added: "#84cc16",
  "left out": "#dc2626",
  "not modelled": "#db2777",
};
/** With more docks than this, their marks would hide the lanes. */
const MOST_DOCKS = 400;
const MOST_CAPTIONS = 10;

function sheetFor({ network, graph, floor, notes, cellSize }: Reading): Sheet {
  const { cells, lanes, yUp } = network;
  const corners = floor ? mapCorners(floor) : (graph?.nodes ?? []);
  const points = [...cells, ...corners, ...notes.flatMap(({ at = [] }) => at)];
  const steps = lanes
    .map((lane) => distance(cells[lane.cells[0]], cells[lane.cells[1]]))
    .sort((a, b) => a - b);
  const cell = cellSize ?? (steps[steps.length >> 1] || 1);
  return sheetOver(points, cell, yUp);
}

function drawFile({ graph, floor }: Reading, sheet: Sheet): string {
  if (floor) return drawObstacles(floor, sheet, INK.file);
  const edges = graph?.edges.map((edge) => line(pathOf(graph, edge).map(sheet.place)));
  return stroke(edges?.join("") ?? "", INK.file, 0.45 * sheet.unit);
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
    return arrow(at(cells[middle]), at(cells[middle + 1] ?? to), 0.22 * unit);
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
  const main = new Set(componentsOf(network).largest.map(({ cell }) => cell));
  const many = floor !== undefined || network.docks.length > MOST_DOCKS;
  const byCell = new Map<number, string[]>();
  for (const { cell, name, aliases = [] } of network.docks.toSorted(
    (a, b) => (b.aliases?.length ?? 0) - (a.aliases?.length ?? 0),
  ))
    if (!many || !main.has(cell)) addTo(byCell, cell, [name ?? "", ...aliases].join(" / "));
  const captions = new Captions(width);
  const size = Math.max(6, 0.42 * unit);
  const squares = [...byCell].map(([cell, all]) => {
    const { x, y } = place(network.cells[cell]);
    const text = all[0].slice(0, 40) + (all.length > 1 ? ` +${all.length - 1}` : "");
    if (!many) captions.add(text, { x, y }, size);
    const fill = main.has(cell) ? INK.dock : "white";
    return square({ x, y }, size, fill, INK.dock, all.join(", "));
  });
  return [...squares, ...captions.drawn];
}

function drawHead(reading: Reading, source: string): string[] {
  const { format, cellSize, floor, graph, notes, network } = reading;
  const cells = cellSize === undefined ? "" : `, in cells of ${cellSize} ${floor ? "square" : "m"}`;
  const keys = [
    ...(floor ? [["obstacle", INK.file]] : graph ? [["edge in the file", INK.file]] : []),
    ["lane", INK.lane],
    ["ring", INK.ring],
    ...(floor || network.docks.length > MOST_DOCKS ? [] : [["dock", INK.dock]]),
    ...(componentsOf(network).largest.length < network.docks.length
      ? [["dock that gets no random jobs", "white", INK.dock]]
      : []),
    ...Object.entries(MARKS)
      .filter(([kind]) => notes.some((note) => note.kind === kind && note.at))
      .map(([kind, colour]) => [kind, `${colour}66`]),
  ];
  return heading(
    `${basename(source)}: ${format}${cells}`,
    keys,
    `Mind: ${caveatsOf(reading).join("; and ")}.`,
  );
}

export function drawLayout(reading: Reading, source: string): string {
  const sheet = sheetFor(reading);
  const lines = [drawFile(reading, sheet), ...drawMarks(reading.notes, sheet), ...drawRoads(reading, sheet)];
  return svgFile(sheet, drawHead(reading, source), lines, drawDocks(reading, sheet));
}
