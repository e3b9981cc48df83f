import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { statementCsv, statementJson, statementText } from "../../../cli/statement/formats.js";
import { StatementWatcher } from "../../../fleet/accounting/statement.js";
import { decide } from "../../../kernel/index.js";
import { sum } from "../../../models/math/statistics.js";
import { sparcas } from "../../support/command.js";
import { audit, CHAINS, contest, desk, fileOf, fixture, joining, ledgerOf, textOf } from "./desk.js";

function statementOf(lines, owner) {
  const watcher = new StatementWatcher(owner);
  const verdict = audit(lines, watcher);
  return { audit: verdict, owners: watcher.owners(verdict), isWhole: owner === undefined };
}
const written = (format, ...args) => [...format(statementOf(...args))].join("");

const NOON = Date.UTC(2030, 0, 2, 12);

/** A contest at `t` minutes past noon, in which every robot is on the job with this id. */
function onJob(job, t, more) {
  const entry = contest({ ...CHAINS, t, ...more });
  return { ...entry, time: NOON + 60_000 * t, payments: entry.payments.map((it) => ({ ...it, job })) };
}

const site = ledgerOf(
  ...joining("A", "B", "C", "D", undefined),
  onJob(7, 2),
  onJob(7, 3, { rule: "auction" }),
  onJob(8, 4),
  { kind: "leave", t: 5, id: 4 },
  onJob(8, 7),
  { kind: "close", t: 6 },
);

test.each([
  ["as built", site],
  ...["ledger-v1", "ledger-two-owners-v1", "as-built-ledger-v1"].map((name) => [name, fixture(name)]),
])("each robot's lines add up to its account in the audit: %s", (_, lines) => {
  const { audit: verdict, owners } = statementOf(lines);
  for (const { id, owner = null, paid, rebate } of verdict.accounts) {
    const own = owners.find((it) => it.owner === owner).lines.filter(({ robot }) => robot === id);
    const got = sum(own.map((it) => it.compensation + it.rebates));
    expect([sum(own.map((it) => it.paid)), got]).toEqual([paid, rebate]);
  }
  expect(verdict.paid).toBeGreaterThan(0);
  expect(sum(owners.map(({ net }) => net)) + verdict.held).toBe(0);
});

test("as built, a job has one line for its auctions, rebates have their own, and an open step has none", () =>
  expect(written(statementCsv, site).replaceAll("2030-01-02T", "").split("\n")).toEqual([
    "owner,robot,kind,job,jobNumber,fromStep,toStep,fromTime,toTime,lost,paid,compensation,rebates",
    "A,1,job,7,,2,3,12:02:00.000Z,12:03:00.000Z,0,79,0,0",
    "A,1,job,8,,4,4,12:04:00.000Z,12:04:00.000Z,0,50,0,0",
    "B,2,job,7,,2,3,12:02:00.000Z,12:03:00.000Z,6,0,30,0",
    "B,2,job,8,,4,4,12:04:00.000Z,12:04:00.000Z,3,0,30,0",
    "C,3,job,7,,2,3,12:02:00.000Z,12:03:00.000Z,4,0,20,0",
    "C,3,job,8,,4,4,12:04:00.000Z,12:04:00.000Z,2,0,20,0",
    "D,4,rebates,,,1,5,,,0,0,0,15",
    ",5,rebates,,,1,6,,,0,0,0,14",
    "",
  ]));

test("on rings, each stay is a job, and the accountant's clock dates its steps", () => {
  let now = NOON;
  const { lines, book } = desk(undefined, () => (now += 1000));
  const bidders = [
    { id: 1, move: "enter", slot: 1, bid: 10, owner: "A" },
    { id: 2, move: "circle", slot: 0, bid: 3, owner: "B" },
  ];
  const auction = { slots: 4, bidders };
  const held = (t) => ({ kind: "auction", t, ring: 0, auction, outcome: decide(auction) });
  book("manager", ...joining("A", "B"), { kind: "close", t: 1 });
  book("manager", held(2), { kind: "leave", t: 2, id: 1 }, { kind: "close", t: 2 });
  book("manager", { kind: "join", t: 3, id: 1, owner: "A" }, held(3), { kind: "close", t: 3 });
  const at = (step) => ({ step, time: `2030-01-02T12:00:0${step}.000Z` });
  expect(statementOf(lines).owners[0].lines).toMatchObject([
    { kind: "job", jobNumber: 1, from: at(1), to: at(2), paid: 3, auctions: [{ ...at(2), paid: 3 }] },
    { kind: "job", jobNumber: 2, from: at(3), to: at(3), paid: 3 },
  ]);
});

test("one owner's statement has nothing of the others", () => {
  const { owners, ...head } = JSON.parse(written(statementJson, site, "B"));
  expect(owners).toEqual([JSON.parse(written(statementJson, site)).owners[1]]);
  expect(Object.keys(head).join()).toBe("format,version,ok,problems,steps,time,unclosed,torn");
  expect(written(statementText, site, "B")).toMatch(
    /^statement up to step 6\n\nowner B: [^\n]*(\n .*){3}\n$/,
  );
});

test.each(["=1+1", "@SUM(A1)", "-2", "\t=1", "\n=1", "a;=1", 'x",=1', "\x1b[2J\u202e"])(
  "the owner %j stays text",
  (owner) => {
    const lines = ledgerOf(...joining(owner, "B", "C"), contest({ ...CHAINS, owner }), {
      kind: "close",
      t: 2,
    });
    const [csv, text] = [statementCsv, statementText].map((format) => written(format, lines, owner));
    const [, row, ...rest] = parse(csv);
    expect([row[0], row[10], rest]).toEqual([expect.stringMatching(/^[^=+@-]/), "50", []]);
    expect(csv).not.toMatch(/^[^"\n]*;/m);
    expect((csv + text).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
    expect(JSON.parse(written(statementJson, lines, owner)).owners[0].owner).toBe(owner);
  },
);

test("a statement of several parts is whole in CSV and JSON, and says what the text leaves out", () => {
  const statement = statementOf(site, "A");
  statement.owners[0].lines = Array(2001).fill(statement.owners[0].lines[0]);
  const [csv, json, text] = [statementCsv, statementJson, statementText].map((it) =>
    [...it(statement)].join(""),
  );
  expect([parse(csv).length, JSON.parse(json).owners]).toEqual([2002, statement.owners]);
  expect(text).toContain("and 1,941 more");
});

describe("the command", () => {
  const run = (text, ...flags) => sparcas(["statement", fileOf(text), ...flags]);

  test.concurrent("warns of a torn line and of open steps", async () => {
    const { code, stdout, stderr } = await run(`${textOf(site)}{"kind":"clo`, "--json");
    expect([code, stderr]).toEqual([0, expect.stringMatching(/cut short[^]*later steps: 1/)]);
    expect(JSON.parse(stdout)).toMatchObject({ format: "sparcas-statement", version: 1, paid: 129 });
  });

  test.concurrent("lists the owners, if it has none of that name", async () =>
    expect(await run(textOf(site), "--owner", "a")).toMatchObject({
      code: 2,
      stdout: "",
      stderr: expect.stringContaining('no owner "a"; its owners are "A", "B", "C", "D"'),
    }),
  );

  test.concurrent("says that a ledger fails its audit", async () =>
    expect(await run(textOf(site).replace('"gets":30', '"gets":31'), "--csv")).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/fails its audit[^]*line 7: step 2: robot 2 gets 31/),
    }),
  );
});
