import type { Job } from "../network/job.js";

/** How one trip went. Money is in whole units, time in steps. */
export interface Trip {
  /** Its key in a trace: the robot's id for its first trip, and a new number for each later one. */
  readonly key: number;
  readonly job: Job;
  /** The step at which it reached its goal, or `null`. */
  readonly arrivedAt: number | null;
  /** Steps from start to arrival with the roads empty. */
  readonly shortest: number;
  /** Steps spent in the dock after the start time, and standing on the road. */
  readonly dockWait: number;
  readonly roadWait: number;
  /** The most steps that it stood on one cell. */
  readonly longestStand: number;
  readonly value: number;
  readonly paid: number;
  readonly rebate: number;
  readonly lifted: boolean;
}

/** One owner's share of a run. */
export interface OwnerSummary {
  readonly owner: string;
  readonly robots: number;
  readonly arrived: number;
  readonly meanTravel: number | null;
  readonly value: number;
  readonly paid: number;
  readonly rebated: number;
}

/** How a robot fared that a jobs file calls by a name. */
export interface NamedRobot {
  readonly id: number;
  readonly name: string;
  readonly arrived: number;
  readonly meanTravel: number | null;
  readonly paid: number;
}

/** One link in a cycle of robots that wait for each other. */
export interface Wait {
  readonly robot: number;
  readonly name?: string;
  readonly cell: number;
  /** The name of the dock beside it, or else its coordinates, such as `x3y1`. */
  readonly at: string;
  /** The robot in its way. `null` if there is none, and the mechanism just never lets it go. */
  readonly waitsFor: number | null;
}

/** A run in figures. The manual's page on the simulator defines each. */
export interface Summary {
  readonly format: "sparcas-summary";
  readonly version: 1;
  readonly mechanism: string;
  readonly robots: number;
  readonly arrived: number;
  readonly gridlock: boolean;
  readonly makespan: number;
  readonly meanTravel: number | null;
  readonly meanShortest: number | null;
  readonly meanValue: number;
  readonly meanPayment: number;
  readonly neverPaid: number;
  readonly paid: number;
  readonly rebated: number;
  readonly held: number;
  readonly longestWait: number;
  readonly longestRoadWait: number;
  readonly breakdowns: number;
  readonly lifted: number;
  /** In continuous operation: trips completed in a step. */
  readonly throughput?: number;
  /** In a gridlock: the robots that wait for each other. */
  readonly waiting?: readonly Wait[];
  /** When jobs name owners. */
  readonly owners?: readonly OwnerSummary[];
  /** When jobs name robots. */
  readonly named?: readonly NamedRobot[];
}

/** A finished simulation. */
export interface Run {
  readonly summary: Summary;
  /** In the order of their keys. Empty if the simulation said not to keep them. */
  readonly trips: readonly Trip[];
}
