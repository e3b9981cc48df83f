// From a site's file to its floor.
import { within } from "../../io/input-error.js";
import { readDemand, type NodeFlow } from "../../layouts/demand.js";
import type { Choice } from "../../layouts/formats/choice.js";
import type { Note } from "../../layouts/graph/notes.js";
import { readGraph, type SiteGraph } from "../../layouts/read-graph.js";
import { nodeFinder, readRobotJobs, type RobotJobs } from "../../layouts/robot-jobs.js";
import { buildFloor } from "./build.js";
import type { BuiltFloor } from "./floor.js";
import { withSoundHomes } from "./homes.js";
import { withLoadRestrictions, withoutLimitedTurns, withOwnStations } from "./site-rules.js";
import { vehiclesOf, type Vehicle } from "./vehicles.js";

/** How to read a site as it is built. Each is the flag of that name. */
export interface FloorOptions extends Choice {
  readonly cellSize?: number;
  readonly clearance?: number;
  readonly parking?: readonly string[];
  /** Build the floor that the manager drives. Giving `vehicles` implies it. */
  readonly ownNodes?: boolean;
  readonly tolerance?: number;
  readonly speed?: number;
  /** With `rotation` among them, edges stay open whatever turns they need, and with `load`, whatever the load. */
  readonly waive?: readonly string[];
  /** The lines of the vehicles file. */
  readonly vehicles?: readonly Vehicle[];
}

export const isManaged = ({ ownNodes, vehicles }: FloorOptions): boolean =>
  ownNodes === true || vehicles !== undefined;

/** A site's file, read as it is built. */
export interface BuiltLayout {
  readonly format: string;
  readonly floor: BuiltFloor;
  /** What was chosen, changed or left out. */
  readonly notes: readonly Note[];
  /** The place of a node or station. @throws InputError if there is none of that name. */
  placeOf(name: string): number;
  /** Reads a jobs file for this floor. @throws InputError that names the line and the cause. */
  parseJobs(text: string, source?: string): RobotJobs[];
  /** Reads a list of flows or a from-to matrix for this floor. @throws InputError that names the line and the cause. */
  parseDemand(text: string, source?: string): NodeFlow[];
}

/** A site's graph as a floor, by the options. */
export function floorOf(site: SiteGraph, options: FloorOptions): BuiltFloor {
  const { graph, map, up } = site;
  const { cellSize, clearance, tolerance, speed } = options;
  const find = nodeFinder(site);
  const parking = options.parking?.flatMap((name) => find(name, "--parking"));
  // Every square of a map has a name, so the map's own stations say more.
  const own = map ? [...new Set(graph.stations.flatMap(({ nodes }) => nodes))] : [];
  const floor = buildFloor(graph, {
    cellSize,
    clearance,
    ownNodes: isManaged(options),
    tolerance,
    speed,
    vehicles: vehiclesOf(site, options.vehicles),
    up,
    parking,
    stations: own.length > 1 ? own : undefined,
  });
  const keepsTurns = isManaged(options) && !options.waive?.includes("rotation");
  const turning = keepsTurns ? withoutLimitedTurns(floor, graph) : floor;
  const restricted = options.waive?.includes("load") ? turning : withLoadRestrictions(turning, graph);
  return withSoundHomes(withOwnStations(restricted, graph));
}

/**
 * Reads a site's file, in any format that `parseLayout` reads but a paved network, and keeps its own nodes and edges.
 * @param source The file's name, for messages.
 * @throws InputError that names the place and the cause.
 */
export function parseFloor(text: string, source = "layout", options: FloorOptions = {}): BuiltLayout {
  const site = readGraph(text, source, { ...options, driven: isManaged(options) });
  const find = nodeFinder(site);
  const floor = within(source, () => floorOf(site, options));
  return {
    format: site.format,
    floor,
    notes: site.notes,
    placeOf: (name) => find(name, source)[0],
    parseJobs: (jobs, jobsSource = "jobs") => readRobotJobs(jobs, { ...site, floor }, jobsSource),
    parseDemand: (demand, demandSource = "demand") => readDemand(demand, site, demandSource),
  };
}
