import { describe, expect, test } from "vitest";
import { auctionRule } from "../../../../kernel/index.js";
import { chooseParking } from "../../../../models/as-built/floor/parking.js";
import { settleChains } from "../../../../models/as-built/order/auction.js";
import { Coordinator } from "../../../../models/as-built/order/coordinator.js";
import { MOST_PUT_BACK } from "../../../../models/as-built/order/offers.js";
import { parseFloor } from "../../../../models/index.js";
import { seeded } from "../../../../models/math/random.js";
import { CROSS, DETOUR, nav } from "../simulation/runs.js";

/** A corridor with stations on one side and parking on the other, so that nearly every job meets another. */
const TEETH = [0, 1, 2, 3, 4, 5];
const COMB = nav(
  Object.fromEntries(
    TEETH.flatMap((i) => [
      [`j${i}`, [3 * i, 0]],
      [`s${i}`, [3 * i, 2]],
      [`p${i}`, [3 * i, -1, { is_parking_spot: true }]],
    ]),
  ),
  TEETH.flatMap((i) => [`j${i}-s${i}`, `j${i}-p${i}`, ...(i > 0 ? [`j${i - 1}-j${i}`] : [])]),
);

/** Six robots with endless jobs. `step` moves each as far as it may in one step, and returns what happened. */
function busySite(weightOf) {
  const { floor } = parseFloor(COMB);
  const { places, spare, stations } = chooseParking(floor, 6);
  const options = { parking: spare };
  const coordinator = new Coordinator(floor, options);
  const random = seeded(1);
  const goals = Array.from({ length: 997 }, () => stations[0][random(stations[0].length)]);
  places.forEach((place, id) => coordinator.add({ id, place }));
  function give(to, now) {
    for (const id of to.ids())
      if (to.view(id).jobs.length === 0)
        to.assign(id, { goal: goals[(7 * now + id) % 997], weight: weightOf(id), dwell: 1 });
  }
  function drive(of, now, isLate = () => false) {
    const moving = of.ids().filter((id) => !isLate(id) && of.release(id) !== undefined);
    return moving.filter((id) => of.arrive(id, now + 1));
  }
  const saved = (now) => ({
    now,
    ...coordinator.closures,
    robots: coordinator.ids().map((id) => {
      const { jobs, held } = coordinator.view(id);
      return { id, jobs, held, dwellsUntil: 0, route: coordinator.savedRoute(id) };
    }),
  });
  function copy(now, edit = (it) => it) {
    const twin = new Coordinator(floor, options);
    twin.restore(edit(JSON.parse(JSON.stringify(saved(now)))));
    return twin;
  }
  return { coordinator, give, drive, copy };
}

test("the offers are the same whatever the bids, though the outcome is not", () => {
  const { coordinator, give, drive, copy } = busySite((id) => 1 + id);
  const random = seeded(2);
  const reweighed = (snapshot) => {
    for (const job of snapshot.robots.flatMap(({ jobs }) => jobs)) job.weight = random(2) * 10 ** random(9);
    return snapshot;
  };
  const offersOf = ({ robot, offers }) => [
    robot,
    offers.map(({ yielder, after, saves, costs }) => [yielder, after, saves, costs]),
  ];
  let [compared, differed] = [0, 0];
  for (let now = 0; now < 300; now++) {
    give(coordinator, now);
    const [same, twin] = [copy(now), copy(now, reweighed)];
    const [ours, theirs] = [same, twin].map((it) => it.update(now).auctions);
    coordinator.update(now);
    // What follows an auction depends on its outcome, and on nothing else of its bids.
    const parting = ours.findIndex(({ chosen }, i) => chosen !== theirs[i]?.chosen);
    const alike = parting < 0 ? Infinity : parting + 1;
    expect(theirs.slice(0, alike).map(offersOf)).toEqual(ours.slice(0, alike).map(offersOf));
    if (parting < 0)
      for (const id of coordinator.ids()) expect(twin.view(id).ahead).toEqual(same.view(id).ahead);
    for (const auction of ours) expect(auction).toMatchObject(settleChains(auction, auctionRule));
    compared += ours.slice(0, alike).length;
    differed += Number(parting >= 0);
    drive(coordinator, now);
  }
  expect(compared).toBeGreaterThan(30);
  expect(differed).toBeGreaterThan(5);
});

test("with weights a billion apart, no job is put back beyond the bound, though the lightest robot comes near it", () => {
  const { coordinator, give, drive } = busySite((id) => (id === 0 ? 1 : 1e9));
  const [promised, slips] = [new Map(), coordinator.ids().map(() => [])];
  for (let now = 0; now < 3000; now++) {
    give(coordinator, now);
    const { auctions, done } = coordinator.update(now);
    for (const { robot } of done) promised.delete(robot);
    const yielded = (id) =>
      auctions
        .map(({ offers, chosen }) => offers[chosen])
        .reduce((sum, it) => sum + (it?.yielder === id ? it.costs : 0), 0);
    for (const id of coordinator.ids()) {
      const { planned, arrival } = coordinator.view(id);
      if (planned && !promised.has(id)) promised.set(id, arrival - yielded(id));
    }
    for (const id of drive(coordinator, now)) {
      slips[id].push(now + 1 - promised.get(id));
      promised.delete(id);
    }
  }
  expect(MOST_PUT_BACK).toBe(60);
  expect(Math.max(...slips.flat())).toBeLessThanOrEqual(MOST_PUT_BACK);
  expect(Math.max(...slips[0])).toBeGreaterThan(40);
  expect(slips[0].length).toBeGreaterThan(3000 / 100);
  expect(coordinator.refusals).toBe(0);
});

