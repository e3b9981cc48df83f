import type { Graph } from "./graph.js";
import type { Notes } from "./notes.js";

/** The graph with a name of its own for each node that a job may name. */
export function named(graph: Graph, notes: Notes): Graph {
  const names = graph.nodes.map(({ name }) => name || undefined);
  for (const { names: own, nodes } of graph.stations) if (nodes.length === 1) names[nodes[0]] ??= own[0];
  const tooFew = names.filter((name) => name !== undefined).length < 2;
  if (tooFew)
    notes.add(
      "assumed",
      `every node is ${notes.purpose === "paved" ? "a dock, " : ""}called after its position, as fewer than two have names`,
    );

  const taken = new Set(names);
  const copies = new Map<string, number>();
  const nodes = graph.nodes.map((node, i) => {
    const wanted = names[i] ?? (tooFew ? `x${+node.x.toFixed(2)}y${+node.y.toFixed(2)}` : undefined);
    if (wanted === undefined) return { ...node, name: undefined };
    let copy = (copies.get(wanted) ?? 0) + 1;
    while (copy > 1 && taken.has(`${wanted} (${copy})`)) copy++;
    copies.set(wanted, copy);
    const name = copy > 1 ? `${wanted} (${copy})` : wanted;
    if (copy > 1)
      notes.add(
        "assumed",
        `the node at ${notes.label({ x: node.x, y: node.y })} is called ${name}, as its name is taken`,
        [node],
      );
    return { ...node, name };
  });
  return { ...graph, nodes };
}
