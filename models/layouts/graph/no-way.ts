// Why a graph has no way from one node to another, in words that lead to the remedy.
import { distance, nearPoints, type Point } from "../../math/geometry.js";
import { few } from "../../math/lists.js";
import { rounded, type Edge, type Graph } from "./graph.js";
import { Notes, type Cut } from "./notes.js";

/** In metres: two nodes this near each other were probably meant as one. */
const GAP = 0.5;

/** Each node's successors. */
export function successorsOf(
  { nodes }: Pick<Graph, "nodes">,
  edges: readonly Pick<Edge, "from" | "to">[],
): number[][] {
  const next = nodes.map((): number[] => []);
  for (const { from, to } of edges) next[from].push(to);
  return next;
}

export function reachedFrom(next: readonly (readonly number[])[], start: number): Set<number> {
  const reached = new Set([start]);
  for (const node of reached) for (const other of next[node]) reached.add(other);
  return reached;
}

/** The nearest two nodes, one of each set, that are within `GAP` of each other and share no edge. */
function gapBetween(
  { nodes }: Graph,
  here: Set<number>,
  there: Set<number>,
  linked: readonly number[][],
): number[] | undefined {
  const others = [...there];
  const near = nearPoints(
    others.map((node) => nodes[node]),
    GAP,
  );
  let best: { pair?: number[]; apart: number } = { apart: GAP };
  for (const a of here)
    for (const b of near(nodes[a]).map((i) => others[i])) {
      const apart = distance(nodes[a], nodes[b]);
      if (apart < best.apart && nodes[a].level === nodes[b].level && !linked[a].includes(b))
        best = { pair: [a, b], apart };
    }
  return best.pair;
}

/** Nothing if there is a way. */
export function causeOfNoWay(
  { graph, cuts = [], up }: { graph: Graph; cuts?: readonly Cut[]; up: 1 | -1 },
  from: number,
  to: number,
): string | undefined {
  const { nodes, edges } = graph;
  const here = reachedFrom(successorsOf(graph, edges), from);
  if (here.has(to)) return undefined;
  const label = (node: number): string => new Notes(up).label(nodes[node]);
  const keyOf = ({ x, y }: Point): string => `${rounded(x)} ${rounded(y)}`;
  const reached = new Set([...here].map((node) => keyOf(nodes[node])));
  const cut = cuts.find(({ ends: [a, b] }) => reached.has(keyOf(a)) !== reached.has(keyOf(b)));
  if (cut) {
    const ids = cuts.filter(({ cause }) => cause === cut.cause).map(({ id }) => id);
    return `the edges that ${cut.cause} were left out (${few(ids, 4)}): ${cut.remedy}`;
  }
  const back = edges.map((edge) => ({ from: edge.to, to: edge.from }));
  const linked = successorsOf(graph, [...edges, ...back]);
  const gap = gapBetween(graph, here, reachedFrom(successorsOf(graph, back), to), linked);
  if (gap) {
    const apart = 100 * distance(nodes[gap[0]], nodes[gap[1]]);
    return `the nodes ${label(gap[0])} and ${label(gap[1])} lie ${+apart.toFixed(1)} cm apart with no edge between them: make them one node, or join them`;
  }
  const joined = reachedFrom(linked, from);
  const against = joined.has(to) && edges.find((edge) => here.has(edge.to) && !here.has(edge.from));
  if (against)
    return `one-way edges bar the way, such as that from ${label(against.from)} to ${label(against.to)}: add a way back`;
  const levels = [from, to].map((node) => nodes[node].level);
  return [...joined].some((node) => nodes[node].level === levels[1])
    ? `no edge joins the part that has ${label(from)} to the part that has ${label(to)}: add one`
    : `no lift joins level ${levels[0]} to level ${levels[1]}: lead a lane into a lift's cabin on both`;
}
