// Where each node's dock goes. A dock can reach, and be reached from, all that its node could.
import { onward } from "../../math/geometry.js";
import { strongComponents } from "../../network/components.js";
import { lengthOf, pathThrough } from "../graph/path.js";
import { successors, type Chain, type Outline, type Paving } from "./chains.js";
import { armsOf } from "./junctions.js";
import type { Paved } from "./pave.js";

/** In cells: a dock beside a longer chain would send robots from the junction's other arms too far out of their way. */
const LONGEST_DETOUR = 15;

/** For each junction, the chains beside which a dock does what one on the junction itself would, the best first. */
function standIns(outline: Outline, { cellSize, version }: Paving): number[][] {
  const part = version === 1 ? strongComponents(successors(outline)) : undefined;
  const ends = outline.junctions.map(() => ({
    round: [] as number[],
    in: [] as number[],
    out: [] as number[],
  }));
  outline.chains.forEach(({ from, to: far, twoWay, path }, chain) => {
    const to = far ?? from;
    // On a one-way road to another junction a robot cannot turn back, and would drive a whole lap. Version 1 lets it.
    const leadsBack = part ? part[from] === part[to] : twoWay || from === to;
    if (leadsBack && lengthOf(path) <= LONGEST_DETOUR * cellSize)
      for (const end of new Set([from, to])) ends[end].round.push(chain);
    ends[from].out.push(chain);
    ends[to].in.push(chain);
    if (!twoWay || far === undefined) return;
    ends[to].out.push(chain);
    ends[from].in.push(chain);
  });
  const byLength = (a: number, b: number): number =>
    lengthOf(outline.chains[a].path) - lengthOf(outline.chains[b].path);
  // A lane that all of a junction's traffic takes costs no detour, and needs no way round.
  return ends.map((it) => [
    ...[it.in, it.out].filter(({ length }) => length === 1).flat(),
    ...it.round.sort(byLength),
  ]);
}

/** Adds a two-cell loop to each junction that needs a dock and has no fit lane to put it beside. */
export function withSidings(outline: Outline, paving: Paving): Outline {
  const { nodes, cellSize, notes } = paving;
  const arms = armsOf(outline, cellSize);
  const sidings = standIns(outline, paving).flatMap((chains, from): Chain[] => {
    const junction = outline.junctions[from];
    const named = junction.nodes.find((node) => nodes[node].name !== undefined);
    if (chains.length > 0 || named === undefined) return [];
    notes.add("added", `a loop of two cells at ${notes.label(nodes[named])}, for its dock`, [junction]);
    const gaps = arms[from].map(({ angle }, i, all) => ({
      angle,
      width: (all.at(i + 1)?.angle ?? all[0].angle + 2 * Math.PI) - angle,
    }));
    const widest = gaps.reduce((a, b) => (b.width > a.width ? b : a), { angle: 0, width: 0 });
    const tip = onward(junction, widest.angle + widest.width / 2, 1.7 * cellSize);
    return [{ from, twoWay: true, path: pathThrough([junction, tip]), stops: [] }];
  });
  return { ...outline, chains: [...outline.chains, ...sidings] };
}

/** The cell of each named node's dock. Docks share a cell only where no other is as near. */
export function dockSites(outline: Outline, paved: readonly Paved[], paving: Paving): Map<number, number> {
  const { nodes } = paving;
  const sites = new Map<number, number>();
  const uses = new Map<number, number>();
  const place = (node: number, cells: readonly number[]): void => {
    if (nodes[node].name === undefined) return;
    const cell = cells.reduce((a, b) => ((uses.get(b) ?? 0) < (uses.get(a) ?? 0) ? b : a));
    uses.set(cell, (uses.get(cell) ?? 0) + 1);
    sites.set(node, cell);
  };
  outline.chains.forEach(({ stops }, c) =>
    // From the far end, so that a dead end gets the last cell on the way out; then on alternate sides.
    stops
      .toReversed()
      .forEach(({ node, s }, i) =>
        place(node, i % 2 === 0 ? paved[c].cellsAt(s) : paved[c].cellsAt(s).reverse()),
      ),
  );
  standIns(outline, paving).forEach((chains, j) => {
    const cells = chains.flatMap((c) =>
      outline.chains[c].from === j ? paved[c].cellsAt(-Infinity).reverse() : paved[c].cellsAt(Infinity),
    );
    for (const node of outline.junctions[j].nodes) place(node, cells);
  });
  return sites;
}
