// The upper layer, drawn for every frame.
import type { Cell } from "../../../models/network/network.js";
import { between } from "../../../models/math/geometry.js";
import type { RoadGeometry } from "../road-geometry.js";
import type { Facts } from "../recording.js";
import { cellAt, OFF_ROAD, type Moment } from "../replay.js";
import { ALARM, GOLD, INK, type Colouring } from "./colours.js";
import { drawRing } from "./draw-roads.js";
import type { Pen } from "./pen.js";

/** For how many steps a cross stays where a robot was lifted off. */
const LIFT_MARK = 5;

export interface DrawnStep {
  readonly floor: RoadGeometry;
  readonly moment: Moment;
  /** How much of the moment's step has been made, above 0 and up to 1. */
  readonly part: number;
  readonly colouring: Colouring;
  readonly showsHeat: boolean;
  readonly ring?: number;
  /** The robots that wait for each other, once they are all in place. */
  readonly waiting?: Facts["waiting"];
}

function drawQueues(pen: Pen, { floor, moment }: DrawnStep): void {
  for (const [cell, robots] of moment.docked) {
    const dock = floor.docks.get(cell) ?? floor.cells[cell];
    if (!pen.camera.sees(dock, 1)) continue;
    pen.square(dock, pen.size(0.46, 2), "#4a5566");
    if (pen.camera.scale >= 26) pen.text(`${robots}`, dock, pen.size(robots > 99 ? 0.22 : 0.32), "#fff");
  }
}

function drawCycle(pen: Pen, { floor, waiting = [] }: DrawnStep): void {
  const places = new Map(waiting.map(({ robot, cell }) => [robot, floor.cells[cell]]));
  const links = waiting.map(({ cell, waitsFor }) => ({
    from: floor.cells[cell],
    to: places.get(waitsFor ?? NaN),
  }));
  for (const { from, to } of links) {
    if (to) pen.line([from, to], pen.size(0.6, 6), ALARM);
    pen.disc(from, pen.size(0.5, 5), ALARM);
  }
  for (const { from, to } of links) {
    pen.disc(from, pen.size(0.39, 3), "#fff");
    if (to && pen.camera.scale >= 14) pen.chevron(from, to, pen.size(0.13), pen.size(0.05), "#fff");
  }
}

function drawFleet(pen: Pen, { floor, moment, part, colouring }: DrawnStep): void {
  const { camera } = pen;
  const radius = pen.size(camera.scale < 14 ? 0.44 : 0.35, 1.8);
  for (const trip of moment.trips) {
    const [was, is] = [cellAt(trip, moment.t - 1), cellAt(trip, moment.t)];
    const broken = moment.broken.has(trip.robot);
    // A robot that is off the road is drawn in its dock. One that is lifted off shrinks where it stands.
    const end = (cell: number, other: number): Cell =>
      cell === OFF_ROAD ? (!broken && floor.docks.get(other)) || floor.cells[other] : floor.cells[cell];
    const place = between(end(was, is), end(is, was), part);
    const size = radius * (was === OFF_ROAD ? part : is === OFF_ROAD ? 1 - part : 1);
    if (size === 0 || !camera.sees(place, 1)) continue;
    const colour = broken ? INK : colouring.colourOf(trip.robot);
    const stands = was === is && !broken;
    pen.disc(place, broken ? Math.max(size, 5) : size, colour);
    if (stands) pen.disc(place, size * (camera.scale >= 26 ? 0.74 : 0.42), "#fff");
    const label = `${trip.robot}`;
    if (broken) pen.cross(place, Math.max(size, 5) * 0.4, "#fff");
    else if (camera.scale >= 26 && size === radius && label.length <= 5)
      pen.text(label, place, size * Math.min(0.95, 2.1 / label.length), stands ? INK : "#fff");
  }
}

export function drawRobots(pen: Pen, scene: DrawnStep): void {
  const { floor, moment, ring } = scene;
  pen.clear();
  // The gold mark of a payment is left out on the heat map, whose colours it resembles.
  for (const paid of scene.showsHeat ? [] : moment.paidAt) drawRing(pen, floor.rings[paid], GOLD);
  if (ring !== undefined) pen.circle(floor.rings[ring], pen.size(floor.rings[ring].radius + 1.5, 10), 2, INK);
  drawQueues(pen, scene);
  drawCycle(pen, scene);
  for (const { cell, last } of moment.lifted)
    if (moment.t < last + LIFT_MARK) pen.cross(floor.cells[cell], pen.size(0.25, 4), "#6b7686");
  drawFleet(pen, scene);
}
