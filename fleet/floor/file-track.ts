// What a paved floor keeps of the file that it was made from, and what it does not.
import type { Graph } from "../../models/layouts/graph/graph.js";
import { withoutRemark, type Note } from "../../models/layouts/graph/notes.js";
import { distanceToEdge, type Point } from "../../models/math/geometry.js";
import type { Spot } from "./floor.js";
import type { Roster } from "./roster.js";

/** The maps of a file's nodes, the commonest first. */
export function mapIdsOf({ nodes }: Graph): string[] {
  const counts = new Map<string, number>();
  for (const { mapId } of nodes) if (mapId) counts.set(mapId, (counts.get(mapId) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a).map(([mapId]) => mapId);
}

/** The node of the vehicles' routes that is furthest from every edge of the file. */
function furthestOff({ nodes, edges }: Graph, spots: readonly Spot[]): { spot: Spot; metres: number } {
  const pieces = edges.flatMap(({ from, to, bends = [] }) =>
    [nodes[from], ...bends].map((start, i): [Point, Point] => [start, bends[i] ?? nodes[to]]),
  );
  let [furthest, near] = [{ spot: spots[0], metres: 0 }, 0];
  for (const spot of spots) {
    // The piece that is near one node of a route is most often near the next, so the search starts there.
    let metres = Infinity;
    for (let i = 0, first = near; i < pieces.length && metres > furthest.metres; i++) {
      const piece = (first + i) % pieces.length;
      const gap = distanceToEdge(spot, ...pieces[piece]);
      if (gap < metres) [metres, near] = [gap, piece];
    }
    if (metres > furthest.metres) furthest = { spot, metres };
  }
  return furthest;
}

/** The notes are those of the paved reading, in which every limit that is not modelled has its own. */
export function pavingWarning(graph: Graph, notes: readonly Note[], { vehicles }: Roster): string {
  const { spot, metres } = furthestOff(graph, [...new Set(vehicles.flatMap(({ path }) => path))]);
  const dropped = [
    ...(graph.edges.some(({ bends }) => bends?.length) ? ["trajectory"] : []),
    ...notes.flatMap((note) =>
      note.kind === "not modelled" ? withoutRemark(note).replace(/^[^"]*\(([^"]+)\): \d+$/, "$1") : [],
    ),
  ];
  return [
    `a paved layout is for free-navigating vehicles only: its nodes are invented, and lie up to ${metres.toFixed(2)} m from the file's edges (${spot.nodeId})`,
    ...(dropped.length > 0 ? [`its orders drop the file's ${[...new Set(dropped)].join(", ")}`] : []),
    "--as-built keeps to the file's own track",
  ].join("; ");
}
