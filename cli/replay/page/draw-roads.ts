// The lower layer, which changes only when the map is moved. Details appear as there is room for them.
import { between, distance, type Box, type Floor, type FloorRing } from "../floor.js";
import type { Waits } from "../replay.js";
import { HEAT } from "./colours.js";
import type { Pen } from "./pen.js";

const GROUND = "#f7f8fa";
const LANE = "#e2e6ec";
const RING = "#ccd4df";
const DOCK = "#c9d1dc";
const ARROW = "#9ca8b8";
const LONGEST_LABEL = 24;

/** Waits, and the number of steps that gets the deepest colour. */
export interface Heat extends Waits {
  readonly most: number;
}

export function heatOf(waits: Waits): Heat {
  const [road, dock] = [waits.road, waits.dock].map((steps) => steps.reduce((a, b) => Math.max(a, b), 0));
  // Waits in docks can be far longer, and would leave the roads all one colour.
  return { ...waits, most: road || dock || 1 };
}

const heatColour = (steps: number, most: number): string | undefined =>
  HEAT[Math.ceil(Math.min(1, steps / most) * HEAT.length) - 1];

export function drawRing(pen: Pen, ring: FloorRing, colour: string): void {
  if (!pen.camera.sees(ring, ring.radius + 1)) return;
  pen.area(ring.slots, pen.size(1, 2), colour);
  if (pen.camera.scale >= 9) pen.disc(ring, pen.size(Math.max(0.1, 0.8 * ring.radius - 0.45)), GROUND);
}

/** Names docks, and leaves out each name that would cover an earlier one. */
function drawNames(pen: Pen, { docks, cells }: Floor): void {
  const { camera } = pen;
  const taken: Box[] = [];
  for (const dock of docks.values()) {
    if (!dock.isNamed || !camera.sees(dock, 0)) continue;
    const [name, ...more] = dock.names;
    const short = name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name;
    const text = more.length > 0 ? `${short} +${more.length}` : short;
    const [halfWidth, halfHeight] = [3.4 * text.length + 2, 8];
    const away = (axis: "x" | "y", half: number): number =>
      camera.toScreen(dock)[axis] +
      ((dock[axis] - cells[dock.cell][axis]) / distance(dock, cells[dock.cell])) * (half + pen.size(0.3));
    const [x, y] = [away("x", halfWidth), away("y", halfHeight)];
    const box = { left: x - halfWidth, right: x + halfWidth, top: y - halfHeight, bottom: y + halfHeight };
    const covers = (it: Box): boolean =>
      it.left < box.right && box.left < it.right && it.top < box.bottom && box.top < it.bottom;
    if (taken.some(covers)) continue;
    taken.push(box);
    pen.text(text, camera.toFloor({ x, y }), 11, "#5b6675", GROUND);
  }
}

export function drawRoads(pen: Pen, floor: Floor, heat?: Heat): void {
  const { camera } = pen;
  const lanes = floor.lanes.filter(({ box: { left, top, right, bottom } }) =>
    camera.sees(
      between({ x: left, y: top }, { x: right, y: bottom }, 0.5),
      Math.max(right - left, bottom - top),
    ),
  );
  const rings = floor.rings.filter((ring) => camera.sees(ring, ring.radius + 1));
  pen.clear();
  for (const { points } of lanes) pen.line(points, pen.size(0.86, 1), LANE);
  if (camera.scale >= 1.5) for (const ring of rings) drawRing(pen, ring, RING);

  if (heat)
    floor.cells.forEach((cell, i) => {
      const colour = heatColour(heat.road[i], heat.most);
      if (colour && camera.sees(cell, 1)) pen.disc(cell, pen.size(0.54, 1.2), colour);
    });
  if (camera.scale >= 14)
    for (const points of [
      ...lanes.map((lane) => lane.points),
      ...rings.map(({ slots }) => [...slots, slots[0]]),
    ])
      for (let i = 1; i < points.length; i++)
        pen.chevron(points[i - 1], points[i], pen.size(0.13), pen.size(0.04, 1), ARROW);
  for (const dock of floor.docks.values()) {
    const colour = heat && heatColour(heat.dock[dock.cell], heat.most);
    if ((dock.isNamed || camera.scale >= 9) && camera.sees(dock, 1))
      pen.square(dock, pen.size(0.32, 3), colour ?? DOCK);
    else if (colour && camera.sees(dock, 1)) pen.square(dock, pen.size(0.32, 1), colour);
  }
  if (camera.scale >= 3) drawNames(pen, floor);
}
