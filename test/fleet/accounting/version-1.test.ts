// The fixtures were written by the last release whose ledgers were of version 1, and the figures are those of its audit.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Journal } from "../../../fleet/storage/journal-file.js";
import { audit, desk, fileOf, fixture, HEADER, problems, textOf } from "./desk.js";

const moneyOf = ({ accounts }) => accounts.map(({ paid, rebate }) => [paid, rebate]);
const rings = fixture("ledger-two-owners-v1");
/** Up to the close of step 8, in which robot 1 pays 100 and both owners bid. */
const holding = rings.slice(0, rings.findIndex((line) => line.includes('"held":100')) + 1);
const RULE_1 = [{ version: 1, from: 1, to: null }];

test("a ledger of rings audits under the rule that wrote it", () => {
  const verdict = audit(rings);
  expect(verdict).toMatchObject({ ok: true, paid: 100, rebated: 100, held: 0, rules: RULE_1 });
  expect(moneyOf(verdict).join(" ")).toBe("100,50 0,50");
});

test("a ledger of a site as built audits under the rule that wrote it", () => {
  const verdict = audit(fixture("as-built-ledger-v1"));
  expect(verdict).toMatchObject({ ok: true, auctions: 6, paid: 1_020_155, held: 2, rules: RULE_1 });
  expect(moneyOf(verdict).join(" ")).toBe("0,340051 1020155,340051 0,340051");
});

test.each([
  ["held", holding, 9],
  ["in an open step", holding.slice(0, -1), 8],
])("money that is %s when the rule changes stays with the site", (_, old, from) => {
  const { lines, book } = desk([...old]);
  book("clock", { kind: "close", t: 20 });
  expect(lines.slice(0, old.length)).toEqual(old);
  expect(JSON.parse(lines[old.length])).toMatchObject({ kind: "rule", t: from, version: 2 });
  expect(audit(lines)).toMatchObject({ ok: true, paid: 100, rebated: 0, held: 100 });
  expect(audit(lines).rules).toEqual([
    { version: 1, from: 1, to: from - 1 },
    { version: 2, from, to: null },
  ]);
});

test("the rule changes once, at whichever byte of its line the accountant is killed", () => {
  const whole = textOf(desk([...holding]).lines);
  const start = textOf(holding).length;
  for (const cut of [start, start + 1, start + 40, whole.length - 2, whole.length - 1, whole.length]) {
    const [path, lines] = [fileOf(whole.slice(0, cut)), []];
    const journal = new Journal(path, HEADER, (line) => lines.push(line));
    const kept = lines.length;
    journal.append(desk(lines).lines.slice(kept));
    journal.close();
    expect(readFileSync(path, "utf8")).toBe(whole);
  }
});

test("a new ledger has the new rule from its first step, and no line for it", () => {
  expect(desk().lines).toEqual(['{"format":"sparcas-ledger","version":2,"mechanism":"sparcas"}']);
  expect(audit([HEADER]).rules).toEqual([{ version: 2, from: 1, to: null }]);
});

test("the audit finds a change of rule that is removed, moved or repeated, and a changed version", () => {
  const { lines, book } = desk([...holding]);
  book("clock", { kind: "close", t: 9 });
  const at = holding.length;
  const found = (changed) => problems(changed).join("\n");
  expect(found(lines.toSpliced(at, 1))).toMatch(/digest is wrong[^]*100 held, and the entries give 0/);
  expect(found(lines.with(at, lines[at].replace('"t":9', '"t":3')))).toContain("the first open step is 9");
  expect(found([...lines, lines[at]])).toContain("holds already");
  expect(found(rings.with(0, HEADER))).toMatch(/digest is wrong[^]*0 held, and the entries give 100/);
});
