import { describe, expect, test, vi } from "vitest";
import { isOpenFloor, layBysOf } from "../../../../models/as-built/floor/lay-bys.js";
import { chooseParking } from "../../../../models/as-built/floor/parking.js";
import { Coordinator } from "../../../../models/as-built/order/coordinator.js";
import { Forecaster } from "../../../../models/as-built/order/forecast.js";
import { parseFloor } from "../../../../models/index.js";
import { seeded } from "../../../../models/math/random.js";
import { mapText, warehouseRows } from "../../../../scripts/bench-warehouse.js";

const SMALL = mapText(warehouseRows({ columns: 2, rows: 3, aisle: 1, margin: 3 }));
const ROOMY = mapText(warehouseRows({ columns: 1, rows: 4, aisle: 1, margin: 7 }));
const LARGE = mapText(warehouseRows({ columns: 3, rows: 8, aisle: 1, margin: 16 }));

/** Robots with endless random jobs. `step` plans, calls `check`, and moves each robot that is not late. */
function busySite(map, robots, { late = 0, weightOf = (id) => 1 + id, read = {} } = {}) {
  const { floor } = parseFloor(map, "map", read);
  const { places, spare, stations } = chooseParking(floor, robots);
  const coordinator = new Coordinator(floor, { parking: spare });
  const random = seeded(1);
  places.forEach((place, id) => coordinator.add({ id, place }));
  let now = 0;
  function step(check = () => undefined) {
    for (const id of coordinator.ids())
      if (coordinator.view(id).jobs.length === 0)
        coordinator.assign(id, { goal: stations[0][random(stations[0].length)], weight: weightOf(id) });
    const update = coordinator.update(now++);
    check();
    const moving = coordinator
      .ids()
      .filter((id) => random(100) >= late && coordinator.release(id) !== undefined);
    return { ...update, done: moving.filter((id) => coordinator.arrive(id, now)).length };
  }
  return { coordinator, table: coordinator.table, step };
}

// At a clearance of 1.2, squares side by side are in conflict.
test.for([0.5, 1.2])("taking up slack leaves nothing for renumbering to do (clearance %d)", (clearance) => {
  const { table, step } = busySite(ROOMY, 12, { read: { clearance } });
  const broughtForward = vi.spyOn(table, "bringForward");
  const forecasts = () => [...table.robots.values()].map(({ route }) => JSON.stringify(route));
  for (let i = 0; i < 100; i++)
    step(() => {
      const before = forecasts();
      new Forecaster(table).renumber();
      expect(forecasts()).toEqual(before);
    });
  expect(broughtForward.mock.calls.length).toBeGreaterThan(20);
});

test.for([0.5, 1.2])(
  "renumbering lists the stays that writing each route would (clearance %d)",
  (clearance) => {
    const { table, step } = busySite(ROOMY, 12, { late: 30, read: { clearance } });
    const stays = () => {
      const { first, end, from, to, robot } = table.stays;
      const staysOf = (list) => [from, to, robot].map((column) => column.slice(first[list], end[list]));
      return [...first.keys()].map(staysOf).join();
    };
    for (let i = 0; i < 40; i++)
      step(() => {
        new Forecaster(table).renumber();
        const listed = stays();
        for (const robot of table.robots.values()) table.rewrite(robot);
        expect(stays()).toBe(listed);
      });
  },
);

test("though lateness changes every forecast, the kernel is given few routes, and accepts each proposal", () => {
  const { table, step } = busySite(SMALL, 20, { late: 30 });
  const propose = vi.spyOn(table.order, "propose");
  for (let i = 0; i < 150; i++) step();
  const sizes = propose.mock.calls.map(([routes]) => routes.size);
  expect(sizes.length).toBeGreaterThan(50);
  expect(propose.mock.results.filter(({ value }) => value)).toEqual([]);
  expect(sizes.reduce((a, b) => a + b) / sizes.length).toBeLessThan(4);
});

describe("on an open floor", () => {
  const { floor } = parseFloor(LARGE);
  const { places: parking, spare } = chooseParking(floor, 30);
  const layBys = layBysOf(floor, parking);

  test("robots on all lay-bys cut off no place that parked ones do not, and each can leave", () => {
    const reachedPast = (taken) => {
      const reached = new Set([parseFloor(LARGE).placeOf("x28y12")]);
      for (const place of reached)
        for (const edge of floor.leaving[place])
          if (!taken.includes(floor.edges[edge].to)) reached.add(floor.edges[edge].to);
      return reached;
    };
    const left = reachedPast([...parking, ...layBys]);
    expect(layBys.length).toBeGreaterThan(80);
    expect(left.size).toBe(reachedPast(parking).size - layBys.length);
    expect(layBys.filter((it) => !floor.leaving[it].every((edge) => left.has(floor.edges[edge].to)))).toEqual(
      [],
    );
  });

  test("there are none if the user names the parking places, and none on a small floor", () => {
    expect(layBysOf(parseFloor(LARGE, "map", { parking: ["x0y0"] }).floor, [0])).toEqual([]);
    expect([floor, parseFloor(SMALL).floor].map(isOpenFloor)).toEqual([true, false]);
  });

  test.for([false, true])("a job to the lay-by where another's route ends is done (idle: %s)", (isIdle) => {
    const coordinator = new Coordinator(floor, { parking: spare, staysAtGoal: false });
    const far = layBys.at(-1);
    coordinator.add({ id: 0, place: floor.edges[floor.leaving[far][0]].to });
    coordinator.add({ id: 1, place: parking[0] });
    coordinator.assign(0, { goal: far, weight: 1 });
    const done = [];
    for (let now = 0; now < 120; now++) {
      if (now === (isIdle ? 5 : 0)) coordinator.assign(1, { goal: far, weight: 1 });
      coordinator.update(now);
      for (const id of [0, 1])
        if (coordinator.release(id) !== undefined && coordinator.arrive(id, now + 1)) done.push(id);
    }
    expect(done).toEqual([0, 1]);
    expect(layBys).toContain(coordinator.view(0).place);
  });

  test("offers that are cut short by work are the same whatever the bids", () => {
    const offersUnder = (weightOf) => {
      const { coordinator } = busySite(LARGE, 30, { weightOf });
      const { planner } = coordinator;
      const random = seeded(12);
      const goals = coordinator.ids().map(() => layBys[random(layBys.length)]);
      // With equal weights before, the last job meets the same routes in both runs.
      for (const id of coordinator.ids().slice(1)) coordinator.assign(id, { goal: goals[id], weight: 5 });
      coordinator.update(0);
      for (const robot of coordinator.table.robots.values())
        if (robot.jobs.length > 0) robot.jobs[0] = { ...robot.jobs[0], weight: weightOf(robot.id) };
      // Work is scaled up, so that the bound is met.
      const work = vi.spyOn(planner, "work", "get").mockImplementation(() => scale * planner.search.work);
      coordinator.assign(0, { goal: goals[0], weight: weightOf(0) });
      const [{ offers }] = coordinator.update(0).auctions;
      work.mockRestore();
      return offers.map(({ yielder, after, saves, costs }) => ({ yielder, after, saves, costs }));
    };
    let scale = 1;
    const unbounded = offersUnder(() => 5);
    scale = 1000;
    const bounded = offersUnder((id) => (id === 0 ? 1000 : 1));
    expect(bounded.length).toBeLessThan(unbounded.length);
    expect(offersUnder((id) => (id === 0 ? 1 : 1000))).toEqual(bounded);
  });
});
