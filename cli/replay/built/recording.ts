// What a page holds of a run as built. It is read only by the script in the same page, so it has no version.
import type { OrderAuction } from "../../../models/as-built/order/auction.js";
import type { BuiltTraceHeader } from "../../../models/as-built/control/trace.js";
import type { Wait } from "../../../models/results/summary.js";

/** Stands where a cell or a robot would, when there is none. */
export const NONE = -1;

export interface RecordedJob {
  /** An index into the robots. */
  readonly robot: number;
  readonly to: number;
  /** Its class, or else its weight. */
  readonly kind: string;
  readonly given: number;
  done?: number;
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
  readonly robots: readonly { readonly id: number; readonly name?: string; readonly owner?: string }[];
  readonly jobs: readonly RecordedJob[];
  /** Each was held at the start of step `t`. */
  readonly auctions: readonly { readonly t: number; readonly auction: OrderAuction }[];
  /** The closed edges, at each step at which they change. */
  readonly closures: readonly {
    readonly t: number;
    readonly edges: readonly (readonly [number, number])[];
  }[];
  /** In a deadlock, as in the summary. */
  readonly waiting?: readonly Wait[];
}

/** The numbers of one robot at one step. Each is stored as its difference from the step before. */
export const FIELDS = ["at", "moving", "waitsFor", "broken"] as const;
export type Field = (typeof FIELDS)[number];
