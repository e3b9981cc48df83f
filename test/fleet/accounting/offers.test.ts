import { describe, expect, test } from "vitest";
import { loadRule } from "../../../models/mechanism-by-name.js";
import { MAX_MESSAGE } from "../../../fleet/mqtt/link.js";
import { MAX_OWNER } from "../../../fleet/mqtt/wire.js";
import { LedgerQueue } from "../../../fleet/vda5050/as-built/ledger-queue.js";
import { MAX_COST, MAX_OPTIONS, MAX_SAVED } from "../../../kernel/contest.js";
import { MAX_BID } from "../../../kernel/index.js";
import { audit, CHAINS, contest, desk, joining, ledgerOf, problems } from "./desk.js";

const joins = joining("A", "B", "C", "D", "D");
const close = { kind: "close", t: 2 };
const trade = contest(CHAINS);
const moneyOf = (lines, options) => audit(lines, options).accounts.map(({ paid, rebate }) => rebate - paid);

function changed(change, entry = trade) {
  const copy = structuredClone(entry);
  change(copy);
  return copy;
}

describe("an entry of", () => {
  test("trade pays those who yield, and nobody else", () => {
    const lines = ledgerOf(...joins, trade, close);
    expect(audit(lines)).toMatchObject({ ok: true, paid: 50, rebated: 50, held: 0 });
    expect(moneyOf(lines)).toEqual([-50, 30, 20, 0, 0]);
  });

  test("auction pays the outsiders to the last unit, and without any the site keeps it", () => {
    const auction = contest({ ...CHAINS, rule: "auction" });
    expect(moneyOf(ledgerOf(...joins, auction, close))).toEqual([-29, 0, 0, 15, 14]);
    const lines = ledgerOf(...joins.slice(0, 3), auction, { kind: "close", t: 9 });
    expect(audit(lines)).toMatchObject({ ok: true, paid: 29, rebated: 0, held: 29 });
  });

  test("a user's rule may pay out, and is audited only with that rule", async () => {
    const rule = await loadRule("test/fixtures/rules/subsidy.ts");
    const lines = ledgerOf(...joins.slice(0, 3), contest({ ...CHAINS, rule }), close);
    expect(audit(lines, { ownRules: [rule] })).toMatchObject({ ok: true, paid: 20, rebated: 50, held: -30 });
    expect(() => audit(lines)).toThrow('the rule "subsidy" is not built in; give its file with --traffic');
    expect(() => audit(lines, { ownRules: [{ ...rule, name: "other" }] })).toThrow('and is not "other"');
    expect(audit(lines, { ownRules: [{ ...rule, charge: undefined }] }).ok).toBe(false);
  });
});

test.each([
  ["offers[1].after: expected the index of an earlier offer", (it) => (it.offers[1].after = 1)],
  ["offers[0].after: expected the index of an earlier offer", (it) => (it.offers[0].after = 1)],
  ["offers[1].after: expected the index of an earlier offer", (it) => (it.offers[1].after = 99)],
  ["offers[2]: robot 2 has another owner or weight", (it) => (it.offers[2].owner = "A")],
  ["offers[2]: robot 2 has another owner or weight", (it) => (it.offers[2].weight = 8)],
  ["offers[1].yielder: robot 1 cannot", (it) => (it.offers[1].yielder = it.payments[2].robot = 1)],
  ["offers[0].bid: expected 500", (it) => it.offers[0].bid++],
  ["offers[1].counterBid: expected 8", (it) => it.offers[1].counterBid++],
  ["offers[0].weight: expected one", (it) => delete it.offers[0].weight],
  ["weight: expected one", (it) => delete it.weight],
  ["price: expected one", (it) => delete it.price],
  ["rule: expected one", (it) => delete it.rule],
  ["chosen: expected null or the index", (it) => (it.chosen = 3)],
  ["options[1].saves", (it) => Object.assign(it.offers[1], { saves: MAX_SAVED, bid: 100 * MAX_SAVED })],
  ["options[0].costs[1]", (it) => Object.assign(it.offers[0], { costs: -1, counterBid: -7 })],
  ["payments[3]: the money of robot 2 belongs in payments[1]", (it) => (it.payments[3].gets = 1)],
  ["payments[1]: only a rule of your own", (it) => (it.payments[1].gets = -1)],
  ["payments: expected one for", (it) => it.payments.pop()],
  ["lose digits", (it) => (it.payments[0].pay = Number.MAX_SAFE_INTEGER)],
  [
    `offers: expected at most ${MAX_OPTIONS}`,
    (it) => {
      it.offers.push(...Array(10).fill(it.offers[2]));
      it.payments.push(...Array(10).fill(it.payments[3]));
    },
  ],
])("the accountant refuses, and the audit reports: %s (%#)", (reason, change) => {
  const { lines, book } = desk(ledgerOf(...joins));
  expect(book("manager", changed(change), close).refused).toContain(reason);
  expect(lines).toHaveLength(1 + joins.length);
  const forged = JSON.stringify({ ...changed(change), by: "manager", sum: "a".repeat(22) });
  expect(problems([...lines, forged]).join("\n")).toContain(reason);
});

