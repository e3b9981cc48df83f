// Vehicles of 3.0, and vehicles whose factsheets state limits.
import { describe, expect, test } from "vitest";
import { KINDS } from "../network.js";
import { hall, point } from "./hall.js";
import { alone, TRANSPORT, worksOf } from "./one-vehicle.js";

describe("a vehicle of 3.0", () => {
  const vdaVersion = "3.0";

  test.each(KINDS)(
    "that is %s does a transport, and gets the file's limits in its own words",
    async (kind) => {
      const { world, party, send, finish } = await alone({ vdaVersion, kind });
      send(TRANSPORT);
      const orders = await finish();
      expect([worksOf(party), world.alarms, world.warnings]).toEqual([["pick s1", "drop s2"], [], []]);
      expect(orders[0].nodes[0].nodePosition.allowedDeviationXY).toEqual({ a: 0.125, b: 0.125, theta: 0 });
      expect(orders.flatMap(({ edges }) => edges).find(({ edgeId }) => edgeId === "a-b")).toEqual({
        edgeId: "a-b",
        sequenceId: 3,
        released: true,
        maximumSpeed: 0.8,
        maximumMobileRobotHeight: 1.8,
        minimumLoadHandlingDeviceHeight: 0.1,
        maximumRotationSpeed: 0.5,
        orientation: 0.5,
        orientationType: "GLOBAL",
        reachOrientationBeforeEntering: true,
        actions: [expect.objectContaining({ actionType: "beep" })],
      });
    },
  );

  test("is answered under the interface uagv if it speaks there", async () => {
    const { send, finish } = await alone({ vdaVersion, body: { prefix: "uagv/v3" } });
    send({ to: "b" });
    await finish();
  });

  const connection = (state) => (agv, on) => (on ? agv.announce(state) : agv.start());
  const starting = (agv, on) =>
    on ? agv.send(agv.topic("state"), agv.message({ operatingMode: "STARTUP" })) : agv.report();
  test.each([
    ["is hibernating", connection("HIBERNATING")],
    ["has lost its connection", connection("CONNECTION_BROKEN")],
    ["is in the mode INTERVENED", (agv, on) => agv.setMode(on ? "INTERVENED" : "AUTOMATIC")],
    ["does not know its position", starting],
  ])("that %s is named, and sent nothing meanwhile", async (why, set) => {
    const { world, party, send, finish } = await alone({ vdaVersion });
    await world.pass(1);
    set(party.agv, true);
    await world.pass(1);
    send({ to: "b" });
    await world.pass(10);
    expect(world.alarms).toEqual([expect.stringContaining(why)]);
    expect(world.history.filter(({ to }) => to === party)).toEqual([]);
    set(party.agv, false);
    await finish();
  });

  test("with a critical error waits for the operator, whose resume cancels that very order", async () => {
    const { world, party, send, finish, instantActions } = await alone({ vdaVersion });
    send({ to: "c" });
    await world.until(() => party.position.x > 5);
    party.agv.raiseCritical("NODE_UNREACHABLE");
    await world.pass(10);
    expect(world.alarms).toEqual([expect.stringMatching(/critical error "NODE_UNREACHABLE".*resume/)]);
    world.ask("operator", { command: "resume", vehicle: 1 });
    const [{ orderId }] = await finish();
    expect(
      instantActions("cancelOrder").map(({ text }) => JSON.parse(text).actions[0].actionParameters),
    ).toEqual([[{ key: "orderId", value: orderId }]]);
  });

  test("that is on no list is an obstacle on a site of 2.0, until the operator adds it", async () => {
    const { world, party, send, finish } = await alone();
    const agv = { manufacturer: "Bolt", serialNumber: "B-1" };
    const body = { agv: { ...agv, dialect: { vdaVersion: "3.0.0" } }, mapId: "hall", speed: 1 };
    const stranger = await world.addVehicle({ ...body, position: point("s1") });
    await world.pass(1);
    send({ to: "s1" });
    await world.pass(20);
    expect(world.alarms).toContainEqual(expect.stringMatching(/Bolt\/B-1 is not among .* blocks s1/));
    expect(world.isAt(party, "s1")).toBe(false);
    world.ask("operator", { command: "add", vehicle: 2, ...agv, version: "3.0" });
    await finish();
    expect([world.isAt(stranger, "s1"), stranger.agv.rejected]).toEqual([false, []]);
  });

  test("is told of a fault in its state by the field's own name", async () => {
    const { world } = await alone({
      vdaVersion,
      body: { more: { mobileRobotPosition: { x: 0, y: 0, mapId: "" } } },
    });
    await world.pass(1);
    expect(world.warnings[0]).toMatch(/mobileRobotPosition.*localized/);
  });
});

describe("a factsheet", () => {
  test.each([
    ["2.1", "start", { "order.nodes": 2, idLength: 10, interval: 3 }],
    ["3.0", "request", { "order.edges": 2, "state.nodeStates": 2, idLength: 24, interval: 1 }],
  ])("of %s that comes at the %s is kept to: %j", async (vdaVersion, factsheet, limits) => {
    const { world, party, send, finish, instantActions } = await alone({
      vdaVersion,
      ahead: 50,
      body: { factsheet, limits },
    });
    send(TRANSPORT);
    await world.pass(9);
    await world.restart(world.manager);
    await finish();
    expect([worksOf(party), world.alarms]).toEqual([["pick s1", "drop s2"], []]);
    expect(instantActions("factsheetRequest")).toHaveLength(factsheet === "start" ? 0 : 2);
  });

  test("that comes after an order which it forbids brings a shorter one", async () => {
    const body = { factsheet: "never", limits: { "order.nodes": 2 } };
    const { world, party, send, finish } = await alone({ ahead: 50, body });
    send({ to: "c" });
    await world.pass(3);
    expect(party.agv.rejected.splice(0)).toContain("orderError: order.nodes");
    party.agv.factsheet = "start";
    world.queue = [];
    party.agv.start();
    await finish();
  });

  test.each([
    [{ "order.nodes": 1 }, "order.nodes is 1, and an order up to the next node where it may wait needs 2"],
    [{ idLength: 3 }, 'idLen is 3, and the id "hall" is longer'],
    [{ "trajectory.controlPoints": 2 }, "trajectory.controlPoints is 2"],
    [{ interval: 1000 }, "minOrderInterval is 1000 seconds"],
  ])("with the limits %j, which cannot be kept, raises an alarm", async (limits, why) => {
    const layout = hall({ "a-f": { loadRestriction: { loaded: true, unloaded: false } } });
    const { world, party, send } = await alone({ layout, body: { limits } });
    send({ to: "d" });
    await world.pass(30);
    expect([world.alarms[0], party.agv.rejected]).toEqual([
      expect.stringContaining(`its factsheet's ${why}`),
      [],
    ]);
  });
});
