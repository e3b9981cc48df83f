import { expect, test } from "vitest";
import { capacityOf, parseFloor, passingOrderFor, SiteController } from "../../../../models/index.js";
import { CROSS, nav, runOn } from "../simulation/runs.js";

const { floor, placeOf } = parseFloor(CROSS, "cross", { ownNodes: true });
const VEHICLES = [1, 2].map((id) => ({ id, owner: "Acme" }));

function site(options = {}, snapshot = undefined) {
  const parking = [[placeOf("west"), placeOf("north")]];
  const controller = new SiteController({ floor, vehicles: VEHICLES, parking, ...options }, snapshot);
  if (!snapshot) VEHICLES.forEach(({ id }, i) => controller.place(id, parking[0][i]));
  return controller;
}

/** Each vehicle drives one edge in a step. */
function drive(controller, from, to) {
  for (let now = from; now < to; now++) {
    controller.plan(now);
    for (const { id } of VEHICLES) controller.release(id);
    for (const { id } of VEHICLES)
      if (controller.view(id).released.length > 0) controller.arrive(id, now + 1);
  }
  return controller.takeEvents();
}

test("a job goes to the vehicle with the fewest, and one that is lifted and placed again keeps its job", () => {
  const controller = site();
  const submit = (id, to) => controller.submit({ id, vehicles: [1, 2], to: [placeOf(to)] });
  expect([submit(7, "east"), submit(8, "south")]).toEqual([1, 2]);
  controller.plan(0);
  controller.lift(1);
  expect(controller.place(1, placeOf("north"))).toBe(false);
  expect(controller.place(1, placeOf("west"))).toBe(true);
  const events = drive(controller, 0, 10);
  const jobsOf = (kind) => events.flatMap((it) => (it.kind === kind && it.job ? it.job.id : [])).sort();
  expect([jobsOf("begun"), jobsOf("arrived")]).toEqual([
    [7, 8],
    [7, 8],
  ]);
  expect(controller.jobCounts).toEqual({ arrived: 2, dropped: 0, open: 0 });
});

test.each([
  [(it) => it.arrive(1, 1), "no edge was released"],
  [(it) => it.release(9), "no vehicle 9"],
  [(it) => it.submit({ vehicles: [1], to: [999] }), "place: expected"],
  [(it) => it.submit({ vehicles: [1], to: [0], weight: NaN }), "weight: expected"],
  [(it) => it.register({ id: 2 }), "used for two"],
  [(it) => it.plan(NaN), "now: expected"],
  [(it) => site({}, { ...it.snapshot(), version: 2 }), "version"],
  [(it) => site({}, { ...it.snapshot(), vehicles: [{ id: 1 }] }), "vehicles[0]"],
])("a wrong call is refused with its cause (%#)", (call, message) =>
  expect(() => call(site())).toThrow(message),
);

test("random jobs go on from a snapshot as they would have, and the snapshot does not grow with them", () => {
  const stations = [["east", "south", "west", "north"].map(placeOf)];
  const options = {
    vehicles: VEHICLES.map((it) => ({ ...it, takesRandomJobs: true })),
    randomJobs: { seed: 5, stations, steps: 1000 },
  };
  const goalsOf = (events) =>
    events.flatMap((it) => (it.kind === "begun" && it.robot === 1 ? it.job.to : []));
  const whole = goalsOf(drive(site(options), 0, 300));
  let controller = site(options);
  const [goals, sizes] = [[], []];
  for (let now = 0; now < 300; now += 10) {
    goals.push(...goalsOf(drive(controller, now, now + 10)));
    const text = JSON.stringify(controller.snapshot());
    sizes.push(text.length);
    controller = site(options, JSON.parse(text));
  }
  expect(goals.length).toBeGreaterThan(40);
  expect(goals.slice(0, 40)).toEqual(whole.slice(0, 40));
  expect(Math.max(...sizes)).toBeLessThan(1.2 * sizes[2]);
});

test.each([
  [2, undefined, 10],
  [1.5, undefined, 40 / 3],
  [2, 0.5, 40],
  [0.5, 2, 40],
])("at %d m/s under a limit of %s, 20 m take %d s", (speed, limit, seconds) => {
  const names = Array.from({ length: 9 }, (_, i) => `n${i}`);
  const line = nav(
    { ...Object.fromEntries(names.map((name, i) => [name, [2.5 * i, 0]])), a: [0, 9], b: [5, 9] },
    [...names.slice(1).map((name, i) => [`${names[i]}-${name}`, { speed_limit: limit }]), "a-b"],
  );
  const vehicles = [
    { id: 1, speed },
    { id: 2, speed: 2 },
  ];
  const { summary } = runOn(line, "id,from,to,start\n1,n0,n8,10\n2,a,b,10", { read: { vehicles } });
  expect(summary).toMatchObject({ floor: "manager", stepSeconds: 0.5 });
  expect(Math.abs(summary.seconds - seconds)).toBeLessThanOrEqual(0.25);
  expect(summary.jobsPerHour).toBeCloseTo(7200 / summary.seconds);
});

test("a floor gives its capacity, and a passing order that knows its edges", () => {
  const { robots, places } = capacityOf(floor);
  expect(places).toHaveLength(robots);
  expect(robots).toBeGreaterThan(1);
  const order = passingOrderFor(floor);
  const [{ from, to }] = floor.edges;
  const route = (end) => [
    { edge: from, place: from, turn: 0 },
    { edge: floor.places.length, place: end, turn: 1 },
  ];
  expect(order.propose(new Map([[1, route(from)]]))).toMatchObject({ rule: "O2" });
  expect(order.propose(new Map([[1, route(to)]]))).toBeUndefined();
});
