import { describe, expect, test } from "vitest";
import { parseFloor, SiteController } from "../../../../models/index.js";
import { seeded } from "../../../../models/math/random.js";
import { CROSS, nav } from "../simulation/runs.js";

const OWNERS = ["Acme", "Bolt", "Acme"];

const SWAP_WITH_BAYS = nav(
  { west: [0, 3], A: [0, 0], B: [20, 0], east: [20, 3], "far west": [-5, 0], "far east": [25, 0] },
  ["west-A", "A-B", "B-east", "far west-A", "B-far east"],
);

function site(text, starts, { read = { ownNodes: true }, ...options } = {}) {
  const { floor, placeOf } = parseFloor(text, "site", read);
  const vehicles = starts.map((_, i) => ({ id: i + 1, owner: OWNERS[i] }));
  const all = { floor, vehicles, parking: [starts.map(placeOf)], ahead: 100, ...options };
  const run = { now: 0, events: [], floor, placeOf, controller: new SiteController(all) };
  for (const { id } of vehicles) run.controller.place(id, placeOf(starts[id - 1]));
  run.give = (id, vehicle, to, more) =>
    run.controller.submit({ id, vehicles: [vehicle], to: [placeOf(to)], ...more });
  run.release = () => {
    run.controller.plan(run.now);
    for (const { id } of vehicles) run.controller.release(id);
  };
  run.drive = (steps, moves = () => true) => {
    for (let i = 0; i < steps; i++) {
      run.release();
      run.now++;
      for (const { id } of vehicles)
        if (run.controller.view(id).released.length > 0 && moves(id)) run.controller.arrive(id, run.now);
      run.events.push(...run.controller.takeEvents());
    }
  };
  run.restart = () => {
    run.events.push(...run.controller.takeEvents());
    run.controller = new SiteController(all, JSON.parse(JSON.stringify(run.controller.snapshot())));
  };
  run.done = () => run.events.flatMap(({ kind, job }) => (kind === "arrived" && job ? job.id : []));
  run.visits = (name) => run.events.some(({ kind, place }) => kind === "arrived" && place === placeOf(name));
  return run;
}

test("a cancelled job's vehicle holds its way until that is taken back, and then goes no further along it", () => {
  const run = site(CROSS, ["west", "north"]);
  const { controller } = run;
  run.give(1, 1, "east");
  run.release();
  expect([controller.cancel({ owner: "Bolt", id: 1 }), controller.cancel({ owner: "Acme", id: 1 })]).toEqual([
    false,
    true,
  ]);
  controller.register({ id: 3 });
  expect([controller.view(1).released.length, controller.place(3, run.placeOf("east"))]).toEqual([2, false]);
  controller.takeBack(1, true);
  run.give(2, 2, "south");
  run.drive(10);
  expect([run.done(), run.visits("east")]).toEqual([[2], false]);
  expect(controller.jobCounts).toEqual({ arrived: 1, dropped: 0, cancelled: 1, open: 0 });
});

test("a vehicle that has stopped on an edge keeps it, and all up to a place where it may wait", () => {
  const door = nav({ a: [0, 0], b: [4, 0], c: [8, 0], d: [12, 0] }, ["a-b", "b-c", "c-d"]);
  const { floor, placeOf } = parseFloor(door, "door", { ownNodes: true });
  floor.places[placeOf("b")].noWaiting = true;
  const controller = new SiteController({ floor, vehicles: [{ id: 1 }], parking: [[0]], ahead: 100 });
  controller.place(1, 0);
  controller.submit({ id: 1, vehicles: [1], to: [placeOf("d")] });
  controller.plan(0);
  controller.release(1);
  controller.cancel({ id: 1 });
  const held = (isOnPlace) => (controller.takeBack(1, isOnPlace), controller.view(1).released.length);
  expect([held(false), held(true)]).toEqual([2, 0]);
});

test("a queued job or a waiting transport is cancelled without harm to the job under way", () => {
  const run = site(CROSS, ["west"]);
  run.give(1, 1, "east");
  run.give(2, 1, "south");
  run.controller.request({ id: 3, owner: "Acme", from: [run.placeOf("south")], to: [run.placeOf("north")] });
  run.release();
  expect([2, 3, 3].map((id) => run.controller.cancel({ owner: "Acme", id }))).toEqual([true, true, false]);
  run.drive(20);
  expect([run.done(), run.visits("south")]).toEqual([[1], false]);
});

test("a vehicle whose transport is cancelled after the pick takes no other pickup until its load is off", () => {
  const run = site(CROSS, ["west"]);
  const [south, north, east] = ["south", "north", "east"].map((name) => [run.placeOf(name)]);
  run.controller.request({ id: 1, owner: "Acme", from: south, to: north });
  run.drive(3);
  run.controller.cancel({ owner: "Acme", id: 1 });
  run.controller.request({ id: 2, owner: "Acme", from: east, to: north });
  run.restart();
  run.drive(20);
  expect([run.controller.view(1).keepsLoad, run.controller.pooled.length]).toEqual([true, 1]);
  run.controller.request({ id: 3, owner: "Acme", to: south });
  run.drive(20);
  expect([run.done(), run.controller.view(1).keepsLoad]).toEqual([[3, 2], undefined]);
});