test("a restored coordinator has the same routes, and the same robots go first", () => {
  const { coordinator, give, drive, copy } = busySite((id) => 10 ** id);
  let waits = 0;
  for (let now = 0; now < 300; now++) {
    give(coordinator, now);
    coordinator.hold(2, now % 100 > 80);
    coordinator.close(4, now % 90 > 70);
    coordinator.update(now);
    const [ours, theirs] = [coordinator, copy(now)].map((it) =>
      it.ids().map((id) => ({ ...it.view(id), arrival: 0, isWaiting: it.waitsFor(id) !== undefined })),
    );
    expect(theirs).toEqual(ours);
    waits += ours.filter(({ isWaiting }) => isWaiting).length;
    drive(coordinator, now, (id) => (id + now) % 5 === 0);
  }
  expect(waits).toBeGreaterThan(50);
});

test.each([
  ["two robots on one place", ({ robots }) => (robots[1].route = { ...robots[0].route, goal: undefined })],
  ["a place of another floor", ({ robots }) => (robots[0].route.place = 9999)],
  [
    "a move that was never the robot's turn",
    ({ robots }) => robots.forEach(({ route }) => (route.released = route.edges.length)),
  ],
])("a stored order with %s is refused", (_, damage) => {
  const { coordinator, give, copy } = busySite(() => 1);
  give(coordinator, 0);
  coordinator.update(0);
  const damaged = (saved) => {
    damage(saved);
    return saved;
  };
  expect(() => copy(0, damaged)).toThrow(/not valid on this floor/);
});

describe("for real vehicles", () => {
  function on(text, robots) {
    const { floor, placeOf } = parseFloor(text);
    const coordinator = new Coordinator(floor, { parking: [robots.map(([from]) => placeOf(from))] });
    robots.forEach(([from, to], id) => {
      coordinator.add({ id, place: placeOf(from) });
      coordinator.assign(id, { goal: placeOf(to), weight: 1000 ** id });
      coordinator.update(0);
      if (id === 0 && robots[0][2]) for (let k = 0; k < robots[0][2]; k++) coordinator.release(0);
    });
    const placesOf = (edges) => edges.map((edge) => floor.edges[edge].to);
    const releaseAll = (id) => {
      while (coordinator.release(id) !== undefined);
      return placesOf(coordinator.view(id).released);
    };
    return { coordinator, placeOf, placesOf, releaseAll };
  }

  test("what is released is not taken back for any bid, and the other robot stops short of it", () => {
    const { coordinator, placeOf, releaseAll } = on(CROSS, [
      ["west", "east", 12],
      ["north", "south"],
    ]);
    expect(releaseAll(1)).toHaveLength(9);
    expect(coordinator.waitsFor(1)).toBe(0);
    expect(releaseAll(0).at(-1)).toBe(placeOf("east"));
    expect(() => coordinator.arrive(1, 1)).not.toThrow();
    for (let t = 1; t < 20; t++) expect(coordinator.arrive(0, t)).toBeUndefined();
    expect(coordinator.arrive(0, 20)).toMatchObject({ goal: placeOf("east") });
    expect(() => coordinator.arrive(0, 21)).toThrow(/no move was released/);
  });

  test("nothing is released onto a blocked place, and the route goes round it", () => {
    const { coordinator, placeOf, placesOf, releaseAll } = on(DETOUR, [["s", "t"]]);
    const middle = placesOf(coordinator.view(0).ahead)[18];
    coordinator.block(middle, true);
    expect(coordinator.closures.blocked).toEqual([middle]);
    coordinator.update(1);
    expect(releaseAll(0)).toContain(placeOf("C"));
    expect(releaseAll(0)).not.toContain(middle);
  });

  test("a robot can be added on another's route, but not on what has been released", () => {
    const { coordinator, placesOf, releaseAll, placeOf } = on(DETOUR, [["s", "t", 3]]);
    const { released, ahead } = coordinator.view(0);
    expect(coordinator.add({ id: 1, place: placesOf(released)[2] })).toBe(false);
    expect(coordinator.add({ id: 1, place: placesOf(ahead)[15] })).toBe(true);
    coordinator.hold(1, true);
    coordinator.update(1);
    expect(coordinator.view(0).released).toEqual(released);
    expect(releaseAll(0)).toContain(placeOf("C"));
    expect(coordinator.refusals).toBe(0);
  });

  test("a robot that is overdue, and says nothing, is gone round in the end", () => {
    const { coordinator, placeOf, placesOf } = on(DETOUR, [
      ["s2", "t2", 16],
      ["s", "t"],
    ]);
    for (let t = 1; t <= 15; t++) coordinator.arrive(0, t);
    coordinator.update(15);
    expect(placesOf(coordinator.view(1).ahead)).not.toContain(placeOf("C"));
    coordinator.update(60);
    expect(placesOf(coordinator.view(1).ahead)).toContain(placeOf("C"));
  });
});
