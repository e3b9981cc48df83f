import { describe, expect, test } from "vitest";
import { REMEMBERED } from "../../fleet/vda5050/as-built/owners.js";
import { checkTrace } from "../../properties/check-trace.js";
import { KINDS } from "../fleet/vda5050/network.js";
import { hall, PICK_AND_DROP, point, STATION } from "../fleet/vda5050/as-built/hall.js";
import { contest, edgesTo, site, stranger } from "../fleet/vda5050/as-built/running-site.js";
import { deploymentOf } from "../fleet/vda5050/as-built/world.js";

const linesOf = (trace) =>
  trace
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
const actionsTo = (world, { body }) =>
  world.history
    .filter(({ topic }) => topic.endsWith(`/${body.agv.serialNumber}/instantActions`))
    .flatMap(({ text }) => JSON.parse(text).actions.map(({ actionType }) => actionType))
    .filter((type) => /Pause|cancel/.test(type));
const heldBy = (world, id) => world.manager.machine.parts.controller.view(id).released.length;
const withStations = await deploymentOf({ layout: hall({ s1: STATION, s2: STATION }) });

describe("cancelling", () => {
  test.each(KINDS)(
    "an owner's job stops its %s vehicle, whose way is held until it says so",
    async (kind) => {
      const { world, give } = await site({ ahead: 50 }, { kinds: [kind] });
      const [first] = world.agvs;
      give(1, "p2");
      give(2, "p3");
      await world.until(() => first.position.x > 0.5);
      const held = heldBy(world, 1);
      expect(world.ask("owner-Bolt", { id: 0, cancel: true })).toMatchObject({ status: "refused" });
      first.isMute = true;
      expect(world.ask("owner-Acme", { id: 0, cancel: true })).toMatchObject({
        status: "cancelled",
        vehicle: 1,
      });
      await world.restart(world.manager);
      await world.pass(4);
      expect([held > 1, heldBy(world, 1)]).toEqual([true, held]);
      first.isMute = false;
      await world.until(() => world.manager.machine.saved.stops.length === 0);
      await world.pass(30);
      expect([actionsTo(world, first)[0], first.position.x < 4.01]).toEqual(["cancelOrder", true]);
      expect(world.ask("owner-Acme", { id: 0, vehicle: 1, to: "p2" }).status).toBe("cancelled");
      await world.until(give(1, "s1"));
      await world.expectSound();
      expect(checkTrace(linesOf(world.manager.trace))).toMatchObject({ jobs: 3, cancelled: 1, arrived: 2 });
    },
  );

  test("frees nothing while an order may still be on its way behind the cancellation", async () => {
    const { world, give } = await site({ ahead: 50 });
    give(1, "c");
    const [order] = world.queue.splice(
      world.queue.findIndex(({ topic }) => topic.endsWith("/A-1/order")),
      1,
    );
    world.ask("owner-Acme", { id: 0, cancel: true });
    world.agvs[0].agv.report();
    while (world.queue.length > 0) world.deliver(world.queue.shift());
    expect(heldBy(world, 1)).toBe(3);
    world.deliver(order);
    await world.pass(30);
    expect([world.manager.machine.saved.stops, world.alarms]).toEqual([[], []]);
    expect(world.agvs[0].position.x).toBeLessThan(1);
    await world.expectSound();
  });

  test("a transport after its pick leaves the load on the vehicle, which then takes only a drop", async () => {
    const { world, operate } = await site(withStations);
    const ask = (job) => world.ask("owner-Bolt", job);
    const [first, second] = [1, 2].map((id) => ({ id, from: "s1", to: "s2", ...PICK_AND_DROP }));
    for (const job of [first, second, { ...first, id: 3 }]) ask(job);
    expect(ask({ id: 3, cancel: true })).toEqual({
      kind: "job",
      id: 3,
      status: "cancelled",
      paid: 0,
      got: 0,
    });
    await world.until(() => world.agvs[1].done.includes("pick s1") && world.agvs[1].position.y > 7);
    expect(operate("cancel", undefined, { owner: "Bolt", id: 1 }).status).toBe("done");
    expect(world.toldTo("owner-Bolt").at(-1)).toMatchObject({
      id: 1,
      status: "cancelled",
      loaded: true,
      reason: "the operator has cancelled it",
    });
    await world.pass(40);
    expect([ask(second).vehicle, world.alarms.at(-1)]).toEqual([
      undefined,
      expect.stringMatching(/robot 2 .* may still carry the load/),
    ]);
    ask({ id: 4, vehicle: 2, to: "s1", toActions: PICK_AND_DROP.toActions });
    await world.expectSound();
    expect(world.agvs[1].done.filter((it) => /^(pick|drop)/.test(it))).toEqual([
      "pick s1",
      "drop s1",
      "pick s1",
      "drop s2",
    ]);
  });
});

