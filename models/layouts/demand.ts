// A demand file for a site as it is built.
import { InputError } from "../io/input-error.js";
import { loosely } from "../io/name-finder.js";
import { parseDemandTable, type FlowRow } from "../simulation/demand-table.js";
import { causeOfNoWay } from "./graph/no-way.js";
import type { SiteGraph } from "./read-graph.js";
import { nodeFinder, wayFinder } from "./robot-jobs.js";

/** Transports between two stations, each given as the nodes of the graph that would do. It serves as a `Flow`. */
export interface NodeFlow extends Omit<FlowRow, "place" | "from" | "to"> {
  readonly from: readonly number[];
  readonly to: readonly number[];
}

const MOST_STATIONS = 500;

/**
 * Reads a list of flows or a from-to matrix.
 * @throws InputError that names the line and the cause, also for a flow with no way there or back on an empty floor.
 */
export function readDemand(
  text: string,
  site: SiteGraph,
  source: string,
  warn?: (message: string) => void,
): NodeFlow[] {
  const { nodes, stations, fleets = [undefined] } = site.graph;
  const names = [...nodes.flatMap(({ id, name }) => [id, name]), ...stations.flatMap((it) => it.names)];
  const known = new Set(names.flatMap((name) => (name ? loosely(name) : [])));
  const [nodesOf, leads] = [nodeFinder(site), wayFinder(site.graph)];
  const rows = parseDemandTable(text, source, (name) => known.has(loosely(name)), warn);
  const flows = rows.map(({ place, from: pickup, to: drop, ...rest }): NodeFlow => {
    const [from, to] = [pickup, drop].map((it) => nodesOf(it.name, it.place));
    if (from.some((node) => to.includes(node)))
      throw new InputError(
        `${place}: the pickup ${pickup.name} and the drop ${drop.name} are one place; leave that flow out`,
      );
    const ways = fleets.flatMap((fleet) =>
      from.flatMap((a) => to.filter((b) => leads(fleet, a, b)).map((b) => ({ fleet, a, b }))),
    );
    const cause = (a: number, b: number): string =>
      causeOfNoWay(site, a, b) ?? "a vehicle keeps to the edges of one fleet, and no fleet has such a way";
    if (ways.length === 0)
      throw new InputError(
        `${place}: no road leads from ${pickup.name} to ${drop.name}; ${cause(from[0], to[0])}`,
      );
    const rounds = ways.filter(({ fleet, a, b }) => leads(fleet, b, a));
    if (rounds.length === 0)
      throw new InputError(
        `${place}: no road leads back from ${drop.name} to ${pickup.name}, so a vehicle could do only one such transport; ${cause(ways[0].b, ways[0].a)}`,
      );
    return {
      ...rest,
      from: from.filter((node) => rounds.some(({ a }) => a === node)),
      to: to.filter((node) => rounds.some(({ b }) => b === node)),
    };
  });
  const { size } = new Set(flows.flatMap(({ from, to }) => [from[0], to[0]]));
  if (size > MOST_STATIONS)
    throw new InputError(`${source}: expected up to ${MOST_STATIONS} stations, got ${size}`);
  return flows;
}