test.each([false, true])(
  "an owner cannot make a rival pay for one turn again and again by cancelling (held: %s)",
  (isHeld) => {
    const run = site(SWAP_WITH_BAYS, ["west", "east"], { read: { cellSize: 1 }, ahead: 0 });
    const { controller } = run;
    run.give(0, 1, "far east", { weight: 1_000_000 });
    controller.plan(0);
    for (let id = 1; id <= 10; id++) {
      run.give(id, 2, "far west", { weight: 1000 });
      controller.plan(0);
      controller.hold(2, isHeld);
      controller.plan(0);
      controller.cancel({ owner: "Bolt", id });
      controller.hold(2, false);
    }
    const { auctions, owners } = controller.summary();
    expect([auctions, owners[0].paid > 0]).toEqual([1, true]);
  },
);

describe("a vehicle that has bid makes no offers until it would have arrived", () => {
  const cancel = ({ controller }) => controller.cancel({ owner: "Bolt", id: 1 });
  const restart = (run) => run.restart();
  const lift = ({ controller }) => controller.lift(2);
  const place = ({ controller, placeOf }) => controller.place(2, placeOf("east"));
  const resend = (run) => run.give(2, 2, "far west", { weight: 1000 });
  /** A vehicle that is put on its way cuts its route short. */
  const loseRoute = ({ controller, placeOf }) => {
    controller.register({ id: 3 });
    controller.place(3, placeOf("far west"));
    controller.lift(3);
  };
  function afterBidding(...acts) {
    const run = site(SWAP_WITH_BAYS, ["west", "east"], { read: { cellSize: 1 }, ahead: 0 });
    run.give(0, 1, "far east", { weight: 1_000_000 });
    run.controller.plan(0);
    run.give(1, 2, "far west", { weight: 1000 });
    run.controller.plan(0);
    for (const act of acts) act(run);
    return run;
  }

  test.each([
    ["a restart after the cancellation", [cancel, restart, resend]],
    ["a restart before the cancellation", [restart, cancel, resend]],
    ["a move by hand after the cancellation", [cancel, lift, place, resend]],
    ["a move by hand with no cancellation", [lift, place]],
    ["a cancellation and a restart while it is off the floor", [lift, cancel, restart, place, resend]],
  ])("through %s", (_, acts) => {
    const { controller } = afterBidding(...acts);
    controller.plan(0);
    expect(controller.summary().auctions).toBe(1);
  });

  test("through a restart while its job has no route", () => {
    const run = afterBidding(loseRoute);
    const snapshot = run.controller.snapshot();
    expect(snapshot.vehicles[1].route).toMatchObject({ hasBid: true, goal: undefined });
    const options = { floor: run.floor, vehicles: [{ id: 1 }, { id: 2 }, { id: 3 }] };
    expect(new SiteController(options, snapshot).snapshot().vehicles[1].noOffersUntil).toBe(28);
  });

  test("and then it may again", () => {
    const run = afterBidding(cancel, restart, resend);
    run.controller.plan(run.controller.snapshot().vehicles[1].noOffersUntil);
    expect(run.controller.summary().auctions).toBe(2);
  });
});

test("a dwell that is ended lets the vehicle, and those behind it, go on", () => {
  const run = site(CROSS, ["west", "north"]);
  run.give(1, 1, "mid", { dwell: 86_400 });
  run.drive(3);
  run.give(2, 2, "south");
  run.drive(20);
  run.restart();
  expect([run.done(), run.controller.view(1).lastDone]).toEqual([[1], 1]);
  run.controller.endDwell(1);
  run.drive(20);
  expect(run.done()).toEqual([1, 2]);
});

test.each(["auction", "trade", "route-lock"])(
  "under %s, with jobs cancelled and releases taken back at random, no two vehicles hold one place and the other jobs are done",
  (traffic) => {
    const random = seeded(7);
    const goals = ["west", "east", "north", "south", "mid"];
    const run = site(CROSS, ["west", "north", "east"], { traffic, read: { cellSize: 3 }, ahead: 7 });
    const held = (id) => {
      const { place, released } = run.controller.view(id);
      return [...new Set([place, ...released.map((edge) => run.floor.edges[edge].to)])];
    };
    const jobs = [];
    for (let i = 0; i < 400; i++) {
      const vehicle = 1 + random(3);
      if (random(6) === 0) {
        run.give(jobs.length, vehicle, goals[random(5)], { weight: 10 ** random(6), dwell: random(3) });
        jobs.push({ owner: OWNERS[vehicle - 1], id: jobs.length });
      }
      if (random(8) === 0 && jobs.length > 0)
        run.controller.cancel(jobs.at(-1 - random(Math.min(6, jobs.length))));
      if (random(3) === 0) run.controller.takeBack(vehicle, random(2) === 0);
      if (random(50) === 0) run.restart();
      run.drive(1, () => random(4) > 0);
      const places = [1, 2, 3].flatMap(held);
      expect(new Set(places).size).toBe(places.length);
    }
    run.drive(600);
    const { arrived, cancelled, open } = run.controller.jobCounts;
    expect([arrived + cancelled, open, cancelled > 10]).toEqual([jobs.length, 0, true]);
    expect(run.events.filter(({ kind }) => kind === "refused")).toEqual([]);
  },
);
