import { describe, expect, test } from "vitest";
import { ledgerHeader } from "../../../../fleet/accounting/ledger-file.js";
import { MOST_QUEUED } from "../../../../models/as-built/control/jobs.js";
import { REMEMBERED } from "../../../../fleet/vda5050/as-built/owners.js";
import { read } from "../../../support/transcripts.js";
import { hall, point } from "./hall.js";
import { BuiltWorld, deploymentOf, stateOf } from "./world.js";
import { contest, deployment, edgesTo, site, stranger } from "./running-site.js";

describe("a vehicle", () => {
  test.each([
    ["is silent", (party, on) => (party.isAway = on)],
    ["is paused", ({ agv }, on) => ((agv.paused = on), agv.report())],
    ['has the fatal error "laser"', ({ agv }, on) => ((agv.fatal = on && "laser"), agv.report())],
  ])("that %s keeps its way, and another goes round it", async (alarm, trouble) => {
    const { world, give } = await site();
    const [first, second] = world.agvs;
    const firstIsDone = give(1, "s1");
    await world.until(() => first.position.x > 1);
    trouble(first, true);
    await world.until(give(2, "p4"), 120);
    expect(edgesTo(world, second).join(" ")).toContain("c-d d-e e-f");
    expect([firstIsDone(), world.alarms[0]]).toEqual([false, `alarm: robot 1 (Acme/A-1) ${alarm}`]);
    trouble(first, false);
    await world.until(firstIsDone);
    await world.expectSound();
  });

  test("that jumps to where it should not be blocks both places, until the operator lets it resume there", async () => {
    const { world, give, operate } = await site();
    const [first, second] = world.agvs;
    await world.until(give(1, "a"));
    first.position = first.agv.position = point("b");
    first.agv.report();
    await world.round();
    const isDone = give(2, "p1");
    await world.pass(60);
    expect(world.alarms[0]).toBe(
      'alarm: robot 1 (Acme/A-1) is at (4.00, 8.00) on the map "hall", and should be on "a"; it blocks b',
    );
    expect(edgesTo(world, second).filter((id) => /-[ab]$/.test(id))).toEqual([]);
    operate("resume", 1);
    await world.until(isDone);
    await world.expectSound();
  });

  test("that is driven elsewhere by hand goes on from there with its job", async () => {
    const { world, give } = await site();
    const [first] = world.agvs;
    const isDone = give(1, "s1");
    await world.until(() => first.position.x > 1);
    first.agv.setMode("MANUAL");
    first.position = first.agv.position = { x: 2, y: 0 };
    await world.pass(40);
    first.agv.setMode("AUTOMATIC");
    await world.until(isDone);
    expect([world.isAt(first, "s1"), first.agv.rejected]).toEqual([true, []]);
    await world.expectSound();
  });

  test("that is on no list blocks the edge where it stands, also after a restart, until it is removed", async () => {
    const { world, give, operate } = await site();
    const other = await world.addVehicle(stranger({ x: 6, y: 8 }));
    await world.round();
    other.isAway = true;
    await world.restart(world.manager);
    await world.until(give(2, "s1"));
    expect(world.alarms[0]).toBe("alarm: Other/X is not among the vehicles on the floor; it blocks b-c, c-b");
    expect(edgesTo(world, world.agvs[1])).not.toContain("c-b");
    other.position = { x: 50, y: 50 };
    expect(operate("remove", "Other/X").status).toBe("done");
    await world.pass(66);
    await world.until(give(2, "p2"));
    expect(edgesTo(world, world.agvs[1])).toContain("b-c");
    await world.expectSound();
  });

  test("that the operator takes off frees its way and drops its jobs, and one that is added works", async () => {
    const { world, give, operate } = await site();
    const [first] = world.agvs;
    give(1, "s1");
    await world.until(() => first.position.x > 1);
    [first.isAway, first.position] = [true, { x: 50, y: 50 }];
    await world.round();
    const isDone = give(2, "b");
    await world.pass(30);
    expect([isDone(), operate("remove", 1).status]).toEqual([false, "done"]);
    expect(world.toldTo("owner-Acme").at(-1)).toMatchObject({ id: 0, status: "dropped" });
    await world.until(isDone);

    const cells = { manufacturer: "Other", serialNumber: "X", owner: "Crate", version: "2.1" };
    expect([operate("add", 9, cells).status, operate("add", 9, cells).status]).toEqual(["done", "done"]);
    expect(operate("add", 2, cells).reason).toContain("that of Bolt/B-1");
    const added = await world.addVehicle(stranger(point("p4")));
    await world.restart(world.manager);
    await world.until(() => world.ask("owner-Crate", { id: 1, to: "s2" }).status === "done");
    expect(world.isAt(added, "s2")).toBe(true);
    await world.expectSound();
    expect(world.audit().accounts.map(({ id, to }) => [id, to !== null])).toEqual([
      [1, true],
      [2, false],
      [3, false],
      [9, false],
    ]);
  });

  test("whose place nobody knows holds up the start, until the operator removes it", async () => {
    const world = await BuiltWorld.of(deployment);
    [world.agvs[2].isAway, world.queue] = [true, []];
    world.ask("owner-Acme", { id: 1, vehicle: 1, to: "s1" });
    await world.pass(60);
    expect(world.ordersTo(world.agvs[0])).toEqual([]);
    expect(world.alarms.at(-1)).toMatch(/robot 3 .* has not reported; nobody moves until/);
    world.ask("operator", { command: "remove", vehicle: "A-2" });
    await world.until(() => world.totals.arrived === 1);
  });

  test("that is switched off blocks the place of its retained state, and gets no order", async () => {
    const world = await BuiltWorld.of(deployment, {
      kinds: ["strict"],
      bodies: { 3: { position: point("b"), retains: true } },
    });
    world.agvs[2].agv.announce("OFFLINE");
    [world.agvs[2].isAway, world.queue] = [true, []];
    await world.restart(world.manager);
    world.ask("owner-Acme", { id: 1, vehicle: 3, to: "s2" });
    await world.until(() => world.ask("owner-Acme", { id: 2, vehicle: 1, to: "c" }).status === "done");
    expect([world.ordersTo(world.agvs[2]), world.clashes]).toEqual([[], []]);
    expect(world.alarms).toContain("alarm: robot 3 (Acme/A-2) is offline; it blocks b");
  });
});

