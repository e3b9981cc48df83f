import { describe, expect, test } from "vitest";
import { KINDS } from "../network.js";
import { FOR_EMPTY, hall, PICK_AND_DROP, point, STATION } from "./hall.js";
import { BuiltWorld, deploymentOf } from "./world.js";

const ALONE = "id,manufacturer,serialNumber,owner\n1,Acme,A-1,Acme\n";
const STATIONS = { s1: STATION, s2: STATION, b: STATION };
const JOB = { id: 1, from: "s1", to: "s2", ...PICK_AND_DROP };

/** One vehicle, which starts on p1. */
async function site({ kind = "strict", body, more, ...flags } = {}) {
  const deployment = await deploymentOf({
    vehicles: ALONE,
    layout: hall({ ...STATIONS, ...more }),
    ...flags,
  });
  const world = await BuiltWorld.of(deployment, { kinds: [kind], bodies: { 1: body } });
  const [party] = world.agvs;
  await world.round();
  const ask = (job) => world.ask("owner-Acme", job);
  const driven = () => world.ordersTo(party).flatMap(({ edges }) => edges.map(({ edgeId }) => edgeId));
  const sent = (type) =>
    world
      .ordersTo(party)
      .flatMap(({ nodes }) => nodes.flatMap(({ actions }) => actions))
      .filter(({ actionType }) => actionType === type);
  const finish = async () => {
    await world.expectSound();
    return party.done.filter((it) => !/^(beep|openDoor)/.test(it));
  };
  const resume = (more) => world.ask("operator", { command: "resume", vehicle: 1, ...more });
  return { world, party, ask, driven, sent, finish, resume };
}

describe.each(KINDS)("a %s vehicle", (kind) => {
  test("picks and drops with the file's blocking type and parameters, and the job's further ones", async () => {
    const { world, ask, sent, finish } = await site({ kind });
    const loadId = { key: "loadId", value: "L7" };
    ask({ ...JOB, fromActions: [{ actionType: "pick", actionParameters: [loadId] }] });
    expect(await finish()).toEqual(["pick s1", "drop s2"]);
    expect(sent("pick")).toMatchObject([
      { blockingType: "HARD", actionParameters: [{ key: "stationType", value: "floor" }, loadId] },
    ]);
    expect(world.toldTo("owner-Acme").map(({ status, vehicle }) => [status, vehicle])).toEqual([
      ["accepted", undefined],
      ["accepted", 1],
      ["done", 1],
    ]);
    expect(world.alarms).toEqual([]);
  });

  test("acts where it stands already, and not where it only passes", async () => {
    const { world, ask, finish } = await site({ kind, body: { position: point("s1") } });
    ask({ ...JOB, from: "s1", to: "b" });
    ask({ ...JOB, id: 2, from: "b", to: "b" });
    ask({ ...JOB, id: 3, from: "s1", to: "b" });
    expect((await finish()).join()).toBe("pick s1,drop b,pick b,drop b,pick s1,drop b");
    expect(world.alarms).toEqual([]);
  });

  test("acts once, though the manager is killed in every round", async () => {
    const { world, ask, finish } = await site({ kind });
    ask(JOB);
    ask({ ...JOB, id: 2, from: "s2", to: "s1" });
    await world.restart(world.manager);
    expect(ask({ ...JOB, id: 2, from: "s2", to: "s1" })).toEqual({
      kind: "job",
      id: 2,
      status: "accepted",
      paid: 0,
      got: 0,
    });
    for (let i = 0; i < 200 && world.totals.open > 0; i++) {
      await world.restart(world.manager);
      await world.pass(1);
    }
    expect(world.totals.open).toBe(0);
    expect((await finish()).join()).toBe("pick s1,drop s2,pick s2,drop s1");
  });

  test("that restarts after its pick does not pick again", async () => {
    const { world, party, ask, finish } = await site({ kind });
    ask(JOB);
    await world.until(
      () =>
        world.manager.machine.parts.controller.view(1).released.length > 0 && party.done.includes("pick s1"),
    );
    await world.restart(party);
    expect(await finish()).toEqual(["pick s1", "drop s2"]);
  });
});

