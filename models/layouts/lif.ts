// The graph of one vehicle type on one level of a LIF file.
import { InputError } from "../input-error.js";
import { strongParts } from "../parts.js";
import { choose, type Choice } from "./choice.js";
import { distance, type Edge, type Graph } from "./graph.js";
import { decodeLif, type Accesses, type Lif } from "./lif-file.js";
import { MAX_VEHICLE_TYPES } from "./limits.js";
import type { Notes } from "./notes.js";
import { pointsOf } from "./nurbs.js";

const ALL = "all";

/** Each layout's level. Those that name none are one level as far as edges join them, called after the first. */
function levelsOf({ layouts, nodes, edges }: Lif): string[] {
  const joined = layouts.map((): number[] => []);
  for (const { from, to } of edges) {
    const [a, b] = [nodes[from].layout, nodes[to].layout];
    if (
      layouts[a].level !== undefined ||
      layouts[b].level !== undefined ||
      layouts[a].origin !== layouts[b].origin
    )
      continue;
    joined[a].push(b);
    joined[b].push(a);
  }
  const part = strongParts(joined);
  const names = new Map<number | string, string>();
  return layouts.map(({ id, level, origin }, i) => {
    // Level 0 of one origin is not level 0 of another.
    const key = level === undefined ? part[i] : `${origin} ${level}`;
    if (!names.has(key)) names.set(key, id);
    return names.get(key) as string;
  });
}

const admits = (access: Accesses, type: string | undefined): boolean =>
  !access || (type !== undefined && access.has(type));

export function readLif(document: unknown, choice: Choice, notes: Notes): Graph {
  const lif = decodeLif(document);
  const { layouts, nodes, edges, stations } = lif;
  const ofLayout = levelsOf(lif);
  // A level goes by the id of its first layout, and answers to that of any other and to its layoutLevelId.
  const byId = layouts.findIndex(({ id }) => id === choice.level);
  const asked =
    byId >= 0 ? byId : layouts.findIndex(({ level }) => level !== undefined && level === choice.level);
  const levelOf = (node: number): string =>
    asked < 0 && choice.level === ALL ? ALL : ofLayout[nodes[node].layout];

  const types = new Set(edges.flatMap(({ access }) => [...(access?.keys() ?? [])]));
  if (types.size > MAX_VEHICLE_TYPES)
    throw new InputError(`it has ${types.size} vehicle types, more than the limit of ${MAX_VEHICLE_TYPES}`);
  const parts = new Map<
    string,
    { level: string; vehicleType?: string; used: Set<number>; own: Lif["edges"][number][] }
  >();
  for (const edge of edges) {
    const level = levelOf(edge.from);
    for (const vehicleType of edge.access?.keys() ?? (types.size > 0 ? types : [undefined])) {
      if (
        level !== levelOf(edge.to) ||
        ![edge.from, edge.to].every((end) => types.size === 0 || admits(nodes[end].access, vehicleType))
      )
        continue;
      const key = JSON.stringify([level, vehicleType]);
      const part = parts.get(key) ?? { level, vehicleType, used: new Set(), own: [] };
      parts.set(key, part);
      part.used.add(edge.from).add(edge.to);
      part.own.push(edge);
    }
  }
  const candidates = [...parts.values()].map((part) => ({
    ...part,
    nodes: part.used.size,
    edges: part.own.length,
  }));
  const { level, vehicleType, own } = choose(
    candidates,
    { ...choice, level: ofLayout[asked] ?? choice.level },
    notes,
  );

  const whyOut = (node: number): string | undefined => {
    if (levelOf(node) !== level)
      return `it is on level ${levelOf(node)}, and ${level} was taken (see --level)`;
    return types.size === 0 || admits(nodes[node].access, vehicleType)
      ? undefined
      : `it is closed to vehicle type ${vehicleType} (see --vehicle-type)`;
  };
  const kept = new Map<number, number>();
  nodes.forEach(({ id, title }, node) => {
    const why = whyOut(node);
    if (why === undefined) kept.set(node, kept.size);
    else for (const name of [id, title ?? id]) notes.absent.set(name, why);
  });
  for (const { names, nodes: served } of stations)
    for (const name of names) notes.absent.set(name, served.map(whyOut).at(0) ?? "it has no node on a road");

  const taken = new Set(own);
  for (const edge of edges.filter(
    (it) => !taken.has(it) && (levelOf(it.from) === level || levelOf(it.to) === level),
  )) {
    const why =
      levelOf(edge.from) === levelOf(edge.to)
        ? `is closed to vehicle type ${vehicleType}`
        : `joins two levels (see --level ${ALL})`;
    notes.add("left out", `edge ${edge.id} ${why}`, [nodes[edge.from], nodes[edge.to]]);
  }
  const accessOn = ({ access }: { access: Accesses }): ReturnType<NonNullable<Accesses>["get"]> =>
    access?.get(vehicleType ?? "");
  notes.unmodelled({
    "edges that are open or closed by the vehicle's load": own.filter((edge) => accessOn(edge)?.byLoad)
      .length,
  });

  const toEdge = (edge: Lif["edges"][number]): Edge => {
    const { trajectory } = accessOn(edge) ?? {};
    const bends = trajectory && pointsOf(trajectory);
    const start = nodes[edge.from];
    if (trajectory && !bends)
      notes.add("assumed", `edge ${edge.id} is straight, as its trajectory is no valid NURBS`);
    // Some writers give both directions of a road the same curve.
    if (bends && distance(start, bends[0]) > distance(start, bends[bends.length - 1])) bends.reverse();
    return { from: kept.get(edge.from) as number, to: kept.get(edge.to) as number, bends };
  };
  const titles = nodes.flatMap(({ title }, node) =>
    title === undefined ? [] : [{ names: [title], nodes: [node] }],
  );
  return {
    nodes: [...kept.keys()].map((node) => ({ x: nodes[node].x, y: nodes[node].y, name: nodes[node].id })),
    edges: own.map(toEdge),
    stations: [...stations, ...titles]
      .map(({ names, nodes: served }) => ({ names, nodes: served.flatMap((node) => kept.get(node) ?? []) }))
      .filter(({ nodes: served }) => served.length > 0),
  };
}
