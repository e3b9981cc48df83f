// Each case plants one fault in a copy of the built kernel, and asks that copy for its verdicts on passing orders.
import { afterAll, expect, test } from "vitest";
import { Solver } from "../../properties/proof/solver.js";
import { execute } from "../support/command.js";
import { mutant } from "../support/mutant.js";

const solver = new Solver({ workers: 1, timeout: 60 });
afterAll(() => solver.close());

async function verdicts(file, ...edits) {
  const { load } = mutant(`kernel/${file}.js`, ...edits);
  const modules = ["proof/prover", "proof/scheduler", "as-built/claims", "as-built/verdicts"];
  const { Prover, Scheduler, asBuiltClaims, AsBuiltVerdicts } = Object.assign(
    {},
    ...(await Promise.all(modules.map((name) => load(`properties/${name}.js`)))),
  );
  const check = { prover: new Prover(solver, new Scheduler()), contract: Promise.resolve(), seed: 1 };
  const judge = new AsBuiltVerdicts(check);
  return Promise.all(asBuiltClaims.map((claim) => judge.of(claim)));
}

const [COLLISION, DEADLOCK] = [0, 1];
const FAR = `${"next(money, ".repeat(40)}money.zero${")".repeat(40)}`;

test.for([
  [
    "a released stay may be put last",
    COLLISION,
    "both hold|in conflict",
    ["money.and(a.ends, b.isAhead)", "a.ends"],
  ],
  [
    "a released edge may be taken back",
    COLLISION,
    "leaves out",
    ["everyIndex(route.released,", "everyIndex(money.zero,"],
  ],
  [
    "a robot may pass one that never leaves",
    DEADLOCK,
    "nobody may",
    ["money.and(a.ends, b.isAhead)", "b.isAhead"],
  ],
  ["turns need not rise", DEADLOCK, "nobody may", ["above(money, to.turn, from.turn)", "money.truth(true)"]],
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
      "everyIndex(traffic.routeOf(robot).last,",
      `everyIndex(money.choose(money.atLeast(traffic.routeOf(robot).last, ${FAR}), ${FAR}, traffic.routeOf(robot).last),`,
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
      "money.and(sameEdge,",
      `money.and(money.or(sameEdge, money.and(above(money, index, ${FAR}), above(money, was.last, was.last))),`,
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
    "order-table",
    "no number but 0 and 1",
    ["fold(length,", "fold(Math.min(length, 1e6),"],
  ],
  [
    "a table that stops after 256 items",
    "order-table",
    "heeds the last",
    ["fold(length,", 'fold(Math.min(length, Number("256")),'],
  ],
])("%s is never proved", async ([, file, words, edit]) => {
  const gap = { verdict: "undecided", scope: expect.stringContaining(words) };
  expect(await verdicts(file, edit)).toMatchObject([gap, gap]);
});

test("the command prints the floor and each event of a counterexample", async () => {
  const { main } = mutant("kernel/passing-order.js", ["money.and(a.ends, b.isAhead)", "a.ends"]);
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