test.each(["owner-B", "robot-1", "robot-2"])("%s cannot book a contest", (sender) =>
  expect(desk(ledgerOf(...joins)).book(sender, trade).refused).toContain("not the sender's"),
);

test.each([
  ["payment", (it) => it.payments[0].pay--, "robot 1 pays 49, and the bids give 50"],
  ["receipt", (it) => delete it.payments[2].gets, "robot 3 gets 0, and the bids give 20"],
  ["price", (it) => (it.price = 11), "robot 2 gets 30, and the bids give 33"],
  ["rule", (it) => (it.rule = "auction"), "robot 1 pays 50, and the bids give 29"],
  ["choice", (it) => (it.chosen = 2), "it takes offer 2, and the bids give offer 1"],
  ["owner", (it) => (it.offers[1].owner = "B"), "robot 3 bids for right of way for another owner"],
])("the audit finds a changed %s, although every digest is right", (_, change, message) => {
  const found = problems(ledgerOf(...joins, changed(change), close)).join("\n");
  expect([found.includes(message), found.includes("digest")], found).toEqual([true, false]);
});

test("the audit lists each rule and price with its steps", () => {
  const entries = [{ t: 2 }, { t: 3 }, { t: 4, price: 5 }, { t: 6, rule: "auction" }];
  expect(audit(ledgerOf(...joins, ...entries.map((it) => contest({ ...CHAINS, ...it })))).traffic).toEqual([
    { rule: "trade", price: 10, from: 2, to: 3 },
    { rule: "trade", price: 5, from: 4, to: 4 },
    { rule: "auction", price: 10, from: 6, to: 6 },
  ]);
});

test("the largest entries go in bookings that fit in a message, and are booked", () => {
  const robots = Array.from({ length: MAX_OPTIONS + 1 }, (_, i) => ({
    id: Number.MAX_SAFE_INTEGER - i,
    // JSON spells each of these characters in six bytes.
    owner: String(i).padEnd(MAX_OWNER, "\x01"),
  }));
  const [{ id: robot, owner }, ...yielders] = robots;
  const steps = { weight: MAX_BID, saves: MAX_SAVED, costs: MAX_COST };
  const offers = yielders.map(({ id, owner }) => ({ yielder: id, owner, ...steps }));
  const entry = contest({ robot, owner, weight: MAX_BID, price: MAX_BID, offers });
  const payments = entry.payments.map((it) => ({ ...it, job: Number.MAX_SAFE_INTEGER }));
  const [books, { lines, bookText }] = [new LedgerQueue(), desk()];
  for (const it of robots) books.add({ kind: "join", ...it });
  for (let i = 0; i < 9; i++) books.add({ ...entry, payments, time: Date.UTC(2030, 0) });
  while (books.backlog > 0) {
    const text = books.due(0, false);
    expect(Buffer.byteLength(text)).toBeLessThanOrEqual(MAX_MESSAGE);
    const receipt = bookText(text);
    expect(receipt.refused).toBeUndefined();
    books.hear(receipt);
  }
  expect(entry.offers[0].bid).toBe(5e15);
  expect(audit(lines)).toMatchObject({ ok: true, auctions: 9, paid: 9 * MAX_COST * MAX_BID });
});