describe("a closed edge", () => {
  test("stops a vehicle that was bound for it, is gone round after a restart, and can be opened", async () => {
    const { world, give, operate } = await site({ ahead: 50 });
    const isDone = give(1, "c");
    await world.until(() => world.agvs[0].position.x > -1.5);
    expect(operate("close", undefined, { from: "c", to: "b" })).toMatchObject({
      status: "done",
      note: expect.stringContaining("robot 1"),
    });
    await world.restart(world.manager);
    await world.until(isDone);
    expect(edgesTo(world, world.agvs[0])).toContain("d-c");
    const cells = linesOf(world.manager.trace);
    expect(cells.at(-1).closed).toHaveLength(2);
    operate("open", undefined, { from: "b", to: "c" });
    await world.until(give(1, "b"), 10);
    await world.expectSound();
  });

  test("that is a job's only way raises an alarm, and ends no run", async () => {
    const { world, give, operate } = await site({ serves: false });
    operate("close", undefined, { from: "b", to: "s1" });
    give(1, "s1");
    await world.pass(45);
    expect(world.alarms.at(-1)).toMatch(/robot 1 .* from b to s1/);
    expect(world.manager.machine.stuck).toBeUndefined();
  });
});

describe("a pause", () => {
  test.each(KINDS)(
    "of the site or of one %s vehicle outlasts a restart, and each is ended by itself",
    async (kind) => {
      const { world, give, operate } = await site({}, { kinds: [kind] });
      const jobs = [give(1, "s1"), give(3, "s2")];
      await world.pass(1);
      expect([operate("pause").status, operate("pause", 1).status]).toEqual(["done", "done"]);
      await world.pass(1);
      const where = () => world.agvs.map(({ position: { x, y } }) => [x, y]);
      const before = where();
      await world.restart(world.manager);
      await world.restart(world.agvs[2]);
      await world.pass(60);
      expect(where()).toEqual(before);
      expect(operate("resume").note).toContain("robot 1");
      await world.until(jobs[1]);
      expect(where()[0]).toEqual(before[0]);
      operate("resume", 1);
      await world.until(jobs[0]);
      await world.expectSound();
    },
  );

  test("that began at the vehicle's own switch is not ended by the manager", async () => {
    const { world, operate } = await site();
    const [first] = world.agvs;
    first.agv.paused = true;
    first.agv.report();
    await world.round();
    operate("pause");
    await world.pass(5);
    operate("resume");
    await world.pass(10);
    expect([actionsTo(world, first), world.agvs.map(({ agv }) => agv.paused)]).toEqual([
      [],
      [true, false, false],
    ]);
  });

  test("is sent to a vehicle whose released track has become occupied, until that is clear", async () => {
    const { world, give } = await site({ ahead: 50 });
    const isDone = give(1, "c");
    await world.pass(1);
    const other = await world.addVehicle(stranger(point("b")));
    await world.pass(40);
    expect([world.clashes, world.agvs[0].agv.paused]).toEqual([[], true]);
    expect(world.alarms).toContain(
      "alarm: robot 1 (Acme/A-1) has Other/X on its released track, and is paused until that is clear",
    );
    other.position = other.agv.position = { x: 50, y: 50 };
    await world.until(isDone);
    await world.expectSound();
  });

  test("that a vehicle does not obey raises an alarm, and its order is cancelled instead", async () => {
    const { world, give, operate } = await site({ ahead: 50 });
    const [{ agv }] = world.agvs;
    const hear = agv.hear.bind(agv);
    agv.hear = (topic, text) => (text.includes("startPause") ? agv.report() : hear(topic, text));
    const isDone = give(1, "c");
    await world.pass(1);
    operate("pause", 1);
    await world.pass(30);
    expect(world.alarms.at(-1)).toBe("alarm: robot 1 (Acme/A-1) does not obey startPause");
    expect([agv.isDriving, agv.position.x < 4]).toEqual([false, true]);
    operate("resume", 1);
    await world.until(isDone);
    await world.expectSound();
  });
});

