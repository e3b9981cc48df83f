// How long moves take. Acceleration and turning are not modelled.
import { kindOf, type BuiltFloor } from "./floor.js";

type Timed = Pick<BuiltFloor, "edges" | "cellSize" | "topSpeed">;

/** A step is the time in which the fastest vehicle drives one cell. */
export const stepSeconds = ({ cellSize = 1, topSpeed = 1 }: Omit<Timed, "edges">): number =>
  cellSize / topSpeed;

/** A move lasts its length over the lesser of the vehicle's speed and the limit. */
export function exactSteps(floor: Timed, edge: number, speed = floor.topSpeed ?? 1): number {
  const { length, speedLimit = Infinity } = floor.edges[edge];
  return length / Math.min(speed, speedLimit) / stepSeconds(floor);
}

/** Gives moves whole steps, and carries what it rounds off to the next, so that a run of moves keeps its time. */
export class StepRounder {
  private carried = 0;

  round(exact: number): number {
    const steps = Math.max(1, Math.round(exact + this.carried));
    // What a very short move gains is not made up by a later one that is too fast.
    this.carried = Math.max(-0.5, exact + this.carried - steps);
    return steps;
  }
}

/** By edge, the steps that the planner expects a vehicle to take. */
export function plannedSteps(floor: Timed, speed?: number): Float64Array {
  const { edges, topSpeed = 1 } = floor;
  if (speed === undefined || speed === topSpeed) return Float64Array.from(edges, ({ steps }) => steps);
  let rounder = new StepRounder();
  return Float64Array.from(edges, ({ source }, edge) => {
    if (source !== edges[edge - 1]?.source) rounder = new StepRounder();
    return rounder.round(exactSteps(floor, edge, speed));
  });
}

/** On the simulator's floor with one speed for all, a move takes its edge's `steps`, however long its cell is. */
export function countsCells(floor: BuiltFloor): boolean {
  const { usualSpeed = 1, topSpeed = 1, vehicles = [] } = floor;
  const speeds = [usualSpeed, ...vehicles.map(({ speed = usualSpeed }) => speed)];
  return kindOf(floor) === "simulator" && speeds.every((speed) => speed === topSpeed);
}

/** By edge, the fewest steps that a simulated move can take. */
export function leastSteps(floor: BuiltFloor): number[] {
  if (countsCells(floor)) return floor.edges.map(({ steps }) => steps);
  return floor.edges.map((_, edge) => Math.max(1, Math.round(exactSteps(floor, edge) - 0.5)));
}
