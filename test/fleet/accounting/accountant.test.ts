import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Journal } from "../../../fleet/storage/journal-file.js";
import { decide, paper } from "../../../kernel/index.js";
import { Accountant } from "../../../fleet/accounting/accountant.js";
import { auditLedger } from "../../../fleet/accounting/audit.js";
import { booking } from "../../../fleet/accounting/entries.js";
import { ledgerHeader } from "../../../fleet/accounting/ledger-file.js";
import { ROOT, sparcas } from "../../support/command.js";
import { audit, desk, fileOf, HEADER, ledgerOf, problems, textOf } from "./desk.js";

const auction = {
  slots: 4,
  bidders: [
    { id: 1, move: "circle", slot: 0, bid: 1 },
    { id: 2, move: "enter", slot: 1, bid: 10 },
    { id: 3, move: "enter", slot: 0, bid: 2 },
  ],
};
const held = { kind: "auction", t: 1, ring: 0, auction, outcome: decide(auction) };
const joins = [1, 2, 3, 4, 5].map((id) => ({ kind: "join", t: 1, id }));
const close = { kind: "close", t: 1 };

describe("the accountant", () => {
  test("charges an auction once, however many of its bidders report it", () => {
    const { lines, book } = desk();
    for (const entry of joins) book(`robot-${entry.id}`, entry, ...(entry.id <= 3 ? [held] : []));
    book("clock", close);
    expect(book("robot-2", held)).toEqual({ ref: booking([held]).ref, closed: 1, mechanism: "sparcas" });
    expect(audit(lines)).toMatchObject({ ok: true, auctions: 1, paid: 3, rebated: 3, held: 0 });
    expect(
      audit(lines)
        .accounts.map(({ paid, rebate }) => [paid, rebate])
        .join(" "),
    ).toBe("0,0 3,0 0,0 0,2 0,1");
  });

  test("charges no robot on another's word alone", () => {
    const { lines, book } = desk(ledgerOf(...joins));
    book("robot-1", held);
    book("robot-3", held);
    book("clock", close);
    expect(problems(lines)).toEqual(["step 1: robot 2 is to pay at ring 0, but did not report that auction"]);
    expect(audit(lines).paid).toBe(0);
  });

  test("acknowledges nothing before it is written", () => {
    const { lines, receipts, tell } = desk();
    tell("robot-1", joins[0]);
    expect([lines, receipts]).toEqual([[HEADER], []]);
  });

  test.each([
    ["robot-4", [held], "not the sender's"],
    ["robot-1", [joins[1]], "not the sender's"],
    ["robot-01", [joins[0]], "not the sender's"],
    ["robot-1", [close], "not the sender's"],
    ["clock", [joins[0]], "not the sender's"],
    ["manager", [close, joins[0]], "must come last"],
    ["clock", [{ ...close, t: 10 ** 12 }], "too far ahead"],
    ["robot-1", [joins[0], { ...held, outcome: { go: [], pay: [] } }], "for each bidder"],
    ["robot-1", [{ ...held, auction: { ...auction, slots: 2 } }], "slots"],
  ])("refuses a booking whole: %s, %#", (sender, entries, reason) => {
    const { lines, book } = desk();
    expect(book(sender, ...entries).refused).toMatch(reason);
    expect(lines).toEqual([HEADER]);
  });

  test("refuses news of a step that is closed", () =>
    expect(desk(ledgerOf(...joins, close)).book("robot-1", held).refused).toMatch("step 1 is closed"));

  test("loses nothing and charges nothing twice, at whichever byte it is killed", () => {
    const whole = textOf(ledgerOf(...joins, held, close));
    const holds = fc.property(fc.integer({ min: HEADER.length, max: whole.length }), (cut) => {
      const path = fileOf(whole.slice(0, cut));
      const lines = [];
      const journal = new Journal(path, HEADER, (line) => lines.push(line));
      const kept = lines.length;
      expect(kept).toBeGreaterThanOrEqual(whole.slice(0, cut).split("\n").length - 1);
      desk(lines).book("manager", ...joins, held, close);
      journal.append(lines.slice(kept));
      journal.close();
      expect(readFileSync(path, "utf8")).toBe(whole);
    });
    fc.assert(holds, { numRuns: 30, examples: [[HEADER.length], [whole.length - 1], [whole.length]] });
  });

  test.each([
    ["notes\nwith no last newline", "broken JSON"],
    ["one line", "broken JSON"],
    [[...HEADER].join("\0"), "saved as UTF-16"],
    [`${ledgerHeader("paper")}\n`, "of the mechanism paper"],
    [textOf(ledgerOf(...joins).toSpliced(2, 1)), "digest is wrong"],
  ])("leaves alone a file that it cannot continue: %#", (text, reason) => {
    const path = fileOf(text);
    const accountant = new Accountant("sparcas", {}, () => undefined);
    expect(() => new Journal(path, HEADER, (line) => accountant.replay(line))).toThrow(reason);
    expect([readFileSync(path, "utf8"), existsSync(`${path}.lock`)]).toEqual([text, false]);
  });

  test("is alone with its ledger", () => {
    const path = fileOf("");
    const open = () => new Journal(path, HEADER, () => undefined);
    const journal = open();
    expect(open).toThrow(`in use by process ${process.pid}`);
    journal.close();
    open().close();
  });
});

