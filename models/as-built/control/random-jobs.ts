import { countedStream, seeded, type CountedStream } from "../../math/random.js";
import { CLASS_WEIGHTS } from "../../simulation/jobs.js";
import type { BuiltJob } from "../robots/robots.js";
import type { VehicleState } from "./vehicle.js";

/** Random jobs are drawn until there are `count`, or until step `steps`. With neither, each vehicle gets one. */
export interface RandomJobOptions {
  readonly seed: number;
  /** For each fleet, where they go. */
  readonly stations: readonly (readonly number[])[];
  readonly count?: number;
  readonly steps?: number;
}

const WEIGHTS = Object.values(CLASS_WEIGHTS);
export const SEEDS = 2 ** 32;

/** Each vehicle has a stream of its own, so that it gets the same jobs under every rule and every driver. */
export class RandomJobs {
  private readonly seeds;
  private readonly seedOf = new Map<VehicleState, number>();
  private readonly streams = new Map<VehicleState, CountedStream>();
  /** Those for which no station was in reach. */
  private readonly stranded = new Set<VehicleState>();

  /** @param given How many have been drawn so far. */
  constructor(
    private readonly options: RandomJobOptions,
    public given = 0,
  ) {
    this.seeds = seeded(options.seed);
  }

  register(vehicle: VehicleState): void {
    this.seedOf.set(vehicle, this.seeds(SEEDS));
  }

  hasOneFor(vehicle: VehicleState, now: number): boolean {
    const { count, steps } = this.options;
    if (!vehicle.takesRandomJobs || this.stranded.has(vehicle)) return false;
    if (count === undefined && steps === undefined) return vehicle.taken === 0;
    return this.given < (count ?? Infinity) && now < (steps ?? Infinity);
  }

  /** A job from the vehicle's last goal, or nothing if no station will do. */
  draw(vehicle: VehicleState, leads: (from: number, to: number) => boolean): BuiltJob | undefined {
    const stream = this.streams.get(vehicle) ?? countedStream(this.seedOf.get(vehicle) ?? 0, vehicle.drawn);
    this.streams.set(vehicle, stream);
    const { random } = stream;
    const { lastGoal, fleet, jobs = [] } = vehicle;
    const stations = this.options.stations[fleet];
    const weight = WEIGHTS[random(WEIGHTS.length)];
    // A listed job may have ended outside the part of the floor where every station has a way to every other.
    const suits = (to: number): boolean =>
      to !== lastGoal && leads(lastGoal, to) && (jobs.length === 0 || leads(to, lastGoal));
    const first = stations.length > 0 ? stations[random(stations.length)] : lastGoal;
    const goals = suits(first)
      ? [first]
      : stations.filter(jobs.length === 0 ? (to) => to !== lastGoal : suits);
    if (goals.length === 0) {
      this.stranded.add(vehicle);
      return undefined;
    }
    const to = goals[random(goals.length)];
    vehicle.drawn = stream.used();
    this.given++;
    return { to, weight };
  }
}
