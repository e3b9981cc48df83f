// The lower layer of a run as built: the file's own graph.
import { between, distance, type Point } from "../../../../models/math/geometry.js";
import type { FloorGeometry } from "../../built/geometry.js";
import type { BuiltFacts } from "../../built/recording.js";
import type { Box } from "../../road-geometry.js";
import { GROUND, heatColour, INK } from "../colours.js";
import { around, drawNames } from "../draw-names.js";
import type { Pen } from "../pen.js";

const TRACK = "#d5dbe4";
const PLACE = "#b3bdcb";
const NODE = "#77849a";
const GROUP = "#d9c8f5";
const RIDE = "#b9a2e6";
const PARKING = "#9fd3b4";
/** With more track in view than so many points cover, keeping names clear of it takes too long. */
const MOST_OBSTACLES = 3000;

/** Returns the box of its name, in pixels. */
function drawLevel(pen: Pen, { name = "no level", box }: FloorGeometry["levels"][number]): Box {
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
  let text = name.slice(0, 40);
  while (text.length > 2 && pen.widthOf(text, 15) + 16 > pen.size(right - left))
    text = `${text.slice(0, -2)}…`;
  const half = { x: pen.widthOf(text, 15) / 2 + 2, y: 9 };
  const centre = { x: left + (8 + half.x) / pen.camera.scale, y: top };
  pen.text(text, centre, 15, INK, GROUND);
  return around(pen.camera.toScreen(centre), half);
}

/** Points of the track in view, no more than `gap` pixels apart. */
function pointsAlong({ camera }: Pen, { lines }: FloorGeometry, gap: number): Point[] {
  const found: Point[] = [];
  for (const { points } of lines.filter(({ isRide }) => !isRide))
    for (let k = 1; k < points.length; k++) {
      const parts = Math.ceil((distance(points[k - 1], points[k]) * camera.scale) / gap) || 1;
      for (let part = 0; part <= parts; part++) {
        const point = between(points[k - 1], points[k], part / parts);
        if (camera.sees(point, 0) && found.push(point) > MOST_OBSTACLES) return [];
      }
    }
  return found;
}

/** Returns the boxes of the names, in pixels. */
export function drawFloor(
  pen: Pen,
  { floor: { cells, groups = [], parking = [] } }: BuiltFacts,
  floor: FloorGeometry,
  heat?: { readonly lost: Float64Array; readonly most: number },
): Box[] {
  const { camera } = pen;
  pen.clear();
  const taken = floor.levels.length > 1 ? floor.levels.map((level) => drawLevel(pen, level)) : [];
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
  // A name on the track would be covered by each robot that passes.
  const gap = pen.size(0.4, 9);
  const track = isGrid ? [] : pointsAlong(pen, floor, gap);
  const obstacles = track.map((point) => around(camera.toScreen(point), { x: gap - 2, y: gap - 2 }));
  return drawNames(pen, labels, gap, { taken, obstacles });
}
