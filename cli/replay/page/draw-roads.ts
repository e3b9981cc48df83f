// The lower layer, which changes only when the map is moved. Details appear as there is room for them.
import { between } from "../../../models/math/geometry.js";
import type { RoadGeometry, FloorRing } from "../road-geometry.js";
import type { Waits } from "../replay.js";
import { GROUND, heatColour } from "./colours.js";
import { drawNames } from "./draw-names.js";
import type { Pen } from "./pen.js";

const LANE = "#e2e6ec";
const RING = "#ccd4df";
const DOCK = "#c9d1dc";
const ARROW = "#9ca8b8";

/** Waits, and the number of steps that gets the deepest colour. */
export interface Heat extends Waits {
  readonly most: number;
}

export function heatOf(waits: Waits): Heat {
  const [road, dock] = [waits.road, waits.dock].map((steps) => steps.reduce((a, b) => Math.max(a, b), 0));
  // Waits in docks can be far longer, and would leave the roads all one colour.
  return { ...waits, most: road || dock || 1 };
}

export function drawRing(pen: Pen, ring: FloorRing, colour: string): void {
  if (!pen.camera.sees(ring, ring.radius + 1)) return;
  pen.disc(ring, pen.size(ring.radius + 0.42, 2), colour);
  if (pen.camera.scale >= 9) pen.disc(ring, pen.size(Math.max(0.14, ring.radius - 0.48)), GROUND);
}

export function drawRoads(pen: Pen, floor: RoadGeometry, heat?: Heat): void {
  const { camera } = pen;
  const lanes = floor.lanes.filter(({ box: { left, top, right, bottom } }) =>
    camera.sees(
      between({ x: left, y: top }, { x: right, y: bottom }, 0.5),
      Math.max(right - left, bottom - top),
    ),
  );
  const rings = floor.rings.filter((ring) => camera.sees(ring, ring.radius + 1));
  pen.clear();
  for (const { points } of lanes) {
    // A border tells lanes apart where they overlap.
    if (camera.scale >= 14) pen.line(points, pen.size(0.96), GROUND);
    pen.line(points, pen.size(0.84, 1), camera.scale >= 4 ? LANE : RING);
  }
  if (camera.scale >= 2) for (const ring of rings) drawRing(pen, ring, RING);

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
  const named = [...floor.docks.values()].filter(({ isNamed }) => isNamed);
  drawNames(
    pen,
    named.map((dock) => ({ ...dock, avoids: [floor.cells[dock.cell]] })),
    pen.size(0.23, 2),
  );
}
