// The names by which a jobs file calls the docks. Each leads to one dock.
import { addTo, few } from "../../math/lists.js";
import type { Dock } from "../../network/network.js";
import type { Graph } from "../graph/graph.js";
import type { Notes } from "../graph/notes.js";

/** The docks by node, with the stations' names as aliases. A station takes a node that `isFavoured`, if it has one. */
export function docksOf(
  { nodes, stations }: Graph,
  sites: ReadonlyMap<number, number>,
  isFavoured: (cell: number) => boolean,
  notes: Notes,
): Map<number, Dock> {
  const claims = new Map<string, number[]>();
  for (const { names, nodes: served } of stations) {
    const node = served.find((it) => isFavoured(sites.get(it) as number)) ?? served[0];
    if (served.length > 1)
      notes.add(
        "assumed",
        `${names[0]} is served at ${nodes[node].name}, one of its ${served.length} nodes`,
        [nodes[node]],
      );
    for (const name of names) if (name !== "") addTo(claims, name, node);
  }
  const own = new Map(nodes.map(({ name }, node) => [name, node]));
  const aliases = new Map<number, string[]>();
  for (const [name, list] of claims) {
    const claimants = [...new Set([own.get(name) ?? list[0], ...list])];
    const all = few(claimants.map((node) => notes.label(nodes[node])));
    if (claimants.length === 1 && !own.has(name)) addTo(aliases, claimants[0], name);
    else if (claimants.length > 1 && own.has(name))
      notes.add("assumed", `${name} means the node of that name, though it stands for all of ${all}`);
    else if (claimants.length > 1) {
      notes.add("left out", `the name ${name}, which stands for several docks: ${all}`);
      notes.absent.set(name, `it stands for several: ${all}`);
    }
  }
  const order = [...sites.keys()].sort((a, b) => a - b);
  const byCell = new Map<number | undefined, string[]>();
  for (const node of order) addTo(byCell, sites.get(node), notes.label(nodes[node]));
  const shared = [...byCell.values()].filter(({ length }) => length > 1).map((names) => `(${few(names, 4)})`);
  if (shared.length > 0) notes.add("merged", `docks that share a cell: ${few(shared, 4)}`);
  return new Map(
    order.map((node) => {
      const others = aliases.get(node)?.sort();
      return [
        node,
        { cell: sites.get(node) as number, name: nodes[node].name, ...(others && { aliases: others }) },
      ];
    }),
  );
}
