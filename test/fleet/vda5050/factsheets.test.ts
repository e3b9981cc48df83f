// The paved manager and the limits of its vehicles. The strict vehicle rejects any order beyond its factsheet.
import { expect, test } from "vitest";
import { crowd, World } from "./world.js";

const roster = crowd(1, 2);
const rings = [...roster.simulation.network.rings.keys()];
const worldOf = (body, ringSets = [rings]) =>
  World.of(
    roster,
    ringSets.map((it) => new Set(it)),
    { kinds: ["strict"], body },
  );
const ordersIn = ({ history }) =>
  history.filter(({ topic }) => topic.endsWith("/order")).map(({ text }) => JSON.parse(text));

test.each(["start", "request"])(
  "orders keep to the nodes, id length and interval of a factsheet that comes on %s, from manager to manager",
  async (factsheet) => {
    const limits = { "order.nodes": 4, "state.nodeStates": 2, idLength: 12, interval: 3 };
    const world = await worldOf(
      { limits, factsheet },
      [0, 1].map((odd) => rings.filter((it) => it % 2 === odd)),
    );
    await world.settle(300);
    expect(world.agvs[0].agv.rejected).toEqual([]);
    world.expectSimulated();
    const [first] = ordersIn(world);
    expect([first.orderId, first.nodes.length]).toEqual([`${roster.fingerprint.slice(0, 8)}.0.0`, 3]);
    expect(new Set(roster.vehicles[0].rings.map((it) => it % 2)).size).toBe(2);
  },
);

test("a vehicle whose limit no order can keep to gets none, and the manager names the limit", async () => {
  const world = await worldOf({ limits: { "order.nodes": 1 } });
  await world.settle(30);
  expect(ordersIn(world)).toEqual([]);
  expect(world.managers[0].machine.intersections.waitsFor()).toEqual([
    expect.stringContaining(
      "gets no order, as its factsheet's order.nodes is 1, and an order up to the next node where it may wait needs 2",
    ),
  ]);
});
