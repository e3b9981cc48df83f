// What a page holds of a run as built. It is read only by the script in the same page, so it has no version.
import type { Activity } from "../../../models/as-built/control/activity.js";
import type { OrderAuction } from "../../../models/as-built/order/auction.js";
import type { BuiltTraceHeader, BuiltTraceStep } from "../../../models/as-built/control/trace.js";
import type { Wait } from "../../../models/results/summary.js";

/** Stands where a cell or a robot would, when there is none. */
export const NONE = -1;

export interface RecordedRobot {
  readonly id: number;
  readonly name?: string;
  readonly owner?: string;
  /** On the live page: its VDA 5050 name, and where it last reported itself. */
  readonly agv?: string;
  readonly position?: { readonly x: number; readonly y: number; readonly level?: string };
}

export interface RecordedJob {
  /** An index into the robots. */
  readonly robot: number;
  readonly to: number;
  /** Its class, or else its weight. */
  readonly kind: string;
  readonly given: number;
  /** A pickup, and the step at which the robot reaches it. */
  readonly via?: number;
  picked?: number;
  /** Whether the robot carries a load, from the pickup on if there is one. */
  readonly loaded?: boolean;
  /** The step at which it is over, and how, if it is not done then. */
  ended?: number;
  undone?: "cancelled" | "dropped";
}

/** It was held at the start of step `t`. */
export interface RecordedAuction {
  readonly t: number;
  readonly auction: OrderAuction;
}

/** The part that is stored as JSON. For each robot in turn, the numbers after it have its state at each step. */
export interface BuiltFacts {
  readonly layout?: string;
  readonly headline: string;
  readonly steps: number;
  readonly floor: Pick<BuiltTraceHeader, "cells" | "edges" | "groups" | "parking" | "clearance">;
  /** -1 if the file's y points down. */
  readonly up: 1 | -1;
  readonly traffic?: string;
  /** The name of the user's own rule, if the run had one. */
  readonly rule?: string;
  readonly robots: readonly RecordedRobot[];
  readonly jobs: readonly RecordedJob[];
  readonly auctions: readonly RecordedAuction[];
  /** Each different one, once. Its contest is an index into the auctions. */
  readonly activities: readonly Activity<number>[];
  /** As in the last line of a trace. */
  readonly routes?: BuiltTraceStep["routes"];
  readonly lost?: BuiltTraceStep["lost"];
  /** Whether a step is one event of a manager, and so no measure of time. */
  readonly isByEvent?: boolean;
  /** A frame of the live page is a run of no steps. Its step 0 is this step of the manager, and earlier ones are negative. */
  readonly liveStep?: number;
  /** The closed edges, at each step at which they change. */
  readonly closures: readonly {
    readonly t: number;
    readonly edges: readonly (readonly [number, number])[];
  }[];
  /** In a deadlock, as in the summary. */
  readonly waiting?: readonly Wait[];
}

/** The numbers of one robot at one step. Each is stored as its difference from the step before. */
export const FIELDS = ["at", "moving", "activity"] as const;
export type Field = (typeof FIELDS)[number];
