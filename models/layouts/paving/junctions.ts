// The compiler's third stage: junctions that are too close become one, and those with too many arms several.
import { MIN_SLOTS } from "../../../kernel/index.js";
import { bearing, centreOf, cornersOf, distance, onward, type Point } from "../../math/geometry.js";
import { addTo, few } from "../../math/lists.js";
import { strongComponents } from "../../network/components.js";
import { lengthOf, pathThrough, pointAt } from "../graph/path.js";
import { successors, type Chain, type Junction, type Outline, type Paving } from "./chains.js";

/** An auction's work grows threefold with each slot, and a conforming program need not go beyond this. */
const MOST_ARMS = 8;
/** In cells: junctions further apart than this are never one ring, however short each link between them. */
const WIDEST = 4;

/** In cells: from a ring's centre to the line between two neighbouring slots, where a lane starts. */
export const reachOf = (arms: number): number => 0.5 / Math.tan(Math.PI / Math.max(MIN_SLOTS, arms));

/** The cells that fit between two rings. All lengths are in cells. */
export const cellsBetween = (length: number, reaches: number): number => Math.round(length - reaches) - 1;

/** One end of a chain, at a junction. */
export interface Arm {
  readonly chain: number;
  readonly end: "from" | "to";
  /** Where the chain is, a little way out. */
  readonly towards: Point;
  readonly angle: number;
}

/** Each junction's arms, anticlockwise. */
export function armsOf({ junctions, chains }: Outline, cellSize: number): Arm[][] {
  const arms = junctions.map((): Arm[] => []);
  chains.forEach(({ from, to, path }, chain) => {
    const out = Math.min(2 * cellSize, lengthOf(path) / (to === undefined ? 1 : 2));
    const add = (junction: number, end: Arm["end"], towards: Point): void =>
      void arms[junction].push({ chain, end, towards, angle: bearing(junctions[junction], towards) });
    add(from, "from", pointAt(path, out));
    if (to !== undefined) add(to, "to", pointAt(path, lengthOf(path) - out));
  });
  return arms.map((own) => own.sort((a, b) => a.angle - b.angle));
}

/** Merges the ends of each chain that is too short for a lane, unless that would open a way where there was none. */
export function merged(outline: Outline, { nodes, cellSize, notes }: Paving): Outline {
  const { junctions, chains } = outline;
  const part = strongComponents(successors(outline));
  const own = armsOf(outline, cellSize).map(({ length }) => length);
  const groupOf = junctions.map((junction, j) => ({
    members: [j],
    arms: own[j],
    nodes: [...junction.nodes],
    oneWay: false,
  }));
  const inside = new Set<Chain>();
  for (const chain of chains.toSorted((a, b) => lengthOf(a.path) - lengthOf(b.path))) {
    const { from, to, path, stops, twoWay } = chain;
    if (to === undefined || to === from || part[from] !== part[to]) continue;
    if (cellsBetween(lengthOf(path) / cellSize, reachOf(own[from]) + reachOf(own[to])) >= 2) continue;
    const [group, other] = [groupOf[from], groupOf[to]];
    if (group !== other) {
      const members = [...group.members, ...other.members];
      const [low, high] = cornersOf(members.map((j) => junctions[j]));
      if (
        group.arms + other.arms - 2 > MOST_ARMS ||
        members.length > 4 * MOST_ARMS ||
        distance(low, high) > WIDEST * cellSize
      )
        continue;
      Object.assign(group, {
        members,
        arms: group.arms + other.arms,
        nodes: group.nodes.concat(other.nodes),
        oneWay: group.oneWay || other.oneWay,
      });
      for (const j of other.members) groupOf[j] = group;
    }
    group.arms -= 2;
    group.oneWay ||= !twoWay;
    for (const { node } of stops) group.nodes.push(node);
    inside.add(chain);
  }

  const indexOf = new Map([...new Set(groupOf)].map((group, i) => [group, i]));
  const rings = [...indexOf.keys()].map((group): Junction => {
    const members = group.members.map((j) => junctions[j]);
    const names = few(members.map((it) => notes.label(nodes[it.nodes[0]])));
    const rule = group.oneWay ? "; a one-way edge between them no longer binds" : "";
    if (members.length > 1) notes.add("merged", `the junctions ${names} are one ring${rule}`, members);
    return { ...centreOf(members), nodes: group.nodes };
  });
  const ringOf = (j: number): number => indexOf.get(groupOf[j]) as number;
  return {
    junctions: rings,
    chains: chains
      .filter((chain) => !inside.has(chain))
      .map((chain) => ({
        ...chain,
        from: ringOf(chain.from),
        to: chain.to === undefined ? undefined : ringOf(chain.to),
      })),
  };
}

/** Moves neighbouring arms of a crowded junction to rings of their own, each joined to it by a short two-way road. */
export function split(outline: Outline, { nodes, cellSize, notes }: Paving): Outline {
  const junctions = [...outline.junctions];
  const chains = [...outline.chains];
  armsOf(outline, cellSize).forEach((own, j) => {
    if (own.length <= MOST_ARMS) return;
    const hub = junctions[j];
    const before = junctions.length;
    let arms: Omit<Arm, "angle">[] = own;
    while (arms.length > MOST_ARMS) {
      const size = Math.min(MOST_ARMS - 1, Math.ceil(arms.length / 4));
      const groups = new Map<number, typeof arms>();
      arms.forEach((arm, i) => addTo(groups, Math.floor(i / size), arm));
      arms = [...groups.values()].map((group) => {
        if (group.length === 1) return group[0];
        const place = onward(
          hub,
          bearing(hub, centreOf(group.map(({ towards }) => towards))),
          WIDEST * cellSize,
        );
        const ring = junctions.push({ ...place, nodes: [] }) - 1;
        for (const { chain, end } of group) chains[chain] = { ...chains[chain], [end]: ring };
        const chain =
          chains.push({ from: j, to: ring, twoWay: true, path: pathThrough([hub, place]), stops: [] }) - 1;
        return { chain, end: "from", towards: place };
      });
    }
    notes.add(
      "split",
      `the junction ${notes.label(nodes[hub.nodes[0]])} has ${own.length} arms, so it is ${junctions.length - before + 1} rings joined by short roads`,
      [hub],
    );
  });
  return { junctions, chains };
}
