// Roads two squares wide, laid on the map's own squares in the manner of the paper's workspace.
import type { Cell, Lane, Network } from "../../network/network.js";
import { squareOf, type AisleMap, type Strip } from "./aisles.js";

/** Nothing if a road is narrower, meets no other, meets one askew, or has two crossings too close for a lane. */
export function twoLaneRoads(map: AisleMap): Network | undefined {
  const cells: Cell[] = [];
  const rings = new Map<string, number[]>();
  const lanes: Lane[] = [];
  const add = (cell: Cell): number => cells.push(cell) - 1;
  const ringAt = (road: Strip, along: number): number[] => {
    const { x, y } = squareOf(road, along, 0);
    const ring =
      rings.get(`${x} ${y}`) ??
      [
        { x, y },
        { x, y: y + 1 },
        { x: x + 1, y: y + 1 },
        { x: x + 1, y },
      ].map(add);
    rings.set(`${x} ${y}`, ring);
    return ring;
  };

  for (const road of map.roads) {
    const crossed = map.crossed(road);
    const spans = (a: Strip, b: Strip): boolean => a.width === 2 && a.start <= b.at && b.at < a.end;
    if (
      crossed.length === 0 ||
      crossed.some(
        (other, i) => !spans(road, other) || !spans(other, road) || other.at - crossed[i - 1]?.at < 4,
      )
    )
      return undefined;
    // With y down, right-hand traffic goes east on a road's second row, and south on its first column.
    const row = (first: number, last: number, onward: boolean): number[] => {
      const squares = Array.from({ length: last - first + 1 }, (_, i) =>
        squareOf(road, first + i, Number(onward === road.level)),
      );
      return (onward ? squares : squares.reverse()).map(add);
    };
    const [onward, back] = road.level ? [2, 0] : [1, 3];
    const join = (from: number[], slot: number, chain: number[], to: number[], arm: number): void => {
      if (chain.length > 0) lanes.push({ from: from[slot], cells: chain, to: to[(arm + 1) % 4] });
    };
    crossed.forEach(({ at }, i) => {
      const ring = ringAt(road, at);
      if (i === 0)
        join(ring, back, [...row(road.start, at - 1, false), ...row(road.start, at - 1, true)], ring, back);
      const next = crossed.at(i + 1);
      if (!next)
        return join(
          ring,
          onward,
          [...row(at + 2, road.end, true), ...row(at + 2, road.end, false)],
          ring,
          onward,
        );
      const other = ringAt(road, next.at);
      join(ring, onward, row(at + 2, next.at - 1, true), other, back);
      join(other, back, row(at + 2, next.at - 1, false), ring, onward);
    });
  }
  return {
    cells,
    rings: [...rings.values()],
    lanes,
    docks: lanes.flatMap((lane) => lane.cells.map((cell) => ({ cell }))),
  };
}