test("a failed pick raises the alarm, nothing is released beyond it, and resume sends it again", async () => {
  const { world, party, ask, driven, finish, resume } = await site({ body: { failing: "pick" } });
  ask(JOB);
  await world.pass(60);
  expect(world.alarms).toEqual([expect.stringContaining('has failed "pick" at "s1"')]);
  expect([driven().at(-1), party.agv.performed.at(-1)]).toEqual(["b-s1", "pick s1"]);
  party.agv.failing = undefined;
  resume();
  expect(await finish()).toEqual(["pick s1", "drop s2"]);
});

test("of two actions, only the one that failed is sent again", async () => {
  const { world, party, ask, finish, resume } = await site({ body: { failing: "pick" } });
  ask({ ...JOB, fromActions: [{ actionType: "drop" }, { actionType: "pick" }] });
  await world.until(() => world.alarms.length > 0);
  party.agv.failing = undefined;
  resume();
  expect(await finish()).toEqual(["drop s1", "pick s1", "drop s2"]);
});

describe("a vehicle that restarts before the manager hears of its pick", () => {
  async function restarted(hasPicked, tellsLoads) {
    const it = await site();
    const { world, party } = it;
    const loads = () => (party.done.includes("pick s1") && !party.done.includes("drop s2") ? [{}] : []);
    if (tellsLoads) party.distort = (state) => ({ ...state, loads: loads() });
    it.ask(JOB);
    await world.until(() => world.isAt(party, "s1"));
    while (it.sent("pick").length === 0) world.deliver(world.queue.shift());
    party.isMute = true;
    if (hasPicked) await world.pass(3);
    world.queue = [];
    party.isMute = false;
    await world.restart(party);
    return it;
  }

  test.each([true, false])("waits for the operator to say whether it was done (%s)", async (done) => {
    const { world, sent, finish, resume } = await restarted(done, false);
    const copies = sent("pick").length;
    await world.pass(30);
    expect(world.alarms).toEqual([
      expect.stringContaining('no longer says whether it has done "pick" at "s1"'),
    ]);
    expect(sent("pick")).toHaveLength(copies);
    expect(resume({ done }).status).toBe("done");
    expect(await finish()).toEqual(["pick s1", "drop s2"]);
  });

  test.each([true, false])("needs no operator if its loads tell (%s)", async (hasPicked) => {
    const { world, finish } = await restarted(hasPicked, true);
    expect([await finish(), world.alarms]).toEqual([["pick s1", "drop s2"], []]);
  });
});

test("the operator cannot count a pick as done before the vehicle is there", async () => {
  const { ask, resume } = await site();
  ask(JOB);
  expect(resume({ done: true })).toMatchObject({
    status: "refused",
    reason: expect.stringContaining("no pick or drop"),
  });
});

test("a waiting transport is dropped with its last vehicle, and a repeat says so after a kill", async () => {
  const { world, ask } = await site();
  ask(JOB);
  ask({ ...JOB, id: 2 });
  world.ask("operator", { command: "remove", vehicle: 1 });
  await world.restart(world.manager);
  expect([1, 2].map((id) => ask({ ...JOB, id })).map(({ status, vehicle }) => [status, vehicle])).toEqual([
    ["dropped", 1],
    ["dropped", undefined],
  ]);
});

test("a transport is refused with its cause", async () => {
  const { ask } = await site({ more: { a: { forbiddenActionTypes: ["pick"] } } });
  const withValue = (value, key = "k") => ({
    fromActions: [{ actionType: "pick", actionParameters: [{ key, value }] }],
  });
  for (const [change, reason] of [
    [
      { fromActions: [{ actionType: "lift" }] },
      'not allow "lift" at node "s1", where a job may ask for "pick", "drop"',
    ],
    [
      { to: "e" },
      'toActions: the layout does not allow "drop" at node "e", where a job may ask for no action',
    ],
    [{ from: "a" }, 'forbids "pick" at node "a"'],
    [{ from: undefined }, "from: expected the place of the fromActions"],
    [{ toActions: [{ actionType: "drop", blockingType: "NONE" }] }, "the blockingType HARD"],
    [withValue("rack", "stationType"), 'the value "floor" for "stationType"'],
    [withValue("x".repeat(2000)), "fromActions: expected at most 2000 characters"],
    [withValue(null), 'the parameter "k"'],
    [withValue([[[[[[[[[1]]]]]]]]]), "up to 8 deep"],
    [{ toActions: Array(9).fill({ actionType: "drop" }) }, "toActions"],
  ])
    expect(ask({ ...JOB, ...change })).toMatchObject({
      status: "refused",
      reason: expect.stringContaining(reason),
    });
});

