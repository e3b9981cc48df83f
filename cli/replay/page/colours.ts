import type { RecordedRobot } from "../recording.js";

/** The colours that are hard to tell from the heat map's come last. */
const PALETTE = [
  "#1f6fe0",
  "#0a9a6c",
  "#b93cb0",
  "#e07b00",
  "#16a9c9",
  "#53309e",
  "#7d8f00",
  "#8c5632",
  "#ee6f9c",
];
const OTHERS = "#6b7686";
const CLASSES = ["regular", "economy", "premium"].map((name, i) => ({ name, colour: PALETTE[i] }));

export const GROUND = "#f7f8fa";
export const INK = "#1c2430";
export const ALARM = "#d11a2a";
export const GOLD = "#ffd666";
export const HEAT = ["#fdf0c2", "#fde29a", "#fdcb6e", "#fcab52", "#f78842", "#ec6237", "#d23c30", "#a31d2b"];

export const heatColour = (steps: number, most: number): string | undefined =>
  HEAT[Math.ceil(Math.min(1, steps / most) * HEAT.length) - 1];

export type ColourBy = "kind" | "owner";

export interface Colouring {
  colourOf(id: number): string;
  readonly legend: readonly { name: string; colour: string; robots: number }[];
}

/** The largest groups get a colour each, and the rest share grey. A class has the same colour in every run. */
export function colouring(robots: readonly RecordedRobot[], by: ColourBy): Colouring {
  const sizes = new Map<string | undefined, number>();
  for (const robot of robots) sizes.set(robot[by], (sizes.get(robot[by]) ?? 0) + 1);
  const fixed = by === "kind" ? CLASSES.filter(({ name }) => sizes.has(name)) : [];
  const free = PALETTE.filter((colour) => !fixed.some((it) => it.colour === colour));
  const unplaced = [...sizes.keys()]
    .filter((name) => name !== undefined)
    .filter((name) => !fixed.some((it) => it.name === name))
    .sort((a, b) => (sizes.get(b) ?? 0) - (sizes.get(a) ?? 0));
  const groups = [...fixed, ...unplaced.slice(0, free.length).map((name, i) => ({ name, colour: free[i] }))];

  const legend = groups.map((group) => ({ ...group, robots: sizes.get(group.name) ?? 0 }));
  const rest = legend.reduce((left, group) => left - group.robots, robots.length);
  if (rest > 0)
    legend.push({
      name: unplaced.length > free.length ? "all others" : "no owner",
      colour: OTHERS,
      robots: rest,
    });
  const byName = new Map<string | undefined, string>(groups.map(({ name, colour }) => [name, colour]));
  const byId = new Map(robots.map((robot) => [robot.id, byName.get(robot[by])]));
  return { colourOf: (id) => byId.get(id) ?? OTHERS, legend };
}
