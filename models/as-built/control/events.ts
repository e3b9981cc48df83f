// What the controller tells its driver, and how a trace shows that.
import type { OrderAuction } from "../order/auction.js";
import type { BuiltTraceStep } from "./trace.js";
import type { PooledTransport } from "./pool.js";
import type { OpenJob } from "./vehicle.js";

/** Something that the controller has decided or noted. `robot` is a vehicle's id. */
export type ControllerEvent =
  /** A vehicle begins or ceases to share in the rebates. */
  | { readonly kind: "joined" | "left"; readonly robot: number; readonly owner?: string }
  /** A vehicle is in the passing order. `job` is one that it had begun before. */
  | { readonly kind: "placed"; readonly robot: number; readonly place: number; readonly job?: OpenJob }
  | { readonly kind: "lifted"; readonly robot: number }
  /** The vehicle may drive this edge after those released before. It holds the edge until it has, or until `takeBack`. */
  | { readonly kind: "released"; readonly robot: number; readonly edge: number }
  /** A vehicle has reported a place, or stood on its goal already. `job` is one that this ends. */
  | { readonly kind: "arrived"; readonly robot: number; readonly place: number; readonly job?: OpenJob }
  /** A transport has left the pool, and is this vehicle's job. */
  | { readonly kind: "assigned"; readonly robot: number; readonly job: OpenJob }
  /** A transport has left the pool, since no vehicle is left that can do it. */
  | { readonly kind: "abandoned"; readonly transport: PooledTransport; readonly reason: string }
  | { readonly kind: "begun"; readonly robot: number; readonly job: OpenJob }
  | { readonly kind: "dropped"; readonly robot: number; readonly job: OpenJob; readonly reason: string }
  /** A vehicle's job is cancelled. With `leavesLoad`, the vehicle may still carry the job's load. */
  | {
      readonly kind: "cancelled";
      readonly robot: number;
      readonly job: OpenJob;
      readonly leavesLoad: boolean;
      readonly reason?: string;
    }
  /** A transport is cancelled while it waits in the pool. */
  | { readonly kind: "withdrawn"; readonly transport: PooledTransport; readonly reason?: string }
  /** A contest for right of way, with the job that each robot in its `payments` was on. */
  | {
      readonly kind: "auction";
      readonly auction: OrderAuction;
      readonly jobs: readonly (OpenJob | undefined)[];
    }
  /** A vehicle has a job that it cannot do, or needs a random job and there is none. */
  | { readonly kind: "no-way"; readonly robot: number; readonly message: string }
  /** The kernel has refused an order that the planner proposed. The old order stands, but the planner has a fault. */
  | { readonly kind: "refused" };

export type TraceEntry = Pick<BuiltTraceStep, "jobs" | "done" | "auctions" | "lifted"> & {
  readonly added?: readonly number[];
  /** Of those added, the robots that go on with the job that they had when they were lifted. */
  readonly resumed?: readonly number[];
  /** The robots whose job ends undone. */
  readonly cancelled?: readonly number[];
  readonly dropped?: readonly number[];
};

export function tracedJob(robot: number, job: OpenJob): NonNullable<TraceEntry["jobs"]> {
  const { via, to, weight, dwell, loaded, transport } = job;
  // With no pickup, a transport may begin on edges that were released before its load was known of.
  const isLoaded = loaded && (via !== undefined || !transport);
  return [{ robot, to, weight, dwell: dwell || undefined, ...(isLoaded && { loaded }), via }];
}

/** What an event adds to a line of the trace. An arrival with no keys shows only in the line's places. */
export function traceEntryOf(event: ControllerEvent): TraceEntry | undefined {
  switch (event.kind) {
    case "placed":
      return { added: [event.robot], ...(event.job && { resumed: [event.robot] }) };
    case "lifted":
      return { lifted: [event.robot] };
    case "arrived":
      return event.job ? { done: [event.robot] } : {};
    case "begun":
      return { jobs: tracedJob(event.robot, event.job) };
    case "cancelled":
    case "dropped":
      return event.job.begun && { [event.kind]: [event.robot] };
    case "auction":
      return { auctions: [event.auction] };
    default:
      return undefined;
  }
}