describe("an alarm names who blocks whom", () => {
  test.each([
    ["makes no progress on", ({ agv }) => (agv.speed = 1e-9)],
    [
      "ignores",
      ({ agv }) =>
        (agv.hear = (
          (hear) => (topic, text) =>
            topic.endsWith("/order") || hear(topic, text)
        )(agv.hear.bind(agv))),
    ],
  ])("when a vehicle reports and %s its order", async (what, stall) => {
    const { world, give } = await site({ ahead: 50 });
    stall(world.agvs[0]);
    give(1, "s1");
    give(2, "b");
    await world.pass(25);
    expect(world.alarms).toEqual([]);
    await world.pass(50);
    expect(world.alarms.at(-1)).toBe(
      `alarm: robot 1 (Acme/A-1) reports, but ${what} its order; it holds up robot 2 (Bolt/B-1)`,
    );
  });

  test("when a vehicle dwells on another's only way out, and the operator's cancel ends that", async () => {
    const { world, give, operate } = await site();
    await world.until(give(1, "c", 1, { dwell: 86_400 }));
    const isDone = give(2, "s1");
    await world.pass(35);
    expect(world.alarms).toEqual([
      `alarm: robot 1 (Acme/A-1) dwells at c for job 0 of "Acme", which the operator's cancel ends; it holds up robot 2 (Bolt/B-1)`,
    ]);
    await world.restart(world.manager);
    expect(operate("cancel", undefined, { owner: "Acme", id: 0 }).status).toBe("done");
    await world.until(isDone, 60);
    await world.expectSound();
  });

  test("and a site can bound a dwell, also against a queue of short ones", async () => {
    const { world, give } = await site({ maxDwell: 10 });
    expect(world.ask("owner-Acme", { id: 99, to: "c", dwell: 11 }).reason).toBe(
      "dwell: this site allows at most 10 seconds, got 11",
    );
    const jobs = Array.from({ length: 30 }, () => give(1, "c", 1_000_000, { dwell: 10 }));
    await world.until(jobs[0]);
    await world.until(give(2, "s1", 1), 60);
    await expect(deploymentOf({ dwell: 11, maxDwell: 10 })).rejects.toThrow("--max-dwell allows 10 s");
  });
});

describe("removing", () => {
  test("a vehicle that still reports frees its place only once it has gone", async () => {
    const { world, give, operate } = await site();
    const [first] = world.agvs;
    await world.until(give(1, "b", 1, { dwell: 1000 }));
    const isDone = give(2, "s1");
    for (let i = 0; i < 4; i++) {
      expect(operate("remove", 1)).toMatchObject({
        status: "done",
        note: expect.stringContaining("it blocks b"),
      });
      await world.pass(25);
      await world.restart(world.manager);
    }
    expect([isDone(), world.clashes]).toEqual([false, []]);
    [first.isAway, first.position] = [true, { x: 50, y: 50 }];
    operate("remove", 1);
    await world.until(isDone, 60);
  });

  test("one that is on no list and still reports frees nothing", async () => {
    const { world, give, operate } = await site();
    await world.addVehicle(stranger(point("b")));
    await world.round();
    const isDone = give(2, "s1");
    operate("remove", "Other/X");
    await world.pass(90);
    expect([isDone(), world.clashes]).toEqual([false, []]);
  });
});

