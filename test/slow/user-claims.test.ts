import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { loadClaims } from "../../cli/verify/claims-file.js";
import { sparcas } from "../../kernel/index.js";
import { verify } from "../../properties/index.js";
import { scratch } from "../support/command.js";

/** Each claim is on a line of its own, and the first on line 3. */
const CLAIMS = {
  folded: ["robot", "implies(m, m.and(go, m.not(s.run(s.values).go[0])), no)"],
  spelled: ["robot", "m.or(no, m.not(above(m, pays, s.values[0])))"],
  denied: ["robot", "m.not(m.and(above(m, pays, s.values[0]), m.not(no)))"],
  nested: ["robot", "all(m, [implies(m, go, go), implies(m, go, implies(m, m.not(go), no))])"],
  books: ["books", "implies(m, above(m, t.excluded, t.books.fleet), no)"],
  moves: ["moves", "implies(m, m.not(s.isSafe(s.outcome.go)), no)"],
  rare: ["robot", "implies(m, equal(m, pays, m.whole(7 ** 9)), go)"],
  conclusion: ["robot", "implies(m, go, m.not(no))"],
  comparison: ["robot", "m.or(above(m, m.whole(1), m.zero), no)"],
  loop: ["moves", "all(m, s.bids.map((bid) => implies(m, above(m, bid, s.bids[0]), above(m, bid, m.zero))))"],
  "own-id": ["robot", "m.atLeast(s.ids[0], m.zero)"],
  "rare-id": ["robot", "m.not(equal(m, s.ids[0], m.whole(7 ** 9)))"],
  "distinct-ids": ["moves", "all(m, s.ids.slice(1).map((id) => m.not(equal(m, id, s.ids[0]))))"],
  "few-rivals": ["robot", "m.truth(s.rivals.length < 5)"],
  "caught-rivals": ["robot", "{ try { return m.truth(s.rivals.length < 5); } catch { return m.not(no); } }"],
  "all-rivals": ["robot", "m.atLeast(sum(m, s.rivals), pays)"],
  "first-rival": ["robot", "m.atLeast(s.rivals[0] ?? m.zero, pays)"],
  "few-sets": ["moves", "{ let n = 0; s.everyFeasible(() => m.truth(++n > 0)); return m.truth(n < 3); }"],
};

let reports;
beforeAll(async () => {
  const lines = Object.entries(CLAIMS).map(([name, [about, body]]) => {
    const money = about === "books" ? "s" : "s.money";
    const result = about === "robot" ? "const { go: [go], pays } = s.run(s.values);" : "";
    return `{ name: "${name}", sentence: "", about: "${about}", holds(s, t) { const m = ${money}, no = m.truth(false); ${result} return (() => ${body})(); } },`;
  });
  const text = `import { above, all, equal, implies, sum } from "sparcas/kernel";\nexport default [\n${lines.join("\n")}\n];`;
  const claims = await loadClaims(join(scratch({ "claims.ts": text }), "claims.ts"), {});
  const report = await verify(sparcas, { claims, slots: [3], samples: 0, workers: 1 });
  reports = Object.fromEntries(report.claims.map((it) => [it.name, it]));
}, 300_000);

test.each(["folded", "spelled", "denied", "nested", "books", "moves"])(
  "the claim %s is told that a condition can never hold, and on which line",
  (name) => {
    const line = 3 + Object.keys(CLAIMS).indexOf(name);
    const words = name === "nested" ? "it has a condition that" : "its condition";
    expect(reports[name].verdict).toBe("proved");
    expect(reports[name].scope).toMatch(
      new RegExp(`; ${words} can never hold in this scope \\(.*claims\\.ts, line ${line}\\)$`),
    );
  },
);

test.each(["rare", "conclusion", "comparison", "loop"])("the claim %s is proved with no remark", (name) => {
  expect(reports[name].verdict).toBe("proved");
  expect(reports[name].scope).not.toContain("condition");
});

test("ids are any distinct whole numbers", () => {
  expect(reports["own-id"].covers).toEqual({ slots: "any" });
  expect(reports["distinct-ids"].covers).toEqual({ slots: [3] });
  expect(reports["rare-id"].counterexample.robots).toEqual([7 ** 9]);
});

test.each(["few-rivals", "caught-rivals", "all-rivals"])(
  "%s is proved only for the listed shapes",
  (name) => {
    expect(reports[name].covers).toEqual({ slots: [3] });
  },
);

test("a counterexample lists the rivals for a claim that reads them", () => {
  expect(reports["first-rival"].counterexample.explanation).toMatch(/rivals \[0, 1\]/);
});

test("a claim that counts the feasible sets is recorded for each count", () => {
  expect(reports["few-sets"].verdict).toBe("refuted");
});
