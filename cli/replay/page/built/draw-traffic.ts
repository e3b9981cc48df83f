// The upper layer of a run as built, drawn for every frame.
import { between, distance, type Point } from "../../../../models/math/geometry.js";
import { NONE } from "../../built/recording.js";
import { ALARM, GOLD, INK } from "../colours.js";
import type { Pen } from "../pen.js";
import type { BuiltScene } from "./scene.js";

const WAITING = "#e8590c";

/** Large enough for its name where the fleet is small. */
const radiusOf = (pen: Pen, robots: number): number => pen.size(0.38, robots <= 30 ? 8 : 3);

function drawArrow(pen: Pen, from: Point, to: Point, radius: number, colour: string, width: number): void {
  pen.line([from, to], width, colour, width > 2 ? [] : [5, 3]);
  // A chevron sits halfway between its two points.
  const pixels = distance(from, to) * pen.camera.scale;
  const share = Math.max(0.5, 1 - (1.7 * radius) / pixels);
  pen.chevron(between(from, to, 2 * share - 1), to, Math.min(7, 0.7 * radius), Math.max(2, width), colour);
}

function drawChosen(
  pen: Pen,
  { replay, floor, step, points, colourOf }: BuiltScene,
  robot: number,
  radius: number,
): void {
  const [point, job] = [points[robot], replay.jobOf(robot, step)];
  const way = replay.wayAhead(robot, step);
  for (let k = 1; k < way.length; k++)
    pen.line(floor.line(way[k - 1], way[k]), pen.size(0.12, 2.5), colourOf(robot));
  if (job) pen.circle(floor.cells[job.to], radius, 2.5, colourOf(robot));
  if (point) pen.circle(point, radius + 4, 2, INK);
}

function drawRobot(
  pen: Pen,
  { replay, step, colourOf }: BuiltScene,
  robot: number,
  point: Point,
  radius: number,
): void {
  const isBroken = replay.read(robot, "broken", step) !== NONE;
  const waits = replay.read(robot, "waitsFor", step) !== NONE;
  pen.disc(point, radius, isBroken ? INK : colourOf(robot));
  if (isBroken) return pen.cross(point, radius * 0.4, "#fff");
  if (waits) pen.disc(point, radius * (radius >= 8 ? 0.74 : 0.45), "#fff");
  if (radius < 8) return;
  const name = replay.nameOf(robot).slice(0, 24);
  if (name.length <= 3)
    pen.text(name, point, radius * Math.min(1.2, 2.1 / name.length), waits ? INK : "#fff");
  else pen.text(name, { x: point.x, y: point.y + (radius + 9) / pen.camera.scale }, 11, INK, "#fff");
}

export function drawTraffic(pen: Pen, scene: BuiltScene): void {
  const { replay, floor, step, points, chosen } = scene;
  const { auctions, waiting = [], steps } = replay.facts;
  const radius = radiusOf(pen, points.length);
  pen.clear();
  for (const [from, to] of replay.closedAt(step)) {
    pen.line(floor.line(from, to), pen.size(0.16, 2), ALARM);
    pen.cross(floor.pointOf({ from, to, share: 0.5 }), pen.size(0.15, 3), ALARM);
  }
  for (const { auction } of auctions.filter(({ t }) => t === step))
    for (const { robot } of auction.payments) {
      const point = points[replay.indexOf(robot)];
      if (point) pen.disc(point, radius + 6, GOLD);
    }
  if (chosen !== undefined) drawChosen(pen, scene, chosen, radius);
  const locked = new Map(
    (step === steps ? waiting : []).map((it) => [replay.indexOf(it.robot), it.waitsFor]),
  );
  points.forEach((point, robot) => {
    const other =
      points[
        locked.has(robot) ? replay.indexOf(locked.get(robot) ?? NONE) : replay.read(robot, "waitsFor", step)
      ];
    if (point && locked.has(robot)) pen.disc(point, radius + 4, ALARM);
    if (point && other)
      drawArrow(pen, point, other, radius, locked.has(robot) ? ALARM : WAITING, locked.has(robot) ? 3 : 1.5);
  });
  points.forEach(
    (point, robot) => point && pen.camera.sees(point, 1) && drawRobot(pen, scene, robot, point, radius),
  );
}