describe("a ledger that is put back to an older copy", () => {
  async function restored() {
    const { world, give, operate } = await site({ ahead: 0 });
    await world.pass(2);
    const older = [...world.accountant.lines];
    operate("add", 9, { manufacturer: "Other", serialNumber: "X", owner: "Crate" });
    await world.addVehicle(stranger(point("p4")));
    contest(give);
    await world.expectSound();
    const newer = world.accountant.lines;
    world.accountant.lines = older;
    for (const party of [world.accountant, world.manager]) await world.restart(party);
    await world.pass(6);
    return { world, operate, newer };
  }

  test("raises an alarm on an idle site and fails its audit, and the newest copy mends that", async () => {
    const { world, operate, newer } = await restored();
    expect(world.alarms.at(-1)).toMatch(/^alarm: the accountant says that the ledger lacks steps 4 to 5/);
    expect(world.audit().problems).toEqual([
      { line: expect.any(Number), message: expect.stringMatching(/lacks steps 4 to 5/) },
    ]);
    operate("remove", 3);
    await world.pass(6);
    world.accountant.lines = newer;
    await world.restart(world.accountant);
    await world.expectSound();
    expect(world.alarms).toContain("the alarm for the accountant has ended");
  });

  test("goes on once the operator accepts the loss, and never passes its audit again", async () => {
    const { world, operate } = await restored();
    expect(operate("accept-loss").status).toBe("done");
    await world.restart(world.accountant);
    operate("remove", 9);
    await world.restart(world.manager);
    await world.until(() => world.manager.machine.saved.books.unbooked.length === 0);
    const { problems, accounts, steps } = world.audit();
    expect([problems.length, accounts.at(-1), steps]).toEqual([
      1,
      expect.objectContaining({ id: 9, to: 6 }),
      6,
    ]);
  });
});

describe("an owner's message", () => {
  test("that has the id of another job, or is faulty, never hides what became of that job", async () => {
    const { world, give } = await site();
    const isDone = give(2, "s1");
    const answers = () =>
      [
        { id: 0, vehicle: 2, to: "s2" },
        { id: 0, to: "s1", weight: 5 },
        { id: 0, to: 7 },
        { id: "0", to: "s1" },
        { id: 0, cancel: false },
        { to: "s1", vehicle: 2, id: 0 },
      ]
        .map((body) => world.ask("owner-Bolt", body))
        .map(({ status, job }) => [status, job].join(" ").trim());
    expect(answers()).toEqual([...Array(5).fill("ignored accepted"), "accepted"]);
    await world.until(isDone);
    await world.restart(world.manager);
    expect(answers()).toEqual([...Array(5).fill("refused done"), "done"]);
  });

  test("about a job that ends after many with higher ids is answered", async () => {
    const { world, give } = await site();
    const isDone = give(1, "s1");
    for (let i = 0; i <= REMEMBERED; i++) give(3, "p3");
    await world.until(isDone);
    give(3, "p3");
    expect(world.ask("owner-Acme", { id: 0, vehicle: 1, to: "s1" }).status).toBe("done");
  });
});

test.each([
  [{ command: "pause", vehicle: "nobody" }, /^vehicle: expected/],
  [{ command: "pause", owner: "Acme" }, /^owner: pause takes vehicle/],
  [{ command: "resume", owner: "Acme" }, /^owner: resume takes/],
  [{ command: "remove" }, /^vehicle: expected/],
  [{ command: "close", from: "a" }, /^to: expected/],
  [{ command: "close", from: "a", to: "c" }, /no edge of the file joins a and c/],
  [{ command: "cancel", owner: "Acme" }, /expected an owner and an id/],
  [{ command: "cancel", owner: "Acme", id: 5 }, /has no job 5/],
  [{ command: "cancel", vehicle: 1, jobNumber: 5 }, /no open job 5/],
])("the operator is told why %j is refused", async (command, reason) => {
  const { world } = await site();
  expect(world.ask("operator", command)).toMatchObject({
    status: "refused",
    reason: expect.stringMatching(reason),
  });
});

