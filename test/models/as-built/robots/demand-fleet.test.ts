import { expect, test } from "vitest";
import { placedFleet } from "../../../../models/as-built/robots/starting-fleet.js";
import { parseFloor } from "../../../../models/index.js";
import { HALLS, LOOP, navGraph } from "../../sizing/sites.js";

function fleetOf(layout, rows, setup, options = {}) {
  const { floor, parseDemand } = parseFloor(layout, "site", { ownNodes: true, ...options });
  const { robots } = placedFleet({ floor, demand: parseDemand(`from,to,per_hour,owner\n${rows}`), ...setup });
  return robots.map((robot) => ({ ...robot, at: floor.places[robot.from].name }));
}

test("robots park on the stations that the demand does not use, and on no others", () => {
  const robots = fleetOf(HALLS, "store,press,9", { robots: 6 });
  expect(robots.flatMap(({ at }) => at ?? []).sort()).toEqual(["dispatch", "paint"]);
  expect(robots.some(({ takesRandomJobs }) => takesRandomJobs)).toBe(false);
  expect(() => fleetOf(HALLS, "store,press,9\npaint,dispatch,9", { robots: 5 })).toThrow(
    /5 robots are too many.*parking for 4.*--robots 4/,
  );
});

test("a lone robot on track with no bay stands between the stations", () => {
  const line = navGraph(
    [
      [0, 0, "a"],
      [5, 0, "mid"],
      [9, 0, "b"],
    ],
    [
      [0, 1],
      [1, 2],
    ],
  );
  expect(fleetOf(line, "a,b,9", {})).toMatchObject([{ at: "mid" }]);
});

test("owners get robots by their share of the work, and a larger fleet adds to a smaller", () => {
  const owners = (robots) => fleetOf(LOOP, "a,b,10,Acme\na,b,25,Bolt", { robots }).map(({ owner }) => owner);
  expect(owners(4)).toEqual(["Acme", "Bolt", "Bolt", "Bolt"]);
  expect(owners(3)).toEqual(owners(4).slice(0, 3));
  expect(() => owners(1)).toThrow("Bolt has no vehicle");
  expect(fleetOf(LOOP, "a,b,10,Acme", { robots: 2, owners: ["Bolt", "Acme"] })).toMatchObject([
    { owner: "Bolt" },
    { owner: "Acme" },
  ]);
});

test("a fleet is the first vehicles of the file, and none has its home on a station", () => {
  const vehicles = [
    { id: 7, owner: "Acme", home: "paint" },
    { id: 8, owner: "Bolt", home: "press" },
  ];
  expect(fleetOf(HALLS, "store,press,9", { robots: 1 }, { vehicles })).toMatchObject([
    { id: 7, owner: "Acme", at: "paint" },
  ]);
  expect(() => fleetOf(HALLS, "store,press,9", {}, { vehicles })).toThrow(
    "its home press would block press, a station of the demand",
  );
});
