// The compiler's second stage: junctions, and the chains of links between them.
import type { GraphNode } from "../graph/graph.js";
import type { Point } from "../../math/geometry.js";
import type { Notes } from "../graph/notes.js";
import { lengthOf, reversed, type Mark, type Path } from "../graph/path.js";
import type { GraphLink } from "./normalize-graph.js";

/** What becomes a ring. */
export interface Junction extends Point {
  /** The graph's nodes that it stands for. */
  readonly nodes: readonly number[];
}

/** What becomes a lane, or two. */
export interface Chain {
  readonly from: number;
  /** Nothing for a two-way dead end, whose one lane runs out, turns round and comes back. */
  readonly to?: number;
  readonly twoWay: boolean;
  readonly path: Path;
  /** The nodes along it, and how far along each is. */
  readonly stops: readonly { readonly node: number; readonly s: number }[];
}

/** A site in outline. A chain's ends are indices into `junctions`. */
export interface Outline {
  readonly junctions: readonly Junction[];
  readonly chains: readonly Chain[];
}

/** What each stage that reworks an outline is given. */
export interface Paving {
  readonly nodes: readonly GraphNode[];
  readonly cellSize: number;
  readonly notes: Notes;
  readonly version?: number;
}

/** Each junction's successors. */
export function successors({ junctions, chains }: Outline): number[][] {
  const next = junctions.map((): number[] => []);
  for (const { from, to = from, twoWay } of chains) {
    next[from].push(to);
    if (twoWay) next[to].push(from);
  }
  return next;
}

export function outlineOf(nodes: readonly GraphNode[], links: readonly GraphLink[], notes: Notes): Outline {
  const linksAt = nodes.map((): GraphLink[] => []);
  for (const link of links) for (const end of [link.from, link.to]) linksAt[end].push(link);
  const isDeadEnd = (node: number): boolean => linksAt[node].length === 1 && linksAt[node][0].twoWay;
  const isOnTheWay = (node: number): boolean => {
    const [a, b] = linksAt[node];
    return (
      linksAt[node].length === 2 &&
      a !== b &&
      a.twoWay === b.twoWay &&
      (a.twoWay || (a.to === node) !== (b.to === node))
    );
  };

  const junctions: Junction[] = [];
  const junctionAt = new Map<number, number>();
  const mark = (node: number): void =>
    void junctionAt.set(node, junctions.push({ x: nodes[node].x, y: nodes[node].y, nodes: [node] }) - 1);
  const chains: Chain[] = [];
  const walked = new Set<GraphLink>();
  const walkFrom = (start: number): void => {
    for (const first of linksAt[start]) {
      if (walked.has(first) || (!first.twoWay && first.from !== start)) continue;
      const path: Mark[] = [{ x: nodes[start].x, y: nodes[start].y, s: 0 }];
      const stops: { node: number; s: number }[] = [];
      let node = start;
      for (
        let link: GraphLink | undefined = first;
        link;
        link = junctionAt.has(node) ? undefined : linksAt[node].find((it) => !walked.has(it))
      ) {
        walked.add(link);
        const soFar = lengthOf(path);
        for (const { x, y, s } of (link.from === node ? link.path : reversed(link.path)).slice(1))
          path.push({ x, y, s: soFar + s });
        node = link.from === node ? link.to : link.from;
        if (!junctionAt.has(node)) stops.push({ node, s: lengthOf(path) });
      }
      chains.push({
        from: junctionAt.get(start) as number,
        to: junctionAt.get(node),
        twoWay: first.twoWay,
        path,
        stops,
      });
    }
  };

  const all = [...nodes.keys()];
  const crossings = all.filter((node) => !isDeadEnd(node) && !isOnTheWay(node));
  crossings.forEach(mark);
  crossings.forEach(walkFrom);
  // What is left are lines and loops that have no junction, but a lane must start at a ring.
  for (const node of [...all.filter(isDeadEnd), ...all]) {
    if (linksAt[node].every((link) => walked.has(link))) continue;
    notes.add("added", `a ring at ${notes.label(nodes[node])}, on a road that has no junction`, [
      nodes[node],
    ]);
    mark(node);
    walkFrom(node);
  }
  return { junctions, chains };
}
