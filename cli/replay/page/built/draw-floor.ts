// The lower layer of a run as built: the file's own graph.
import type { FloorGeometry } from "../../built/geometry.js";
import type { BuiltFacts } from "../../built/recording.js";
import { GROUND, heatColour, INK } from "../colours.js";
import { drawNames } from "../draw-names.js";
import type { Pen } from "../pen.js";

const TRACK = "#d5dbe4";
const PLACE = "#b3bdcb";
const NODE = "#77849a";
const GROUP = "#d9c8f5";
const RIDE = "#b9a2e6";
const PARKING = "#9fd3b4";

function drawLevel(pen: Pen, { name = "no level", box }: FloorGeometry["levels"][number]): void {
  const { left, top, right, bottom } = box;
  const corners = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
    [left, top],
  ];
  pen.line(
    corners.map(([x, y]) => ({ x, y })),
    1,
    PLACE,
  );
  const text = name.slice(0, 40);
  pen.text(text, { x: left + (10 + 4.5 * text.length) / pen.camera.scale, y: top }, 15, INK, GROUND);
}

export function drawFloor(
  pen: Pen,
  { floor: { cells, groups = [], parking = [] } }: BuiltFacts,
  floor: FloorGeometry,
  heat?: { readonly lost: Float64Array; readonly most: number },
): void {
  const { camera } = pen;
  pen.clear();
  for (const level of floor.levels.length > 1 ? floor.levels : []) drawLevel(pen, level);
  for (const group of groups) {
    for (const cell of group.cells) pen.disc(floor.cells[cell], pen.size(0.45, 4), GROUP);
    for (const [from, to] of group.edges)
      if (cells[from].level === cells[to].level) pen.line(floor.line(from, to), pen.size(0.7, 6), GROUP);
  }
  for (const { points, isRide } of floor.lines)
    if (isRide) pen.line(points, 1, RIDE, [4, 4]);
    else pen.line(points, pen.size(0.16, 1.5), TRACK);
  for (const cell of parking) pen.square(floor.cells[cell], pen.size(0.8, 7), PARKING);
  for (const { points, isOneWay, isRide } of camera.scale >= 6 ? floor.lines : []) {
    const middle = points.length >> 1;
    if (isOneWay && !isRide) pen.chevron(points[middle - 1], points[middle], pen.size(0.16, 3), 1.3, NODE);
  }

  const named = cells.flatMap(({ node }, cell) => (node === undefined ? [] : [{ cell, node }]));
  // On a grid map every square has a name, so a name does not mark a special place.
  const isGrid = named.length === cells.length && named.length > 200;
  floor.cells.forEach((point, cell) => {
    if (!camera.sees(point, 1)) return;
    const colour = heat && heatColour(heat.lost[cell], heat.most);
    if (colour) pen.disc(point, pen.size(0.54, 4), colour);
    if (cells[cell].node !== undefined && !isGrid) pen.disc(point, pen.size(0.15, 2), NODE);
    else if (camera.scale >= 9) pen.disc(point, pen.size(0.11), PLACE);
  });
  // Open-RMF's nodes with no name go by their level and number, which help only from close by.
  const isMinor = ({ cell, node }: (typeof named)[number]): boolean =>
    isGrid || node.startsWith(`${cells[cell].level}:`);
  const shown = [...named.filter((it) => !isMinor(it)), ...(camera.scale >= 60 ? named.filter(isMinor) : [])];
  const labels = shown.map(({ cell, node }) => ({
    ...floor.cells[cell],
    names: [node],
    avoids: floor.neighbours[cell],
  }));
  drawNames(pen, labels, pen.size(0.4, 5));
}
