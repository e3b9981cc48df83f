import { describe, expect, test } from "vitest";
import { StatementWatcher } from "../../../../fleet/accounting/statement.js";
import { builtSummaryText } from "../../../../cli/simulate/as-built-text.js";
import { read } from "../../../support/transcripts.js";
import { fixture } from "../../accounting/desk.js";
import { GOALS, point, VEHICLES } from "./hall.js";
import { BuiltWorld, deploymentOf } from "./world.js";

async function site(flags, options) {
  const world = await BuiltWorld.of(await deploymentOf({ ahead: 0, ...flags }), {
    kinds: ["strict"],
    ...options,
  });
  await world.round();
  return world;
}

/** Acme's job 4 is in the way of Bolt's job 5, which is worth more. */
function meet(world) {
  world.ask("owner-Acme", { id: 4, vehicle: 1, to: "c", weight: 1000 });
  world.ask("owner-Bolt", { id: 5, vehicle: 2, to: "s1", weight: 900_000 });
}

const noticesOf = (world, owner, kind) => world.toldTo(`owner-${owner}`).filter((it) => it.kind === kind);
const entriesOf = (world) => world.accountant.lines.map((it) => JSON.parse(it)).filter((it) => it.offers);

function statementOf(world) {
  const watcher = new StatementWatcher();
  return watcher.owners(world.audit(watcher));
}

describe("an owner whose vehicle yields", () => {
  test.each([
    [{ traffic: "auction" }, 0],
    [{ traffic: "trade" }, 65_000],
    [{ traffic: "trade", price: 1500 }, 1500],
    [{ traffic: "test/fixtures/rules/subsidy.ts", price: 1500 }, 1500],
  ])("under %j hears what it lost and got, once the ledger has it", async (flags, price) => {
    const world = await site(flags);
    await world.pass(1);
    world.accountant.isAway = true;
    meet(world);
    await world.restart(world.manager);
    await world.pass(2);
    expect(noticesOf(world, "Acme", "yield")).toEqual([]);
    world.accountant.isAway = false;
    await world.expectSound();

    const [{ t: step, offers, chosen }] = entriesOf(world);
    const lost = offers[chosen].costs;
    const got = price * lost;
    expect(lost).toBeGreaterThan(0);
    expect(noticesOf(world, "Acme", "yield")).toEqual([
      { kind: "yield", step, vehicle: 1, id: 4, lost, got },
    ]);
    expect(noticesOf(world, "Bolt", "yield")).toEqual([]);
    expect(noticesOf(world, "Acme", "job").at(-1)).toMatchObject({ status: "done", got });
    await world.restart(world.manager);
    expect(world.ask("owner-Acme", { id: 4, to: "c" })).toMatchObject({ status: "done", got });
    const [acme, bolt] = statementOf(world);
    const from = { step, time: "2030-01-02T06:00:01.500Z" };
    expect(acme.lines).toMatchObject([{ robot: 1, job: 4, from, lost, compensation: got }]);
    expect(bolt.lines).toMatchObject([{ job: 5, paid: noticesOf(world, "Bolt", "job").at(-1).paid }]);
  });

  test("under trade keeps its turn for nothing, if a step is worth more to it than the price", async () => {
    const world = await site({ traffic: "trade", price: 999 });
    meet(world);
    await world.expectSound();
    expect([world.totals, noticesOf(world, "Acme", "yield")]).toMatchObject([{ auctions: 1, paid: 0 }, []]);
  });
});

test("random jobs are numbered for each vehicle, and the statement has the summary's totals", async () => {
  const world = await site({ traffic: "trade", price: 200_000, jobCount: 60, seed: 2 });
  await world.until(() => world.totals.arrived === 60);
  await world.expectSound();
  const owners = statementOf(world);
  const jobs = owners.flatMap(({ lines }) => lines.map(({ robot, jobNumber }) => `${robot} ${jobNumber}`));
  expect(jobs.length).toBeGreaterThan(2);
  expect(jobs.filter((job, i) => !/^\d \d+$/.test(job) || jobs.indexOf(job) < i)).toEqual([]);
  expect(owners.map((it) => [it.paid, it.compensation])).toEqual(
    world.totals.owners.map((it) => [it.paid, it.rebated]),
  );
});

test.each([
  ["trade", VEHICLES, false],
  ["auction", VEHICLES.replace("A-2,Acme", "A-2,Crate"), false],
  ["auction", VEHICLES, true],
])(
  "while the accountant is away, the summary has the ledger's later totals (%#)",
  async (traffic, vehicles, holds) => {
    const world = await site({ traffic, vehicles });
    await world.pass(1);
    world.accountant.isAway = true;
    meet(world);
    // It was in the fleet at the auction, and so has its rebate.
    world.ask("operator", { command: "remove", vehicle: 3 });
    [world.agvs[2].isAway, world.agvs[2].position] = [true, { x: 50, y: 50 }];
    const early = world.totals;
    expect([early.paid > 0, world.audit().paid]).toEqual([true, 0]);
    expect(builtSummaryText(early, world.deployment.site.floor).includes("stayed with the site")).toBe(holds);
    world.accountant.isAway = false;
    await world.expectSound();
    expect(world.audit()).toMatchObject({ paid: early.paid, rebated: early.rebated, held: early.held });
  },
);

test("a journal and a ledger of version 1 go on, with the entries that had no receipt", async () => {
  const old = fixture("as-built-ledger-v1");
  const journal = read("test/fixtures/as-built-journal-unbooked-v1.jsonl");
  const bodies = { 2: { position: point("p4") }, 3: { position: point("d") } };
  const world = await site({ traffic: "trade" }, { ledger: [...old], journal, bodies });
  await world.pass(2);
  // Of its six entries the first was in the ledger already. The rest come after the change of rule.
  const [before, since] = [1_020_155, 600_120 + 40_008 + 80_012];
  expect(world.audit()).toMatchObject({ ok: true, auctions: 11, paid: before + since, held: 2 + since });
  expect(world.warnings).toEqual([expect.stringContaining("from step 19 on")]);
  expect(noticesOf(world, "Bolt", "payment").map(({ id }) => id)).toEqual([5, 5, 6, 6]);
  expect(noticesOf(world, "Acme", "yield")[0]).toMatchObject({
    step: 21,
    vehicle: 1,
    id: 7,
    lost: 2,
    got: 0,
  });
  expect(world.ask("owner-Bolt", { id: 5, to: "a" })).toMatchObject({
    status: "done",
    paid: 840_156,
    got: 0,
  });

  for (let id = 10; id < 14; id++) {
    world.ask("owner-Acme", { id, to: GOALS[(5 * id) % 6], weight: 20_000 });
    world.ask("owner-Bolt", { id, to: GOALS[id % 6], weight: 200_000 });
  }
  await world.until(() => world.totals.open === 0 && world.manager.machine.saved.books.unbooked.length === 0);
  const { paid, rebated, held } = world.totals;
  expect(world.audit()).toMatchObject({
    ok: true,
    paid,
    rebated,
    held,
    traffic: [{ rule: null }, { rule: "trade" }],
  });
  expect([paid > before + since, held]).toEqual([true, 2 + since]);
  expect(world.accountant.lines.slice(0, old.length)).toEqual(old);
});
