import { expect, test } from "vitest";
import { alone } from "./one-vehicle.js";

const properties = (values = {}) =>
  Object.entries(values)
    .map(([key, value]) => `<property name="vda5050:${key}" value="${value}"/>`)
    .join("");

/** A line from A to E with a location on D. `more` has properties by element, and nobody may wait on `passed`. */
function line(more = {}, passed = "") {
  const names = [..."ABCDE"];
  const points = names.map((name, i) => {
    const type = passed.includes(name) ? "REPORT" : i === 0 ? "PARK" : "HALT";
    return `<point name="${name}" positionX="${4000 * i}" positionY="0" type="${type}_POSITION">${properties(more[name])}</point>`;
  });
  const paths = names.slice(1).map((to, i) => {
    const name = names[i] + to;
    return `<path name="${name}" sourcePoint="${names[i]}" destinationPoint="${to}" maxVelocity="1000" maxReverseVelocity="500">${properties(more[name])}</path>`;
  });
  const rest = `<vehicle name="v">${properties(more.v)}</vehicle><vehicle name="w">${properties(more.w)}</vehicle>
    <locationType name="rack"><allowedOperation name="drop"/>${properties(more.rack)}</locationType>
    <location name="L" type="rack"><link point="D"/>${properties(more.L)}</location>`;
  return {
    layout: `<model version="7.0.0" name="m">${points.join("")}${paths.join("")}${rest}</model>`,
    parking: ["A"],
    ahead: 50,
  };
}

test("the properties for openTCS's driver go into the orders", async () => {
  const { send, finish } = await alone(
    line({
      v: { mapId: "ground", deviationXY: 0.1, deviationTheta: 90, actionTags: "*" },
      w: { deviationXY: 0.08 },
      B: {
        deviationXY: 0.02,
        "action.2": "wait",
        "action.2.blockingType": "HARD",
        "action.2.parameter.seconds": "float:1.5",
        "action.2.parameter.why": "string:integer:1",
        "action.10": "beep",
        "action.10.when": "ORDER_END | PASSING | ORDER_START",
      },
      BC: { "orientation.reverse": 180, "rotationAllowed.reverse": "false", "action.1": "blink" },
      rack: {
        "destinationAction.drop.blockingType": "SOFT",
        "destinationAction.drop.parameter.level": "integer:1",
      },
      L: { "destinationAction.drop.parameter.level": "integer:3" },
    }),
  );
  send({ to: "L", toActions: [{ actionType: "drop" }] });
  await finish();
  send({ to: "A" });
  const orders = await finish();
  const [out, drop, back] = [orders[0], orders[1], orders[2]];
  expect(out.nodes[1]).toMatchObject({
    nodePosition: { mapId: "ground", allowedDeviationXY: 0.02, allowedDeviationTheta: Math.PI / 2 },
    actions: [
      { actionType: "beep", blockingType: "NONE" },
      {
        actionType: "wait",
        blockingType: "HARD",
        actionParameters: [
          { key: "seconds", value: 1.5 },
          { key: "why", value: "integer:1" },
        ],
      },
    ],
  });
  expect(out.nodes[2].nodePosition.allowedDeviationXY).toBe(0.08);
  expect(drop.nodes[0].actions).toMatchObject([
    { actionType: "drop", blockingType: "SOFT", actionParameters: [{ key: "level", value: 3 }] },
  ]);
  expect([out.edges[1].orientation, out.edges[1].actions[0].actionType]).toEqual([undefined, "blink"]);
  expect(back.edges[1]).toMatchObject({
    edgeId: "BC",
    orientation: expect.closeTo(Math.PI),
    rotationAllowed: false,
  });
});

test.each([
  [{ B: { "action.1": "beep", "action.1.when": "ORDER_END" } }, "node B: vda5050:action.1.when = ORDER_END"],
  [{ B: { deviationXY: "0,1" } }, "node B: vda5050:deviationXY = 0,1"],
  [{ BC: { orientation: 90 } }, "edge BC: vda5050:orientation = 90"],
  [{ L: { "action.1": "beep" } }, "node D: vda5050:action.1 = beep of location L"],
  [{ v: { actionTags: "" } }, "node D: vda5050:actionTags =  of vehicle v"],
  [{ v: { mapId: "a" }, w: { mapId: "b" } }, "vda5050:mapId = b of vehicle w"],
])("%j is refused by name, unless it is waived", async (more, message) => {
  await expect(alone(line(more))).rejects.toThrow(message);
  await alone({ ...line(more), waive: ["properties"] });
});

test("a vehicle is as long as its load makes it", async () => {
  const { world } = await alone(line({ v: { vehicleLengthLoaded: 1800, vehicleLengthUnloaded: 1200 } }));
  expect(world.deployment.site.graph.vehicles).toMatchObject([{ length: 1.8 }]);
});

test("an order that is cut to a factsheet's nodes ends only where a vehicle may wait, or is not sent", async () => {
  const body = { limits: { "order.nodes": 3 } };
  const [short, long] = [await alone({ ...line({}, "C"), body }), await alone({ ...line({}, "BC"), body })];
  for (const { send } of [short, long]) send({ to: "E" });
  expect((await short.finish()).map(({ nodes }) => nodes.map(({ nodeId }) => nodeId).join(""))).toEqual([
    "AB",
    "BCD",
    "DE",
  ]);
  await long.world.pass(10);
  expect(long.world.ordersTo(long.party)).toEqual([]);
  expect(long.world.alarms).toEqual([expect.stringMatching(/order.nodes is 3, .* needs 4/)]);
});
