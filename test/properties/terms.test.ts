// The proofs trust the term builder and its printer. Here Z3 reads their text, and must agree with integers.
import fc from "fast-check";
import { expect, test } from "vitest";
import { all, equal, integers } from "../../kernel/index.js";
import { Prover } from "../../properties/proof/prover.js";
import { Scheduler } from "../../properties/proof/scheduler.js";
import { queryOf } from "../../properties/proof/smtlib.js";
import { terms } from "../../properties/proof/terms.js";
import { withSolver } from "../support/solver.js";

const { number } = fc.letrec((tie) => ({
  number: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      fc.tuple(fc.constant("unknown"), fc.nat(2)),
      fc.tuple(fc.constant("whole"), fc.integer({ min: -1, max: 2 })),
    ),
    fc.tuple(fc.constantFrom("add", "subtract"), tie("number"), tie("number")),
    fc.tuple(fc.constantFrom("add", "subtract", "times", "divide"), tie("number"), tie("number")),
    fc.tuple(fc.constant("choose"), tie("truth"), tie("number"), tie("number")),
  ),
  truth: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(fc.constant("truth"), fc.boolean()),
    fc.tuple(fc.constant("atLeast"), tie("number"), tie("number")),
    fc.tuple(fc.constant("not"), tie("truth")),
    fc.tuple(fc.constantFrom("and", "or"), tie("truth"), tie("truth")),
  ),
}));

const compute = (arithmetic, unknowns, [op, ...args]) =>
  op === "unknown"
    ? unknowns[args[0]]
    : arithmetic[op](...args.map((arg) => (Array.isArray(arg) ? compute(arithmetic, unknowns, arg) : arg)));

const options = { workers: 1, timeout: 60 };

test("a term means to Z3 what the same operations give on integers", () =>
  withSolver(options, (solver) =>
    fc.assert(
      fc.asyncProperty(
        number,
        fc.array(fc.integer({ min: -7, max: 7 }), { minLength: 3, maxLength: 3 }),
        async (tree, values) => {
          const { arithmetic, integer } = terms();
          const unknowns = values.map((value, i) => integer("x", i, { min: value, max: value }));
          const gives = async (value) =>
            (
              await solver.check(
                queryOf(equal(arithmetic, compute(arithmetic, unknowns, tree), arithmetic.whole(value)))
                  .negation,
              )
            ).status;
          const expected = compute(integers, values, tree);
          expect([await gives(expected), await gives(expected + 1)]).toEqual(["unsat", "sat"]);
        },
      ),
      { numRuns: 250 },
    ),
  ));

test("the builder's identities hold", () => {
  const { arithmetic, integer } = terms();
  const [a, b] = [integer("x", 0), integer("x", 1)];
  const p = arithmetic.atLeast(a, b);
  expect(arithmetic.subtract(arithmetic.add(a, b), b)).toBe(a);
  expect(arithmetic.subtract(arithmetic.add(a, b), a)).toBe(b);
  expect(arithmetic.and(p, arithmetic.not(p))).toBe(arithmetic.truth(false));
  expect(arithmetic.or(arithmetic.not(p), p)).toBe(arithmetic.truth(true));
});

test("renamed statements share their text, and different ones do not", () => {
  const { arithmetic, integer } = terms();
  const [a, b, c] = [0, 1, 2].map((i) => integer("bid", i));
  const text = (x, y, z) =>
    queryOf(arithmetic.atLeast(arithmetic.add(x, y), arithmetic.subtract(z, x))).negation;
  expect(text(a, b, c)).toBe(text(c, a, b));
  expect(text(a, b, c)).not.toBe(text(a, b, b));
});

test("contradictory assumptions and a broken query prove nothing", () =>
  withSolver(options, async (solver) => {
    const { arithmetic, integer } = terms();
    const prover = new Prover(solver, new Scheduler());
    const nothing = integer("x", 0, { min: 1, max: 0 });
    expect(await prover.prove("vacuous", arithmetic.atLeast(nothing, arithmetic.whole(5)))).toEqual({
      status: "unknown",
      reason: "its assumptions contradict each other",
    });
    expect((await solver.check("(assert false) (assert (undeclared 1))")).status).toBe("unknown");
  }));

test("a time-out proves nothing, and the next query is still answered", () =>
  withSolver({ workers: 1, timeout: 2 }, async (solver) => {
    const { arithmetic, integer } = terms();
    const prover = new Prover(solver, new Scheduler());
    const [a, b, c] = [1, 2, 3].map((i) => integer("x", i, { min: 1 }));
    const cube = (x) => arithmetic.times(x, arithmetic.times(x, x));
    const fermat = arithmetic.not(equal(arithmetic, arithmetic.add(cube(a), cube(b)), cube(c)));
    const [hard, easy] = await Promise.all([
      prover.prove("hard", fermat),
      prover.prove("easy", all(arithmetic, [arithmetic.atLeast(a, arithmetic.zero)])),
    ]);
    expect([hard.status, easy.status]).toEqual(["unknown", "unsat"]);
  }));

test("an answer that came while the caller was busy is no time-out", () =>
  withSolver({ workers: 1, timeout: 2 }, async (solver) => {
    await solver.check("(assert true)");
    await new Promise((resolve) => setImmediate(resolve));
    const answer = solver.check("(assert false)");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2100);
    expect((await answer).status).toBe("unsat");
  }));
