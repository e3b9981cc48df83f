// The graph of one vehicle type on one level of a LIF file.
import { InputError } from "../../io/input-error.js";
import { strongParts } from "../../network/components.js";
import { choose, type Choice } from "./choice.js";
import { distance } from "../../math/geometry.js";
import type { Edge, Graph } from "../graph/graph.js";
import { decodeLif, type Accesses, type Lif } from "./lif-file.js";
import { MAX_VEHICLE_TYPES } from "../graph/limits.js";
import type { Notes } from "../graph/notes.js";
import { pointsOf } from "./nurbs.js";

const ALL = "all";
/** In metres: how far from its nodes a trajectory may start and end. */
const SLACK = 1;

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
  const uses = new Map<string, number>();
  return layouts.map(({ id, level, origin }, i) => {
    // Level 0 of one origin is not level 0 of another.
    const key = level === undefined ? part[i] : `${origin} ${level}`;
    if (!names.has(key)) {
      uses.set(id, (uses.get(id) ?? 0) + 1);
      names.set(key, uses.get(id) === 1 ? id : `${id} (${uses.get(id)})`);
    }
    return names.get(key) as string;
  });
}

export function readLif(document: unknown, choice: Choice, notes: Notes): Graph {
  const lif = decodeLif(document);
  const { layouts, nodes, edges, stations } = lif;
  const ofLayout = levelsOf(lif);
  // A level goes by the id of its first layout, and answers to that of any other and to its layoutLevelId.
  const byId = layouts.findIndex(({ id }) => id === choice.level);
  const byLevel = layouts.findIndex(({ level }) => level !== undefined && level === choice.level);
  const asked = byId >= 0 ? byId : byLevel;
  if (byLevel >= 0 && ofLayout[asked] !== ofLayout[byLevel])
    notes.add(
      "chosen",
      `the layout with the layoutId ${choice.level}; the one with that layoutLevelId is --level ${ofLayout[byLevel]}`,
    );
  const levelOf = (node: number): string =>
    asked < 0 && choice.level === ALL ? ALL : ofLayout[nodes[node].layout];

  const types = new Set(edges.flatMap(({ access }) => [...(access?.keys() ?? [])]));
  if (types.size > MAX_VEHICLE_TYPES)
    throw new InputError(`it has ${types.size} vehicle types, more than the limit of ${MAX_VEHICLE_TYPES}`);
  // What names no type is closed, as the standard says; but a file that names none on any node, or any edge, means no limit there.
  const nodesAreOpen = types.size === 0 || nodes.every(({ access }) => !access);
  const admits = (node: number, type = ""): boolean => nodesAreOpen || nodes[node].access?.has(type) === true;
  const parts = new Map<
    string,
    { level: string; vehicleType?: string; used: Set<number>; own: Lif["edges"][number][] }
  >();
  for (const edge of edges) {
    const level = levelOf(edge.from);
    for (const vehicleType of edge.access?.keys() ?? (types.size > 0 ? [] : [undefined])) {
      if (level !== levelOf(edge.to) || ![edge.from, edge.to].every((end) => admits(end, vehicleType)))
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
    return admits(node, vehicleType)
      ? undefined
      : `it is closed to vehicle type ${vehicleType} (see --vehicle-type)`;
  };
  const kept = new Map<number, number>();
  nodes.forEach(({ id, title }, node) => {
    const why = whyOut(node);
    if (why === undefined) kept.set(node, kept.size);
    else for (const name of [id, title ?? id]) notes.absent.set(name, why);
    if (why && levelOf(node) === level)
      notes.add("left out", `node ${id} is closed to vehicle type ${vehicleType}`, [nodes[node]]);
  });
  for (const { names, nodes: served } of stations.filter((it) => !it.nodes.some((node) => kept.has(node)))) {
    const why = served.map(whyOut).at(0) ?? "it has no node";
    for (const name of names) notes.absent.set(name, why);
    if (served.every((node) => levelOf(node) === level))
      notes.add("left out", `station ${names[0]}, as ${why}`);
  }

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
    const curve = trajectory && pointsOf(trajectory);
    const [start, end] = [nodes[edge.from], nodes[edge.to]];
    // Some writers give both directions of a road the same curve.
    if (curve && distance(start, curve[0]) > distance(start, curve[curve.length - 1])) curve.reverse();
    const fits =
      curve && Math.max(distance(start, curve[0]), distance(end, curve[curve.length - 1])) <= SLACK;
    const bends = fits ? curve : undefined;
    if (trajectory && !bends)
      notes.add(
        "assumed",
        `edge ${edge.id} is straight, as its trajectory ${curve ? "does not run between its nodes" : "is no valid NURBS"}`,
      );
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
