// Version 2 of the trace: a run on a site as built. Its cells are the floor's places.
import type { Point } from "../../math/geometry.js";
import type { Body } from "../floor/body.js";
import type { BuiltFloor } from "../floor/floor.js";
import { leastSteps } from "../floor/time.js";
import type { OrderAuction } from "../order/auction.js";
import type { Activity } from "./activity.js";

/** An activity as a trace has it. Its contest is the one of that index in the `auctions` of line `t`. */
export type TracedActivity = Activity<readonly [t: number, index: number]>;

export interface BuiltTraceRobot {
  readonly id: number;
  readonly from: number;
  readonly name?: string;
  readonly owner?: string;
  /** An index into the header's `fleets`. */
  readonly fleet?: number;
}

/** The first line of a trace of a site as built. */
export interface BuiltTraceHeader {
  readonly format: "sparcas-trace";
  readonly version: 2;
  readonly cells: readonly (Point & {
    readonly level?: string;
    /** The file's name for the place. */
    readonly node?: string;
    readonly next: readonly number[];
    /** The headings that a body may have there, in radians. Without the list, it may have any. */
    readonly headings?: readonly number[];
  })[];
  readonly robots: readonly BuiltTraceRobot[];
  /** The least distance between two robots' centres, in metres. */
  readonly clearance: number;
  /** How far from its cell or edge a robot may be, in metres. */
  readonly tolerance?: number;
  readonly fleets?: readonly string[];
  /** By fleet. A robot with no fleet has the first. */
  readonly bodies?: readonly Omit<Body, "envelopes">[];
  /** Those between two cells where some edge is slow, curved, has headings, or is for some fleets or loads only. */
  readonly edges?: readonly {
    readonly from: number;
    readonly to: number;
    readonly steps?: number;
    readonly bends?: readonly Point[];
    readonly fleets?: readonly number[];
    /** The fleets that may not use it with a load, and those that may not use it without one. */
    readonly closedToLoaded?: readonly number[];
    readonly closedToEmpty?: readonly number[];
    readonly headings?: readonly number[];
  }[];
  /** Each holds one robot at a time. */
  readonly groups?: readonly {
    readonly name: string;
    readonly cells: readonly number[];
    readonly edges: readonly (readonly [from: number, to: number])[];
  }[];
  readonly parking?: readonly number[];
  readonly traffic?: string;
  /** The name of the user's own rule, if one settled the auctions. */
  readonly rule?: string;
  /** The step at which a run of continuous operation is cut off. */
  readonly steps?: number;
  /** Whether a manager wrote it. Each line is then an event, and takes no set time. */
  readonly live?: boolean;
}

/** One line of that trace: the floor at `t`, and what happened in the step that ends then. */
export interface BuiltTraceStep {
  readonly t: number;
  /** The cell that each robot last reached. */
  readonly at: Readonly<Record<string, number>>;
  /** The robots that reach a job's goal. */
  readonly done?: readonly number[];
  /** For a robot that is part of the way along an edge, the cell at its end. */
  readonly moving?: Readonly<Record<string, number>>;
  /** The jobs that are given out. */
  readonly jobs?: readonly {
    readonly robot: number;
    readonly to: number;
    readonly weight: number;
    readonly dwell?: number;
    /** Whether the robot carries a load, from the cell `via` on if there is one. */
    readonly loaded?: boolean;
    /** A cell that the robot drives to first. */
    readonly via?: number;
  }[];
  /** For a robot that had to stand, the one that it waited for. */
  readonly waits?: Readonly<Record<string, number>>;
  /** What robots did, and why they stood. A robot's entry holds until its next. */
  readonly states?: Readonly<Record<string, TracedActivity>>;
  readonly auctions?: readonly OrderAuction[];
  readonly broken?: readonly number[];
  /** The edges that no robot could enter. */
  readonly closed?: readonly (readonly [from: number, to: number])[];
  /** The robots that were lifted off the floor. They are in no `at` from this line on. */
  readonly lifted?: readonly number[];
  /** The robots that a manager has put on the floor, and those of them that go on with a job that they had. */
  readonly added?: readonly number[];
  readonly resumed?: readonly number[];
  /** The robots whose job ends undone. */
  readonly cancelled?: readonly number[];
  readonly dropped?: readonly number[];
  /** On a simulation's last line: the cells that each robot has still to pass, from its own on. */
  readonly routes?: Readonly<Record<string, readonly number[]>>;
  /** Likewise: by cell, the steps that robots with a job had to stand there. */
  readonly lost?: Readonly<Record<string, number>>;
}

export function builtTraceHeader(floor: BuiltFloor, robots: readonly BuiltTraceRobot[]): BuiltTraceHeader {
  const { places, edges, leaving, fleets, clearance, centreGap, tolerance, bodies } = floor;
  const steps = leastSteps(floor);
  const isPlain = (edge: number): boolean =>
    steps[edge] === 1 &&
    !edges[edge].bends?.length &&
    !edges[edge].headings &&
    !edges[edge].closedToLoaded &&
    !edges[edge].closedToEmpty &&
    edges[edge].fleets === undefined;
  const listed = edges
    .map((it, edge) => ({ ...it, steps: steps[edge] }))
    .filter(({ from, to }) => leaving[from].some((edge) => edges[edge].to === to && !isPlain(edge)))
    .map(({ from, to, steps, bends, fleets, headings, closedToLoaded, closedToEmpty }) => ({
      from,
      to,
      ...(steps > 1 && { steps }),
      ...(bends?.length && { bends: bends.map(({ x, y }) => ({ x, y })) }),
      ...(fleets && { fleets }),
      ...(closedToLoaded && { closedToLoaded }),
      ...(closedToEmpty && { closedToEmpty }),
      ...(headings && { headings }),
    }));
  const groups = floor.groups.map(({ name, resources }) => ({
    name,
    cells: resources.filter((it) => it < places.length),
    edges: resources
      .filter((it) => it >= places.length)
      .map((it): [number, number] => [edges[it - places.length].from, edges[it - places.length].to])
      // A trace cannot say which of two edges between the same cells a robot took.
      .filter(([from, to]) =>
        leaving[from].every((it) => edges[it].to !== to || resources.includes(places.length + it)),
      ),
  }));
  return {
    format: "sparcas-trace",
    version: 2,
    cells: places.map(({ x, y, level, name, id, headings }, place) => ({
      x,
      y,
      ...(level !== undefined && { level }),
      ...((name ?? id) !== undefined && { node: name ?? id }),
      next: [...new Set(leaving[place].map((edge) => edges[edge].to))],
      ...(headings && { headings }),
    })),
    robots,
    clearance: centreGap ?? clearance,
    ...(tolerance !== undefined && { tolerance }),
    ...(bodies && {
      bodies: bodies.map(({ front, back, left, right, round }) => ({
        front,
        back,
        left,
        right,
        ...(round && { round }),
      })),
    }),
    ...((fleets.length > 1 || listed.some((it) => it.fleets)) && { fleets }),
    ...(listed.length > 0 && { edges: listed }),
    ...(groups.length > 0 && { groups }),
  };
}
