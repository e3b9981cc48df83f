// Sorts vehicles into the floor's fleets. Those of one fleet have one body, and may use the same edges.
import { InputError } from "../../io/input-error.js";
import { fitsIn, type Box, type Edge, type Graph } from "../../layouts/graph/graph.js";
import { few } from "../../math/lists.js";
import { bodyOf, coverOf, describeBody, discOf, reachOf, type Body } from "./body.js";
import type { SiteVehicle } from "./vehicles.js";

/** Each size has conflicts with every other, so further sizes are rounded up. */
export const MAX_SIZES = 8;

/** What decides where a vehicle fits. */
interface Build {
  readonly body: Body;
  readonly height: number;
  readonly reverses: boolean;
}

interface Fleet {
  readonly name: string;
  readonly body: Body;
  /** The edges of the graph that its vehicles are too large for, or would have to reverse along. */
  readonly barred: ReadonlySet<number>;
}

export interface Fleets {
  readonly names: readonly string[];
  /** By fleet, if any vehicle has a known body. */
  readonly bodies?: readonly Body[];
  /** By fleet, if there are several sizes. */
  readonly layers?: readonly number[];
  /** By vehicle, if the files say which. */
  readonly ofVehicles: readonly (number | undefined)[];
  /** The fleets that may use an edge of the graph. Without the list, all may. */
  usersOf(edge: number): number[] | undefined;
}

const coverAll = (builds: readonly Build[]): Build => ({
  body: coverOf(builds.map(({ body }) => body)),
  height: builds.reduce((most, { height }) => Math.max(most, height), 0),
  reverses: builds.every(({ reverses }) => reverses),
});

function buildOf(vehicle: SiteVehicle): Build | undefined {
  const { envelope, height = 0, reverses = true } = vehicle;
  const body = bodyOf(vehicle);
  return (
    body && { body: envelope === undefined ? body : { ...body, envelopes: [envelope] }, height, reverses }
  );
}

function barredEdges({ nodes, edges }: Graph, { body, height, reverses }: Build): number[] {
  const box: Box = { ...body, height };
  const isTooSmall = nodes.map(({ largestVehicle }) => largestVehicle && !fitsIn(box, largestVehicle));
  const isBarred = ({ from, to, backwards }: Edge): boolean | undefined =>
    isTooSmall[from] || isTooSmall[to] || (backwards && !reverses);
  return [...edges.keys()].filter((edge) => isBarred(edges[edge]));
}

/** Gives each body its size, which is itself unless there are too many. Equal sizes are one object. */
function sizesOf(bodies: readonly Body[]): (body: Body) => Body {
  const keyOf = (body: Body): string => JSON.stringify(coverOf([body]));
  const distinct = [...new Map(bodies.map((body) => [keyOf(body), body])).values()];
  distinct.sort((a, b) => reachOf(a) - reachOf(b));
  const count = Math.min(MAX_SIZES, distinct.length);
  const sizes = new Map<string, Body>();
  for (let i = 0; i < count; i++) {
    const alike = distinct.slice((i * distinct.length) / count, ((i + 1) * distinct.length) / count);
    const size = coverOf(alike);
    for (const body of alike) sizes.set(keyOf(body), size);
  }
  return (body) => sizes.get(keyOf(body)) as Body;
}

/**
 * The file's own fleets come first. Each has a body that takes in all of its vehicles, since a robot that is not known
 * by name may be any of them. A further fleet follows for each kind of vehicle that differs from that.
 * @param clearance The diameter of a vehicle of which nothing is known.
 */
export function fleetsOf(graph: Graph, vehicles: readonly SiteVehicle[], clearance: number): Fleets {
  const names = graph.fleets?.length ? graph.fleets : ["all"];
  const inLayout = (graph.vehicles ?? []).flatMap((vehicle) => buildOf(vehicle) ?? []);
  const unknown =
    inLayout.length > 0 ? coverAll(inLayout) : { body: discOf(clearance), height: 0, reverses: true };
  const builds = vehicles.map((vehicle) => buildOf(vehicle) ?? unknown);
  const defaults = names.map((name) => {
    // A jobs file may put a vehicle of the layout into any fleet.
    const own = builds.filter((_, i) => vehicles[i].id === undefined || (vehicles[i].fleet ?? name) === name);
    return own.length > 0 ? coverAll(own) : unknown;
  });
  const sizeOf = sizesOf([...defaults, ...builds].map(({ body }) => body));
  const fleets: Fleet[] = [];
  const indices = new Map<string, number>();
  const indexOf = (name: string, build: Build): number => {
    const [body, barred] = [sizeOf(build.body), barredEdges(graph, build)];
    const key = JSON.stringify([name, body, barred]);
    if (!indices.has(key)) indices.set(key, fleets.push({ name, body, barred: new Set(barred) }) - 1);
    return indices.get(key) as number;
  };
  names.forEach((name, i) => indexOf(name, defaults[i]));
  const ofVehicles = vehicles.map(({ id, name, fleet = names.length === 1 ? names[0] : undefined }, i) => {
    if (fleet === undefined) return undefined;
    const label = `vehicle ${name ?? id}`;
    if (!names.includes(fleet))
      throw new InputError(`${label}, fleet: expected one of ${few(names)}, got ${JSON.stringify(fleet)}`);
    const index = indexOf(fleet, builds[i]);
    if (id !== undefined && fleets[index].barred.size === graph.edges.length)
      throw new InputError(
        `${label}: it is ${describeBody(builds[i].body)}, and every path is one that it would have to reverse along, or ends at a point whose maxVehicleBoundingBox is too small for it`,
      );
    return index;
  });
  const sizes = [...new Set(fleets.map(({ body }) => body))];
  const isSized = inLayout.length > 0 || builds.some((build) => build !== unknown);
  return {
    names: fleets.map(({ name }) => name),
    bodies: isSized ? fleets.map(({ body }) => body) : undefined,
    layers: sizes.length > 1 ? fleets.map(({ body }) => sizes.indexOf(body)) : undefined,
    ofVehicles: ofVehicles.map((index, i) => (fleets.length > 1 || vehicles[i].fleet ? index : undefined)),
    usersOf(edge) {
      const allowed = graph.fleets?.length ? graph.edges[edge].fleets : undefined;
      if (!allowed && !fleets.some(({ barred }) => barred.has(edge))) return undefined;
      return (allowed ?? names).flatMap((name) =>
        fleets.flatMap((fleet, index) => (fleet.name === name && !fleet.barred.has(edge) ? index : [])),
      );
    },
  };
}
