// Small sites as built, and runs on them that the trace checker has judged.
import { expect } from "vitest";
import { parseFloor, simulateAsBuilt } from "../../../../models/index.js";
import { checkTrace } from "../../../../properties/index.js";

/** An Open-RMF nav graph. Nodes are [x, y, further keys] by name, and tracks such as "a-b" or "a>b", alone or with keys. */
export function nav(nodes, tracks) {
  const names = Object.keys(nodes);
  const vertices = Object.entries(nodes).map(([name, [x, y, keys]]) => [x, y, { name, ...keys }]);
  const lanes = tracks.flatMap((track) => {
    const [text, keys = {}] = [track].flat();
    const [from, to] = text.split(/[->]/).map((name) => names.indexOf(name));
    return [[from, to, keys], ...(text.includes("-") ? [[to, from, keys]] : [])];
  });
  return JSON.stringify({ building_name: "test", levels: { L1: { vertices, lanes } } });
}

export const LINE = nav({ west: [0, 0], east: [20, 0] }, ["west-east"]);
export const BAY = nav({ west: [0, 0], j: [30, 0], east: [60, 0], bay: [30, -2] }, [
  "west-j",
  "j-east",
  "j-bay",
]);
export const DETOUR = nav(
  { s: [-8, 0], s2: [0, -4], A: [0, 0], B: [20, 0], t: [28, 0], t2: [20, -4], C: [0, 6], D: [20, 6] },
  ["s-A", "s2-A", "A-B", "B-t", "B-t2", "A-C", "C-D", "D-B"],
);
export const CROSS = nav({ mid: [0, 0], west: [-10, 0], east: [10, 0], north: [0, 10], south: [0, -10] }, [
  "west-mid",
  "east-mid",
  "north-mid",
  "south-mid",
]);
export const FUNNEL = nav({ a: [0, 3], b: [0, -3], j: [3, 0], near: [6, 0], far: [9, 0] }, [
  "a>j",
  "b>j",
  "j>near",
  "near>far",
]);
export const TWO_BAYS = nav({ west: [0, 0], j: [3, 0], k: [8, 0], east: [11, 0], a: [3, -3], b: [8, -3] }, [
  "west-j",
  "j-k",
  "k-east",
  "j-a",
  "k-b",
]);
export const SWAP = "from,to\nwest,east\neast,west";

/** `close` is a list of [from, to, at, steps]. `cellsOf` gives a robot's cell at each step. */
export function runOn(text, jobs, { read, close = [], ...settings } = {}) {
  const { floor, placeOf, parseJobs } = parseFloor(text, "site", read);
  const closures = close.map(([from, to, at, steps]) => ({
    from: placeOf(from),
    to: placeOf(to),
    at,
    steps,
  }));
  const lines = [];
  const keep = (line) => lines.push(JSON.parse(JSON.stringify(line)));
  const { summary } = simulateAsBuilt({
    floor,
    jobs: jobs && parseJobs(jobs),
    closures,
    ...settings,
    onHeader: keep,
    onStep: keep,
  });
  const [header, ...steps] = lines;
  const verdict = checkTrace(lines);
  expect(verdict.violations.map(({ rule }) => rule)).toEqual(summary.gridlock ? ["deadlock"] : []);
  expect(verdict.arrived).toBe(summary.arrived);
  expect(summary.rebated + summary.held).toBe(summary.paid);
  return {
    summary,
    header,
    steps,
    cellsOf: (id) => steps.map(({ at }) => header.cells[at[id]]),
    doneAt: (id) => steps.filter(({ done }) => done.includes(id)).map(({ t }) => t),
  };
}