describe("an owner", () => {
  test("hears of acceptance, payment and completion, and a repeat makes no second job", async () => {
    const { world, give } = await site({ ahead: 0 });
    const jobs = contest(give);
    const job = { id: 1, vehicle: 2, to: "s1", weight: 900_000 };
    expect(world.ask("owner-Bolt", job)).toMatchObject({
      id: 1,
      status: "accepted",
    });
    await world.until(() => jobs.every((isDone) => isDone()));
    await world.expectSound();
    const { paid } = world.audit().accounts[1];
    expect(paid).toBeGreaterThan(0);
    expect(world.toldTo("owner-Bolt").slice(2)).toEqual([
      {
        kind: "payment",
        step: expect.any(Number),
        vehicle: 2,
        id: 1,
        amount: paid,
        total: paid,
        rebated: world.audit().accounts[1].rebate,
      },
      { kind: "job", id: 1, status: "done", vehicle: 2, paid, got: 0 },
    ]);
    await world.restart(world.manager);
    expect(world.ask("owner-Bolt", job)).toMatchObject({ status: "done", paid });
    const { arrived, weightedDelay, longestWait, owners } = world.totals;
    expect([arrived, owners.map((it) => it.paid)]).toEqual([2, [0, paid]]);
    expect(Math.min(weightedDelay, longestWait)).toBeGreaterThan(0);

    world.accountant.lines = world.accountant.lines.map((line) => line.replace(`"pay":${paid}`, '"pay":1'));
    expect(
      world
        .audit()
        .problems.map(({ message }) => message)
        .join(),
    ).toContain(`pays 1, and the bids give ${paid}`);
  });

  test.each([
    ["Bolt", { id: 1, vehicle: 1, to: "s1" }, "one of your own"],
    ["Nobody", { id: 1, to: "s1" }, 'no vehicle has the owner "Nobody"'],
    ["Bolt", { id: 1, to: "s9" }, /^to: .*s9/],
    ["Bolt", { id: 1, to: "s1", weight: -1 }, /^weight: expected/],
    ["Bolt", { id: "one", to: "s1" }, /^id: expected/],
    ["Bolt", { id: 1, to: "s1", wieght: 3 }, /^wieght/],
    ["Bolt", "{", "broken JSON"],
  ])("%s is told why %j is refused", async (owner, job, reason) => {
    const { world } = await site();
    expect(world.ask(`owner-${owner}`, job)).toMatchObject({
      status: "refused",
      reason: expect.stringMatching(reason),
    });
  });

  test("cannot make the journal grow, by jobs that are open or done", async () => {
    const { world, give } = await site();
    const sizes = [];
    for (let i = 0; i < 3 * REMEMBERED; i++) {
      give(2, "p2");
      if (i % REMEMBERED === REMEMBERED - 1)
        sizes.push(JSON.stringify(stateOf(world.manager.journal)).length);
    }
    expect([world.totals.arrived, sizes[2] - sizes[1] < 10]).toEqual([3 * REMEMBERED, true]);
    expect(world.manager.journal.length).toBeLessThan(34 * sizes[2]);
    expect(world.ask("owner-Bolt", { id: 3, to: "s1" }).status).toBe("forgotten");
    for (let i = 0; i < MOST_QUEUED; i++) give(2, "s1");
    expect(world.ask("owner-Bolt", { id: 10 ** 6, to: "s1" }).reason).toContain(
      `at most ${MOST_QUEUED} jobs`,
    );
  });
});

