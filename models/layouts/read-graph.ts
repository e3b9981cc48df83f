// A site's file as its own graph, with nothing paved.
import { InputError, within } from "../io/input-error.js";
import { distance } from "../math/geometry.js";
import type { Choice } from "./formats/choice.js";
import { readContent } from "./formats/detect.js";
import { squaresGraph, type GridMap } from "./formats/grid-map.js";
import type { Graph } from "./graph/graph.js";
import { named } from "./graph/node-names.js";
import type { Cut, Note, Notes } from "./graph/notes.js";
import { lengthOf, pathOf } from "./graph/path.js";
import { renumbered, usedPart } from "./graph/prune.js";

export interface GraphOptions extends Choice {
  /** Whether real vehicles will drive it. The notes then leave out what an order can carry. */
  readonly driven?: boolean;
}

/** A site as it is built. */
export interface SiteGraph {
  /** The file's format, in words. */
  readonly format: string;
  /** In the file's order. Every node has an edge and an id of its own, every edge has an id, and no two nodes share a name. */
  readonly graph: Graph;
  readonly notes: readonly Note[];
  /** For each name in the file that no node has, the reason. */
  readonly absent: ReadonlyMap<string, string>;
  readonly cuts?: readonly Cut[];
  /** -1 if the file's y points down. The graph's always points up. */
  readonly up: 1 | -1;
  readonly map?: GridMap;
}

/** In metres: a curve's first and last points repeat its nodes. */
const SAME_POINT = 0.001;

function completed(source: Graph, notes: Notes): Graph {
  const { edges, order } = usedPart(source, Infinity, notes);
  const graph = named(
    renumbered(
      { ...source, edges },
      order.sort((a, b) => a - b),
      notes,
    ),
    notes,
  );
  const nodes = graph.nodes.map((node) => ({ ...node, id: node.id ?? node.name }));
  return {
    ...graph,
    nodes,
    edges: graph.edges.map((edge) => {
      const ends = [nodes[edge.from], nodes[edge.to]];
      const bends = edge.bends?.filter(
        (bend, i, all) =>
          (i > 0 || distance(bend, ends[0]) > SAME_POINT) &&
          (i < all.length - 1 || distance(bend, ends[1]) > SAME_POINT),
      );
      // A length that cannot be true, such as openTCS's default of 1 mm, must not reach a vehicle.
      const isShort =
        edge.length !== undefined && edge.length < 0.99 * lengthOf(pathOf(graph, { ...edge, length: 0 }));
      return {
        ...edge,
        id: edge.id ?? `${ends[0].id}-${ends[1].id}`,
        ...(bends && { bends }),
        ...(isShort && { length: undefined }),
      };
    }),
  };
}

/**
 * Reads a file of any format that `parseLayout` takes, but for a paved network.
 * @param source The file's name, for messages.
 * @throws InputError that names the place and the cause.
 */
export const readGraph = (text: string, source = "layout", options: GraphOptions = {}): SiteGraph =>
  within(source, () => {
    const content = readContent(text, options, options.driven ? "driven" : "as built");
    const { format, notes } = content;
    if ("network" in content)
      throw new InputError(`it is ${format}, which is paved already; give --as-built the site's own file`);
    const graph = completed("map" in content ? squaresGraph(content.map) : content.graph, notes);
    const { list, absent, cuts, up } = notes;
    return { format, graph, notes: list, absent, cuts, up, ...("map" in content && { map: content.map }) };
  });
