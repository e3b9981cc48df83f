// A jobs file for a site as it is built, where the rows with one id are that robot's jobs in turn.
import { InputError } from "../io/input-error.js";
import { nameFinder } from "../io/name-finder.js";
import { addTo, few } from "../math/lists.js";
import { strongComponents } from "../network/components.js";
import { parseJobTable, type JobRow } from "../simulation/job-table.js";
import { CLASS_WEIGHTS } from "../simulation/jobs.js";
import { squareName } from "./formats/grid-map.js";
import { isFor, type Graph } from "./graph/graph.js";
import { causeOfNoWay, reachedFrom, successorsOf } from "./graph/no-way.js";
import type { SiteGraph } from "./read-graph.js";
import { isScenario, scenarioTrips } from "./scenario.js";

/** One trip between two nodes of a graph. */
export interface NodeJob {
  /** It may differ from the goal of the job before, and the robot then drives there first. */
  readonly from: number;
  readonly to: number;
  readonly start: number;
  readonly weight: number;
  /** The steps to spend at the goal, if the file says. */
  readonly dwell?: number;
  /** Whether the robot carries a load from `from` to `to`. */
  readonly loaded?: boolean;
  readonly line: number;
}

export interface RobotJobs {
  readonly id: number;
  /** What the file calls it, if that is no number. */
  readonly name?: string;
  readonly owner?: string;
  /** The fleet whose edges it keeps to, if the graph has fleets. */
  readonly fleet?: string;
  readonly jobs: readonly NodeJob[];
}

interface KnownVehicle {
  readonly id?: number;
  readonly name?: string;
  /** An index into the floor's fleets. */
  readonly fleet?: number;
  readonly home?: number;
}

/** A site whose vehicles may supply a robot's fleet and its start. */
export interface SiteWithVehicles extends SiteGraph {
  readonly floor?: { readonly fleets: readonly string[]; readonly vehicles?: readonly KnownVehicle[] };
}

/** The vehicle that a robot of a jobs file is: the one of its name, or else the one of its id. */
export const vehicleOf = <V extends KnownVehicle>(
  { id, name }: Pick<RobotJobs, "id" | "name">,
  vehicles: readonly V[] = [],
): V | undefined =>
  vehicles.find((it) => name !== undefined && it.name === name) ?? vehicles.find((it) => it.id === id);

/** Finds the nodes that a name stands for: that of a node, the id of one, or that of a station. */
export function nodeFinder({
  graph,
  absent,
}: Pick<SiteGraph, "graph" | "absent">): (name: string | undefined, place: string) => readonly number[] {
  const stations = new Map<string, (readonly number[])[]>();
  for (const { names, nodes } of graph.stations)
    for (const name of new Set(names)) addTo(stations, name, nodes);
  const [exact, reasons] = [new Map<string, readonly number[]>(), new Map(absent)];
  const alone = graph.nodes.map((_, node) => [node]);
  for (const [name, claims] of stations) {
    const all = [...new Set(claims.flat())];
    if (claims.every(({ length }) => length === all.length))
      exact.set(name, all.length === 1 ? alone[all[0]] : all);
    else
      reasons.set(name, `it stands for several: ${few(all.map((node) => graph.nodes[node].id as string))}`);
  }
  for (const key of ["id", "name"] as const)
    graph.nodes.forEach(({ [key]: name }, node) => name !== undefined && exact.set(name, alone[node]));
  return nameFinder(exact, "node or station", reasons);
}

/** Whether a fleet has a way from one node to another. */
export function wayFinder(graph: Graph): (fleet: string | undefined, from: number, to: number) => boolean {
  const known = new Map<
    string | undefined,
    { next: number[][]; part: ArrayLike<number>; used: Set<number> }
  >();
  return (fleet, from, to) => {
    if (!known.has(fleet)) {
      const edges = graph.edges.filter((edge) => isFor(edge, fleet));
      const next = successorsOf(graph, edges);
      known.set(fleet, {
        next,
        part: strongComponents(next),
        used: new Set(edges.flatMap((it) => [it.from, it.to])),
      });
    }
    const { next, part, used } = known.get(fleet) as NonNullable<ReturnType<typeof known.get>>;
    return used.has(from) && (part[from] === part[to] || reachedFrom(next, from).has(to));
  };
}

/** A place that a robot must come to, with the nodes that would do. */
interface Stop {
  readonly nodes: readonly number[];
  readonly name?: string;
  readonly line: number;
}

