// Which places can reach each other.
import { addTo } from "../math/lists.js";
import type { Dock, Network } from "./network.js";

/** Numbers the strongly connected parts of a graph, given each node's successors. Kosaraju's method. */
export function strongComponents(next: readonly (readonly number[])[]): Int32Array {
  const finished: number[] = [];
  const tried = new Int32Array(next.length).fill(-1);
  const previous = next.map((): number[] => []);
  next.forEach((successors, root) => {
    for (const node of successors) previous[node].push(root);
    if (tried[root] >= 0) return;
    tried[root] = 0;
    for (const path = [root]; path.length > 0;) {
      const last = path[path.length - 1];
      const node = next[last].at(tried[last]++);
      if (node === undefined) finished.push(path.pop() as number);
      else if (tried[node] < 0) {
        tried[node] = 0;
        path.push(node);
      }
    }
  });
  const part = new Int32Array(next.length).fill(-1);
  for (const root of finished.reverse()) {
    const open = part[root] < 0 ? [root] : [];
    for (let node; (node = open.pop()) !== undefined;) {
      part[node] = root;
      for (const before of previous[node]) if (part[before] < 0) open.push(before);
    }
  }
  return part;
}

/** Sets of docks, at two cells or more, in which each can reach every other. */
export interface Components {
  /** The set with the most docks. Empty if there is none. */
  readonly largest: readonly Dock[];
  /** The set that a robot on this lane cell can always come back to, if there is one. */
  readonly around: (cell: number) => readonly Dock[] | undefined;
}

function findComponents({ cells, rings, lanes, docks }: Network): Components {
  const owner = new Int32Array(cells.length).fill(-1);
  rings.forEach((ring, r) => ring.forEach((cell) => (owner[cell] = r)));
  const next = rings.map((): number[] => []);
  for (const { from, to } of lanes) if (owner[to] >= 0) next[owner[from]]?.push(owner[to]);
  const part = strongComponents(next);
  const partOf = new Int32Array(cells.length).fill(-1);
  for (const { from, cells: chain, to } of lanes)
    if (part[owner[from]] === part[owner[to]]) for (const cell of chain) partOf[cell] = part[owner[to]];

  const sets = new Map<number, Dock[]>();
  for (const dock of docks) {
    const key = partOf[dock.cell];
    if (key >= 0) addTo(sets, key, dock);
  }
  let largest: readonly Dock[] = [];
  for (const [key, set] of sets)
    if (set.every(({ cell }) => cell === set[0].cell)) sets.delete(key);
    else if (set.length > largest.length) largest = set;
  return { largest, around: (cell) => sets.get(partOf[cell]) };
}

const known = new WeakMap<Network, Components>();

export function componentsOf(network: Network): Components {
  const parts = known.get(network) ?? findComponents(network);
  known.set(network, parts);
  return parts;
}
