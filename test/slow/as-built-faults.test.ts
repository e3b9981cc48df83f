// Each case plants one fault in a copy of the built kernel, and asks that copy for its verdicts on passing orders.
import { afterAll, expect, test } from "vitest";
import { Scheduler } from "../../properties/proof/scheduler.js";
import { Solver } from "../../properties/proof/solver.js";
import { execute } from "../support/command.js";
import { mutant } from "../support/mutant.js";

const solver = new Solver({ workers: 1, timeout: 60 });
afterAll(() => solver.close());

async function verdicts(file, edit, runs) {
  const { load } = mutant(`kernel/${file}.js`, edit);
  const modules = ["proof/prover", "as-built/claims", "as-built/verdicts"];
  const { Prover, asBuiltClaims, AsBuiltVerdicts } = Object.assign(
    {},
    ...(await Promise.all(modules.map((name) => load(`properties/${name}.js`)))),
  );
  const check = { prover: new Prover(solver, new Scheduler()), contract: Promise.resolve(), seed: 1 };
  const judge = new AsBuiltVerdicts({ ...check, runs });
  return Promise.all(asBuiltClaims.map((claim) => judge.of(claim)));
}

const [COLLISION, DEADLOCK] = [0, 1];
const FAR = `${"next(arithmetic, ".repeat(40)}arithmetic.zero${")".repeat(40)}`;

test.for([
  [
    "a released stay may be put last",
    COLLISION,
    "both hold|in conflict",
    ["arithmetic.and(a.ends, b.isAhead)", "a.ends"],
  ],
  [
    "a released edge may be taken back",
    COLLISION,
    "leaves out",
    ["everyIndex(route.released,", "everyIndex(arithmetic.zero,"],
  ],
  [
    "a robot may pass one that never leaves",
    DEADLOCK,
    "nobody may",
    ["arithmetic.and(a.ends, b.isAhead)", "b.isAhead"],
  ],
  [
    "turns need not rise",
    DEADLOCK,
    "nobody may",
    ["above(arithmetic, to.turn, from.turn)", "arithmetic.truth(true)"],
  ],
])("%s: refuted by a short run", async ([, claim, words, edit]) => {
  const reports = await verdicts("passing-order", edit);
  expect(reports.map(({ verdict }) => verdict)).not.toContain("proved");
  const { explanation, order } = reports[claim].counterexample;
  expect(explanation).toMatch(new RegExp(words));
  expect(order.events.length).toBeLessThanOrEqual(8);
});

// No small run shows these.
test.for([
  [
    "a loop that stops after 40 legs",
    "passing-order",
    "an order stays valid",
    [
      "everyIndex(view.routeOf(robot).last,",
      `everyIndex(arithmetic.choose(arithmetic.atLeast(view.routeOf(robot).last, ${FAR}), ${FAR}, view.routeOf(robot).last),`,
    ],
  ],
  [
    "a branch that no unknown takes",
    "passing-order",
    "has no branch",
    ["const isKept =", "if (route.released > 1e6) return true;\nconst isKept ="],
  ],
  [
    "an operand that is missing, which as a term is at least itself",
    "passing-order",
    "expected operands",
    [
      "arithmetic.and(sameEdge,",
      `arithmetic.and(arithmetic.or(sameEdge, arithmetic.and(above(arithmetic, index, ${FAR}), above(arithmetic, was.last, was.last))),`,
    ],
  ],
  [
    "a count that grows with each call",
    "passing-order",
    "has no branch",
    ["const isFirst =", "globalThis.calls ??= 0;\nconst isFirst = ++globalThis.calls > 1e9 ||"],
  ],
  [
    "a table that stops after a million items",
    "mutable-order-table",
    "no number that could limit a list's length",
    ["fold(length,", "fold(Math.min(length, 1e6),"],
  ],
  [
    "a table that counts legs in 32 bits",
    "mutable-order-table",
    "nothing that rounds",
    ["copy[index] ??", "copy[index | 0] ??"],
  ],
  [
    "a table that stops after 256 items",
    "mutable-order-table",
    "heeds the last",
    ["fold(length,", 'fold(Math.min(length, Number("256")),'],
  ],
])("%s is never proved", async ([, file, words, edit]) => {
  const gap = { verdict: "undecided", scope: expect.stringContaining(words) };
  expect(await verdicts(file, edit)).toMatchObject([gap, gap]);
});

const EACH_ROBOT = "return test(tested.robot, tested.old);";
const onlyRobots = (condition) => [EACH_ROBOT, `return !(${condition}) || test(tested.robot, tested.old);`];
const FIRST_AND_LAST = onlyRobots("k === 0 || k === proposed.length - 1");
const SHORT_IDS = ["counts(stay.robot)", "counts(stay.robot | 0)"];

test.for([
  ["checks only the first and last robot", FIRST_AND_LAST, "each robot"],
  ["takes ids as 32-bit numbers", SHORT_IDS, "large ids"],
])("a table that %s is never proved, with sampling off", async ([, edit, words]) => {
  const gap = { verdict: "undecided", scope: expect.stringContaining(words) };
  expect(await verdicts("mutable-order-table", edit, 0)).toMatchObject([gap, gap]);
});

