import type { VehicleView } from "../control/controller.js";
import type { BuiltFloor } from "../floor/floor.js";
import { countsCells, exactSteps, StepRounder } from "../floor/time.js";
import type { StartingRobot } from "./setup.js";

/** Drives the edges that are released to it, one after another. */
export class SimulatedVehicle {
  readonly id: number;
  readonly name: string | undefined;
  broken = false;
  private stepsLeft = 0;
  private readonly stepsOn: (edge: number) => number;

  constructor(
    floor: BuiltFloor,
    { id, name, speed = floor.usualSpeed ?? 1 }: StartingRobot,
    readonly view: VehicleView,
  ) {
    this.id = id;
    this.name = name;
    const rounder = new StepRounder();
    const isByCell = countsCells(floor);
    this.stepsOn = (edge) =>
      isByCell ? floor.edges[edge].steps : rounder.round(exactSteps(floor, edge, speed));
  }

  get place(): number {
    return this.view.place as number;
  }

  get isMoving(): boolean {
    return this.stepsLeft > 0;
  }

  /** Starts on the next edge, if one is released. */
  setOut(): boolean {
    const edge = this.view.released.at(0);
    this.stepsLeft = edge === undefined ? 0 : this.stepsOn(edge);
    return this.isMoving;
  }

  /** Drives for a step, and tells whether that takes it to the end of its edge. */
  drive(): boolean {
    return this.isMoving && !this.broken && --this.stepsLeft === 0;
  }
}