describe("a journal", () => {
  test("of version 1 opens, and its run goes on", async () => {
    const world = await BuiltWorld.of(deployment, { kinds: ["strict"] });
    world.manager.journal = read("test/fixtures/as-built-journal-v1.jsonl");
    await world.restart(world.manager);
    await world.until(() => world.totals.arrived === 2);
    expect([world.isAt(world.agvs[0], "s1"), world.isAt(world.agvs[1], "s2")]).toEqual([true, true]);
  });

  test("of version 2 opens with its ledger, its open jobs and those that are over", async () => {
    const world = await BuiltWorld.of(deployment, {
      kinds: ["strict"],
      journal: read("test/fixtures/as-built-journal-v2.jsonl"),
      ledger: read("test/fixtures/as-built-ledger-v2.jsonl").trim().split("\n"),
      bodies: { 1: { position: point("c") }, 2: { position: point("s1") } },
    });
    expect(world.ask("owner-Bolt", { id: 1, to: "s1" })).toMatchObject({ status: "done", paid: 12_000 });
    await world.until(() => world.totals.arrived === 4);
    await world.pass(6);
    expect([world.audit().ok, world.audit().paid, world.alarms]).toEqual([true, world.totals.paid, []]);
  });

  test.each([
    [{ layout: hall().replace('"x":-2', '"x":-3') }, "another layout or jobs file"],
    [{ vehicles: "id,manufacturer,serialNumber,owner\n1,Acme,A-1,Bolt" }, "was Acme/A-1 of Acme"],
  ])("of another site is refused (%#)", async (files, message) => {
    const { world } = await site();
    world.deployment = await deploymentOf(files);
    expect(() => world.restart(world.manager)).toThrow(message);
  });

  test("that is new does not go with an old ledger", async () => {
    const { world, operate } = await site();
    operate("remove", 3);
    await world.pass(2);
    world.manager.journal = undefined;
    await world.restart(world.manager);
    await expect(world.pass(5)).rejects.toThrow("a new run needs a new ledger");
  });

  test("that is old does not go with a new ledger", async () => {
    const { world, give } = await site({ ahead: 0 });
    await world.pass(2);
    world.accountant.lines = [ledgerHeader("sparcas")];
    await world.restart(world.accountant);
    contest(give);
    await world.pass(5);
    expect(world.alarms.join()).toContain("not the one that the run began with");
    expect(world.audit()).toMatchObject({ ok: false, auctions: 0 });
  });
});