const onlyLegs = (condition) => [
  "every(last + 1, test)",
  `every(last + 1, (k) => !(${condition}) || test(k))`,
];
const onlyConflicts = (condition) => ["test(others[k])", `!(${condition}) || test(others[k])`];
const onlyStays = (condition) => [
  "if (counts(stay.robot) &&",
  `if (((k, length) => ${condition})(k / 5 - 1, list.length / 5) && counts(stay.robot) &&`,
];
const legsWith = (fields) => ["return leg;", `return { ...leg, ${fields} };`];

// The test above shows that a failed case stops a proof. These need no solver, and the check of the text does not help.
test.for([
  ["skips the middle robot", onlyRobots("k < 2 || 2 * k !== proposed.length"), "each robot"],
  ["checks only even robots", onlyRobots("k % 2 === 0"), "each robot"],
  ["skips one robot in 500", onlyRobots("k % 500 !== 499"), "each robot"],
  [
    "stores only the first and last robot",
    ["{ robot, route }) =>", "{ robot, route }, k) => (k && proposed[k + 1]) ||"],
    "each robot",
  ],
  [
    "undoes only the first and last robot",
    ["{ robot, stored }) =>", "{ robot, stored }, k) => (k && proposed[k + 1]) ||"],
    "each robot",
  ],
  ["skips the middle legs", onlyLegs("k < 4 || k > last - 4"), "each leg"],
  ["checks only even legs", onlyLegs("k % 2 === 0"), "each leg"],
  ["stores no stay on the ninth edge", ["visit(edge,", "index === 9 || visit(edge,"], "each leg"],
  ["stores no stay on the ninth place", ["visit(place,", "index === 9 || visit(place,"], "each leg"],
  ["skips the tenth stay", onlyStays("k !== 9"), "each stay"],
  ["skips the middle stays", onlyStays("k < 8 || k > length - 8"), "each stay"],
  ["checks only even stays", onlyStays("k % 2 === 0"), "each stay"],
  ["skips the middle conflicts", onlyConflicts("k < 4 || k > others.length - 4"), "each conflict"],
  ["checks only even conflicts", onlyConflicts("k % 2 === 0"), "each conflict"],
  [
    "drops the stays of an id that is equal in 32 bits",
    ["list[k] === robot", "(list[k] | 0) === (robot | 0)"],
    "large ids",
  ],
  [
    "drops the stays of an id that is equal as a float",
    ["list[k] === robot", "Math.fround(list[k]) === Math.fround(robot)"],
    "large ids",
  ],
  ["drops the sign of an id", ["counts(stay.robot)", "counts(Math.abs(stay.robot))"], "large ids"],
  [
    "removes the robot of a 32-bit id",
    ["this.store(robot, undefined)", "this.store(robot | 0, undefined)"],
    "large ids",
  ],
  ["keeps turns in 32 bits", legsWith("turn: turn | 0"), "large turns"],
  ["keeps turns as floats", legsWith("turn: Math.fround(turn)"), "large turns"],
  ["lists a stay's first turn in 32 bits", ["from: list[k++]", "from: list[k++] | 0"], "large turns"],
  [
    "lists a stay's last turn as a float",
    ["until: list[k++]", "until: Math.fround(list[k++])"],
    "large turns",
  ],
  ["keeps places in 32 bits", legsWith("place: place | 0"), "large resources"],
  ["keeps edges in 32 bits", legsWith("edge: leg.edge | 0"), "large resources"],
  [
    "looks up stays by 32 bits",
    ["this.stays[resource] ??", "this.stays[resource | 0] ??"],
    "large resources",
  ],
  [
    "looks up conflicts by 32 bits",
    ["conflicts[resource] ??", "conflicts[resource >>> 0] ??"],
    "large resources",
  ],
  ["lists conflicts as floats", ["test(others[k])", "test(Math.fround(others[k]))"], "large resources"],
])("a table that %s fails a fixed case", async ([, edit, words]) => {
  const { load } = mutant("kernel/mutable-order-table.js", edit);
  const { positionCases } = await load("properties/as-built/position-cases.js");
  const { numberCases } = await load("properties/as-built/number-cases.js");
  const { firstFailure } = await load("properties/as-built/check.js");
  const cases = [...positionCases, ...numberCases].filter(([sentence]) => sentence.includes(words));
  expect(await firstFailure(new Scheduler(), cases)).toContain(words);
});

test("the command prints the floor and each event of a counterexample", async () => {
  const { main } = mutant("kernel/passing-order.js", ["arithmetic.and(a.ends, b.isAhead)", "a.ends"]);
  const { code, stdout } = await execute(process.execPath, [
    main,
    "verify",
    "--sample-only",
    "--claim",
    "as-built-collision-free",
  ]);
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /Edges: .*\n\n {2}1\. The kernel accepts: robot \d at [A-G][^]*Robots \d and \d now /,
  );
});
