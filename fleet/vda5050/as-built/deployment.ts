import { createHash } from "node:crypto";
import type { RandomJobOptions } from "../../../models/as-built/control/random-jobs.js";
import type { ListedRobot } from "../../../models/as-built/robots/robots.js";
import type { BuiltFloor } from "../../../models/as-built/floor/floor.js";
import type { OrderRule } from "../../../models/as-built/order/coordinator.js";
import type { SiteGraph } from "../../../models/layouts/read-graph.js";
import type { Dialect } from "../dialect.js";
import type { Identity } from "../identities.js";
import type { PageSettings } from "./page-server.js";

/** Rules of a file that the user may answer for instead. The manager can keep only those of loads itself. */
export const WAIVERS = [
  "load",
  "rotation",
  "deviation",
  "speed",
  "operations",
  "properties",
  "edges",
] as const;

/** A site's floor with the file that it came from. */
export interface BuiltSite extends SiteGraph {
  readonly floor: BuiltFloor;
  /** In place of the file's. */
  readonly mapId?: string;
  /** How far from a node a vehicle may be and count as on it, in metres. */
  readonly tolerance: number;
  readonly waived: readonly string[];
}

/** A vehicle of the jobs file or the vehicles file. */
export interface ListedVehicle extends ListedRobot {
  readonly agv: Identity;
}

/** All that a manager of a site as built is started with. It is plain data, as it may cross to another process. */
export interface Deployment {
  readonly site: BuiltSite;
  readonly dialect: Dialect;
  readonly vehicles: readonly ListedVehicle[];
  /** For each fleet, where its vehicles may rest. */
  readonly parking: readonly (readonly number[])[];
  readonly random?: RandomJobOptions;
  /** The steps spent at a goal, unless the job says. */
  readonly dwell: number;
  /** The longest dwell that a job may ask for, in seconds. */
  readonly maxDwell?: number;
  /** The seconds without progress after which an alarm is raised. */
  readonly stall?: number;
  /** Whether it may go on from the journal of another layout. */
  readonly takesNewLayout?: boolean;
  readonly traffic: OrderRule;
  /** The user's own rule for right of way, which takes the place of `auction`. */
  readonly rule?: { readonly name: string; readonly file: string };
  /** The site's price for a step. */
  readonly price?: number;
  /** Metres to release beyond the node that a vehicle is driving to. */
  readonly ahead: number;
  /** Whether it goes on when no job is left. */
  readonly serves: boolean;
  /** In milliseconds: a step of the forecast, the silence before a state request, and the first wait for an answer. */
  readonly step: number;
  readonly silence: number;
  readonly retry: number;
  /** The file of the trace. */
  readonly trace?: string;
  /** Where the live page is served. */
  readonly page?: PageSettings;
}

/** Journals hold these, so the method must not change. */
export const storedDigest = (value: unknown): string =>
  createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 12);

/** A journal with another one speaks of other places, or of other jobs. */
export function fingerprintOf({ site: { floor, graph }, vehicles }: Deployment): string {
  const places = floor.places.map(({ id, x, y }) => [id, x, y]);
  // The floor's own fleets also depend on the vehicles' sizes, which may change during a run.
  const fleetsOn = (source: number): number[] | undefined =>
    graph.fleets?.length ? graph.edges[source].fleets?.map((name) => floor.fleets.indexOf(name)) : undefined;
  const edges = floor.edges.map(({ id, from, to, source }) => [id, from, to, fleetsOn(source)]);
  const jobs = vehicles.flatMap(({ id, jobs }) => jobs.map(({ from, to }) => [id, from, to]));
  return storedDigest([places, edges, jobs]);
}