test("a job is in the trace once, also if its vehicle is moved by hand, and older traces count it once too", async () => {
  const { world, give } = await site();
  const [first] = world.agvs;
  give(1, "s1");
  await world.until(() => first.position.x > 1);
  first.agv.setMode("MANUAL");
  first.position = first.agv.position = point("f");
  first.agv.setMode("AUTOMATIC");
  await world.expectSound();
  const lines = linesOf(world.manager.trace);
  const listed = lines.flatMap(({ jobs = [] }) => jobs);
  const older = lines.map(({ resumed, ...line }) => (resumed ? { ...line, jobs: listed } : line));
  expect([listed.length, lines.filter(({ resumed }) => resumed).length]).toEqual([1, 1]);
  for (const trace of [lines, older])
    expect(checkTrace(trace)).toMatchObject({ ok: true, jobs: 1, arrived: 1 });
});

describe("a changed layout", () => {
  /** The hall with its nodes in another order, a new bay, and without the given node. */
  function changed(gone) {
    const file = JSON.parse(hall());
    const [layout] = file.layouts;
    const bay = { ...layout.nodes.at(-1), nodeId: "new", nodePosition: { x: 4, y: 11 } };
    const spur = [
      ["b", "new"],
      ["new", "b"],
    ].map(([startNodeId, endNodeId]) => ({
      ...layout.edges.at(-1),
      edgeId: `${startNodeId}-${endNodeId}`,
      startNodeId,
      endNodeId,
    }));
    layout.nodes = [bay, ...layout.nodes.reverse()].filter(({ nodeId }) => nodeId !== gone);
    layout.edges = [...spur, ...layout.edges].filter(
      (it) => it.startNodeId !== gone && it.endNodeId !== gone,
    );
    return JSON.stringify(file);
  }

  test("is taken up with the open jobs, the closures, the pause and the ledger", async () => {
    const { world, give, operate } = await site({ ahead: 0 });
    const jobs = [...contest(give), give(3, "s2"), give(3, "f")];
    operate("close", undefined, { from: "e", to: "f" });
    await world.pass(3);
    operate("pause");
    await world.pass(2);
    const [oldTrace, oldTotals] = [world.manager.trace, world.totals];
    const next = { ...(await deploymentOf({ layout: changed() })), trace: "second" };
    world.deployment = next;
    expect(() => world.restart(world.manager)).toThrow("--new-layout takes up a changed layout");
    world.deployment = { ...next, takesNewLayout: true, trace: "trace" };
    expect(() => world.restart(world.manager)).toThrow("give --trace another file");
    world.deployment = {
      ...(await deploymentOf({ layout: changed("s2") })),
      takesNewLayout: true,
      trace: "second",
    };
    expect(() => world.restart(world.manager)).toThrow("no node to stop on for job 2 of Acme");
    world.deployment = { ...next, takesNewLayout: true };
    await world.restart(world.manager);
    const where = world.agvs.map(({ position }) => position);
    await world.pass(10);
    expect(world.agvs.map(({ position }) => position)).toEqual(where);
    operate("resume");
    jobs.push(give(2, "new"));
    await world.until(() => jobs.every((isDone) => isDone()));
    expect([oldTotals.arrived, oldTotals.paid > 0]).toEqual([0, true]);
    expect(edgesTo(world, world.agvs[2])).not.toContain("e-f");
    expect(checkTrace(linesOf(oldTrace)).violations).toEqual([]);
    await world.expectSound();
  });
});