test("a layout that lists no action on any node takes the job's own", async () => {
  const none = { actions: undefined };
  const { ask, sent, finish } = await site({ layout: hall({ e: none, s1: none }) });
  ask({ ...JOB, toActions: [{ actionType: "tip", blockingType: "SOFT" }] });
  expect(await finish()).toEqual(["pick s1", "tip s2"]);
  expect([...sent("pick"), ...sent("tip")].map(({ blockingType }) => blockingType)).toEqual(["HARD", "SOFT"]);
});

describe("an edge for empty vehicles", () => {
  const more = { "a-b": FOR_EMPTY, "b-a": FOR_EMPTY };
  const ROUND = "p1-a a-f f-e e-d d-c c-b";

  test("is used on the way to the pickup, and not with the load", async () => {
    const { ask, driven, finish } = await site({ more: { ...more, a: STATION } });
    ask({ ...JOB, to: "a" });
    await finish();
    expect(driven().join(" ")).toBe("p1-a a-b b-s1 s1-b b-c c-d d-e e-f f-a");
  });

  test.each([
    ["a plain job", {}, {}, "p1-a a-b"],
    ["a vehicle that reports a load", { body: { more: { loads: [{}] } } }, {}, ROUND],
    ["a drop with no pickup", {}, { toActions: [{ actionType: "drop" }] }, ROUND],
    ["a load under --waive load", { body: { more: { loads: [{}] } }, waive: ["load"] }, {}, "p1-a a-b"],
  ])("and %s", async (_, flags, job, way) => {
    const { ask, driven, finish } = await site({ more, ...flags });
    ask({ id: 1, to: "b", ...job });
    await finish();
    expect(driven().join(" ")).toBe(way);
  });

  test("is taken out of the route of a vehicle that comes to report a load", async () => {
    const { party, ask, driven, finish } = await site({ more, ahead: 0 });
    ask({ id: 1, to: "b" });
    party.agv.more = { loads: [{}] };
    await finish();
    expect(driven().join(" ")).toBe(ROUND);
  });

  test("that was released before is not sent again to such a vehicle", async () => {
    const { world, party, ask } = await site({ more });
    ask({ id: 1, to: "b" });
    await world.round();
    party.agv.more = { loads: [{}] };
    party.agv.cancel();
    await world.pass(20);
    expect([party.position.x < 0, world.alarms]).toEqual([
      true,
      [expect.stringContaining('"a-b" for empty')],
    ]);
  });
});

test("an openTCS location allows the operations of its link, or else those of its type", async () => {
  const points = ["A", "B", "C"].map(
    (name, i) => `<point name="${name}" positionX="${4000 * i}" positionY="0"/>`,
  );
  const paths = ["AB", "BC"].map(
    ([from, to]) =>
      `<path name="${from}${to}" sourcePoint="${from}" destinationPoint="${to}" maxVelocity="1000" maxReverseVelocity="1000"/>`,
  );
  const layout = `<model version="6.0.0" name="m">${points.join("")}${paths.join("")}
    <locationType name="T"><allowedOperation name="Load"/><allowedOperation name="Unload"/></locationType>
    <location name="in" type="T"><link point="B"/></location>
    <location name="out" type="T"><link point="C"><allowedOperation name="Unload"/></link></location></model>`;
  const { world, party, ask } = await site({ layout, parking: ["A"] });
  const job = { id: 1, fromActions: [{ actionType: "Load" }], toActions: [{ actionType: "Unload" }] };
  expect(ask({ ...job, from: "out", to: "in" }).reason).toContain(
    'at node "C", where a job may ask for "Unload"',
  );
  ask({ ...job, from: "in", to: "out" });
  await world.expectSound();
  expect(party.agv.performed).toEqual(["Load B", "Unload C"]);
});