/** A node for each stop, such that a way leads from each to the next; or the index of the first stop with no way to it. */
function chooseNodes(
  stops: readonly Stop[],
  leads: (from: number, to: number) => boolean,
): number[] | number {
  const open = [stops[0].nodes];
  for (let i = 1; i < stops.length; i++) {
    open.push(stops[i].nodes.filter((to) => open[i - 1].some((from) => leads(from, to))));
    if (open[i].length === 0) return i;
  }
  const chosen = open.map(([first]) => first);
  for (let i = stops.length - 2; i >= 0; i--)
    chosen[i] = open[i].includes(chosen[i + 1])
      ? chosen[i + 1]
      : (open[i].find((from) => leads(from, chosen[i + 1])) as number);
  return chosen;
}

/** The one value that a robot's rows give in a column. */
function agreed(rows: readonly JobRow[], column: "owner" | "fleet", source: string): JobRow | undefined {
  const first = rows.find((row) => row[column] !== undefined);
  const other = rows.find((row) => (row[column] ?? first?.[column]) !== first?.[column]);
  if (first && other)
    throw new InputError(
      `${source}, line ${other.line}, ${column}: robot ${other.name ?? other.id} has another ${column} on line ${first.line}; a robot has one`,
    );
  return first;
}

function rowsOf(
  text: string,
  { map }: SiteGraph,
  source: string,
  warn?: (message: string) => void,
): JobRow[] {
  if (!isScenario(text)) return parseJobTable(text, source, warn);
  return scenarioTrips(text, map, source).map(({ ends, line }, i) => {
    const [from, to] = ends.map(squareName);
    return { line, id: i + 1, from, to, start: 0, weight: CLASS_WEIGHTS.regular };
  });
}

/**
 * Reads CSV or a MovingAI scenario. A robot with no fleet in either file gets the first that has a way for all its jobs.
 * @throws InputError that names the line and the cause, also for a job that has no way even on an empty floor.
 */
export function readRobotJobs(
  text: string,
  site: SiteWithVehicles,
  source: string,
  warn?: (message: string) => void,
): RobotJobs[] {
  const { graph, floor } = site;
  const byRobot = new Map<number, JobRow[]>();
  for (const row of rowsOf(text, site, source, warn)) addTo(byRobot, row.id, row);
  const [nodesOf, leads] = [nodeFinder(site), wayFinder(graph)];
  const fleetOf = nameFinder(
    new Map(graph.fleets?.map((fleet) => [fleet, fleet])),
    "fleet among those taken (see --graph all)",
  );
  if (!graph.fleets && [...byRobot.values()].flat().some(({ fleet }) => fleet !== undefined))
    warn?.(`${source}: the column fleet is not used, as the site has one graph for all robots`);
  return [...byRobot].map(([id, rows]) => {
    const { name } = rows[0];
    const vehicle = vehicleOf({ id, name }, floor?.vehicles);
    const home = vehicle?.home === undefined ? undefined : graph.nodes[vehicle.home];
    const stops = rows.flatMap(({ line, from, to }, i) =>
      Object.entries({ from: from ?? (i > 0 ? rows[i - 1].to : (home?.name ?? home?.id)), to }).map(
        ([column, cell]) => ({
          nodes: nodesOf(cell, `${source}, line ${line}, ${column}`),
          name: cell,
          line,
        }),
      ),
    );
    const stated = graph.fleets && agreed(rows, "fleet", source);
    const own = graph.fleets && vehicle?.fleet !== undefined ? floor?.fleets[vehicle.fleet] : undefined;
    const given = stated ? fleetOf(stated.fleet, `${source}, line ${stated.line}, fleet`) : own;
    const fleets = given === undefined ? (graph.fleets ?? [undefined]) : [given];
    let stuck = 1;
    for (const fleet of fleets) {
      const nodes = chooseNodes(stops, (from, to) => leads(fleet, from, to));
      if (typeof nodes === "number") {
        stuck = Math.max(stuck, nodes);
        continue;
      }
      const jobs = rows.map(({ start, weight, dwell, loaded, line }, i) => ({
        from: nodes[2 * i],
        to: nodes[2 * i + 1],
        start,
        weight,
        dwell,
        loaded,
        line,
      }));
      return { id, name, owner: agreed(rows, "owner", source)?.owner, fleet, jobs };
    }
    const [from, to] = [stops[stuck - 1], stops[stuck]];
    const cause =
      causeOfNoWay(site, from.nodes[0], to.nodes[0]) ??
      `a robot keeps to the edges of one fleet, and ${given !== undefined ? `fleet ${fleets[0]} has no` : "no fleet has a"} way for all of its jobs: give the job to a robot of another fleet, or add an edge`;
    throw new InputError(
      `${source}, line ${to.line}: no road leads robot ${name ?? id} from ${from.name} to ${to.name}; ${cause}`,
    );
  });
}
