// A dock lies beside one lane of a two-way road, so half its robots must first find a place to turn round.
import { addTo } from "../../math/lists.js";
import { lengthOf, partOf, pointAt } from "../graph/path.js";
import type { Chain, Outline, Paving } from "./chains.js";

/** In cells: a road longer than the first is cut into pieces no longer than the second. */
const [LONGEST, PIECE] = [18, 12];

/** Adds rings to long two-way roads, on each side of their docks. */
export function withTurningPlaces(outline: Outline, { nodes, cellSize, notes }: Paving): Outline {
  const junctions = [...outline.junctions];
  const chains = outline.chains.flatMap((chain): Chain[] => {
    const { path, stops, twoWay } = chain;
    const length = lengthOf(path);
    if (!twoWay || length <= LONGEST * cellSize) return [chain];
    const count = Math.ceil(length / (PIECE * cellSize));
    const pieceOf = (s: number): number => Math.min(count - 1, Math.floor((s * count) / length));
    // Every robot passes the dock at the tip of a dead end.
    const docks = (chain.to === undefined ? stops.slice(0, -1) : stops).filter(
      ({ node }) => nodes[node].name !== undefined,
    );
    const cuts = [...new Set([0, ...docks.flatMap(({ s }) => [pieceOf(s), pieceOf(s) + 1]), count])];
    const stopsAfter = new Map<number, Chain["stops"][number][]>();
    let last = 0;
    for (const stop of stops) {
      while (cuts[last + 1] <= pieceOf(stop.s)) last++;
      addTo(stopsAfter, last, stop);
    }
    let from = chain.from;
    return cuts.slice(1).map((cut, i) => {
      const [start, end] = [cuts[i], cut].map((piece) => (piece * length) / count);
      const ring = { ...pointAt(path, end), nodes: [] };
      if (cut < count)
        notes.add(
          "added",
          `a ring at ${notes.label(ring)}, where robots turn round for a dock on the other side`,
          [ring],
        );
      const to = cut < count ? junctions.push(ring) - 1 : chain.to;
      const own = (stopsAfter.get(i) ?? []).map(({ node, s }) => ({ node, s: s - start }));
      const piece = {
        from,
        to,
        twoWay,
        path: partOf(path, start, end).map((mark) => ({ ...mark, s: mark.s - start })),
        stops: own,
      };
      from = to as number;
      return piece;
    });
  });
  return { junctions, chains };
}
