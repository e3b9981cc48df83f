// An accountant whose ledger is a list of lines, and entries to tell it.
import { join } from "node:path";
import { expect } from "vitest";
import { Accountant } from "../../../fleet/accounting/accountant.js";
import { Auditor } from "../../../fleet/accounting/audit.js";
import { booking } from "../../../fleet/accounting/entries.js";
import { ledgerHeader } from "../../../fleet/accounting/ledger-file.js";
import { settleChains } from "../../../models/as-built/order/auction.js";
import { ruleOf } from "../../../models/as-built/order/traffic-rule.js";
import { scratch } from "../../support/command.js";
import { read } from "../../support/transcripts.js";

export const HEADER = ledgerHeader("sparcas");

export function desk(lines = [HEADER], timeOfDay) {
  const receipts = [];
  const port = { send: (_, text) => receipts.push(JSON.parse(text)), listen() {}, warn() {} };
  const accountant = new Accountant("sparcas", port, (more) => lines.push(...more), timeOfDay);
  for (const line of lines) accountant.replay(line);
  accountant.start();
  const tell = (sender, ...entries) => accountant.hear(`to/accountant/${sender}`, booking(entries).text);
  const book = (...args) => (tell(...args), accountant.flush(), receipts.at(-1));
  const bookText = (text) => (
    accountant.hear("to/accountant/manager", text),
    accountant.flush(),
    receipts.at(-1)
  );
  return { lines, receipts, tell, book, bookText };
}

export function audit([header, ...lines], options) {
  const auditor = new Auditor(header, options);
  for (const line of lines) auditor.line(line);
  return auditor.verdict();
}

export const problems = (...args) => audit(...args).problems.map(({ message }) => message);
export const ledgerOf = (...entries) => {
  const { lines, book } = desk();
  expect(book("manager", ...entries).refused).toBeUndefined();
  return lines;
};
export const textOf = (lines) => lines.map((line) => `${line}\n`).join("");
export const fileOf = (text) => join(scratch({ ledger: text }), "ledger");
export const fixture = (name) => read(`test/fixtures/${name}.jsonl`).trim().split("\n");

/** Robots 1, 2 and so on join with these owners. */
export const joining = (...owners) => owners.map((owner, i) => ({ kind: "join", t: 1, id: i + 1, owner }));

/** An `offers` entry as a manager makes it, from a newcomer and its offers without their bids. */
export function contest({ t = 2, rule = "trade", price = 10, offers, ...newcomer }) {
  const bidding = {
    ...newcomer,
    rule: ruleOf(rule).name,
    price,
    offers: offers.map((it) => ({
      ...it,
      bid: newcomer.weight * it.saves,
      counterBid: it.weight * it.costs,
    })),
  };
  return { kind: "offers", t, ...bidding, ...settleChains(bidding, ruleOf(rule)) };
}

/** Robot 1 of A can save 9 steps if 2 of B loses 3 and then 3 of C loses 2, or 1 step if 2 loses 1. */
export const CHAINS = {
  robot: 1,
  owner: "A",
  weight: 100,
  offers: [
    { yielder: 2, owner: "B", weight: 7, saves: 5, costs: 3 },
    { yielder: 3, owner: "C", weight: 4, after: 0, saves: 4, costs: 2 },
    { yielder: 2, owner: "B", weight: 7, saves: 1, costs: 1 },
  ],
};