describe("the audit finds", () => {
  const lines = ledgerOf(...joins, held, close);
  const cheap = { ...held, outcome: { ...held.outcome, pay: [0, 1, 0] } };

  test("a payment or a move that the bids do not give", () => {
    expect(problems(ledgerOf(...joins, cheap, close))).toEqual([
      "step 1, ring 0: robot 2 pays 1, and the bids give 3",
    ]);
    expect(problems(lines, { mechanism: paper })).toEqual([
      "step 1, ring 0: robot 1 pays 0, and the bids give 2",
    ]);
    const pushy = { ...held, outcome: { ...held.outcome, go: [true, true, false] } };
    expect(problems(ledgerOf(pushy))).toEqual(["step 1, ring 0: robot 1 moves, and by the bids it stands"]);
  });

  test("two reports of one auction that differ, of which only the first is charged", () => {
    const disputed = ledgerOf(...joins, held, cheap, close);
    expect(problems(disputed)[0]).toMatch("manager disputes");
    expect(audit(disputed).paid).toBe(3);
  });

  test.each([
    ["a changed bid", lines.map((line) => line.replace('"bid":10', '"bid":11')), "digest is wrong"],
    ["a removed line", lines.toSpliced(6, 1), "it has 3 paid, and the entries give 0"],
    ["a repeated line", lines.toSpliced(6, 0, lines[6]), "repeats an earlier entry"],
    [
      "a bidder outside the fleet",
      ledgerOf(...joins.slice(1), held, close),
      "robot 1 bids at ring 0, but is not",
    ],
  ])("%s", (_, changed, message) => expect(problems(changed).join("\n")).toMatch(message));
});

describe("a stored ledger", () => {
  const path = join(ROOT, "test/fixtures/ledger-v1.jsonl");
  const text = readFileSync(path, "utf8");

  test("of version 1 opens", async () => {
    const { code, stdout } = await sparcas(["audit", path, "--json"]);
    expect([code, JSON.parse(stdout)]).toMatchObject([0, { ok: true, steps: 11, paid: 200_000 }]);
    expect(desk(text.trim().split("\n")).book("manager").closed).toBe(11);
  });

  test("reads the same with a byte-order mark and Windows line ends, or with a last line cut short", () => {
    const clean = auditLedger(path);
    expect(auditLedger(fileOf(`\ufeff${text.replaceAll("\n", "\r\n")}\r\n`))).toEqual(clean);
    expect(auditLedger(fileOf(`${text}{"kind":"jo`))).toEqual({ ...clean, torn: true });
  });

  test.each([
    [
      text.replace('"version":1', '"version":3'),
      "line 1: this release reads version 1 or 2 of sparcas-ledger, and the file has 3",
    ],
    [text.replace('"sparcas"}', '"mine"}'), "give its file with --mechanism"],
    [text.replace('{"kind"', '{kind"'), "line 2: broken JSON"],
    [`${text.trim()},\n`, "broken JSON"],
    [text.replace('"join"', '"Join"'), 'line 2: kind: expected "join"'],
    ["", "the file is empty"],
  ])("is refused with the cause: %#", (changed, message) =>
    expect(() => auditLedger(fileOf(changed))).toThrow(message),
  );
});
