import { expect, test } from "vitest";
import { parseFloor, SiteController, simulateAsBuilt } from "../../../../models/index.js";
import { nav } from "../simulation/runs.js";

/** A corridor of 50 m with a bay every 5 m. */
const BAYS = Array.from({ length: 11 }, (_, i) => i);
const CORRIDOR = nav(
  Object.fromEntries(
    BAYS.flatMap((i) => [
      [`j${i}`, [5 * i, 0]],
      [`b${i}`, [5 * i, 2]],
      [`p${i}`, [5 * i, -2, { is_parking_spot: true }]],
    ]),
  ),
  BAYS.flatMap((i) => [`j${i}-b${i}`, `j${i}-p${i}`, ...(i > 0 ? [`j${i - 1}-j${i}`] : [])]),
);
const { floor, placeOf } = parseFloor(CORRIDOR);
const between = (from, to, more) => ({ from: [placeOf(from)], to: [placeOf(to)], ...more });

/** Each vehicle is [its bay, its owner]. `run` drives each a metre in a step. */
function site(starts, options) {
  const vehicles = starts.map(([, owner], i) => ({ id: i + 1, owner }));
  let controller = new SiteController({ floor, vehicles, ahead: 0, ...options });
  starts.forEach(([bay], i) => controller.place(i + 1, placeOf(bay)));
  let now = 0;
  const events = [];
  function run(steps) {
    for (const end = now + steps; now < end; now++) {
      controller.plan(now);
      const placed = vehicles.filter(({ id }) => controller.view(id).place !== undefined);
      for (const { id } of placed) controller.release(id);
      for (const { id } of placed)
        if (controller.view(id).released.length > 0) controller.arrive(id, now + 1);
      for (const { id } of placed) if (controller.actionsDue(id)) controller.finishActions(id, now + 1);
      events.push(...controller.takeEvents());
    }
    controller.beginJobs(now);
  }
  const restart = () =>
    (controller = new SiteController(
      { floor, vehicles, ahead: 0, ...options },
      JSON.parse(JSON.stringify(controller.snapshot())),
    ));
  const assigned = () =>
    events.flatMap(({ kind, job, robot }) => (kind === "assigned" ? [[job.id, robot]] : []));
  return { controller, run, restart, assigned };
}

test("a transport, and a job, go to the owner's vehicle that is nearest", () => {
  const starts = [
    ["p0", "A"],
    ["p9", "B"],
    ["p8", "A"],
  ];
  const { controller, run, assigned } = site(starts);
  controller.request(between("b9", "b1", { id: 1, owner: "A" }));
  run(1);
  expect(assigned()).toEqual([[1, 3]]);
  expect(site(starts).controller.submit({ ...between("b9", "b1"), vehicles: [1, 3] })).toBe(3);
});

test("it waits for a busy vehicle that will be there first, while an idle one takes the next", () => {
  const { controller, run, assigned } = site([["p0"], ["p9"]]);
  controller.request(between("b9", "b10", { id: 1 }));
  controller.request(between("b10", "b8", { id: 2 }));
  controller.request(between("b1", "b0", { id: 3 }));
  run(1);
  expect([assigned(), controller.pooled.map(({ id }) => id)]).toEqual([
    [
      [1, 2],
      [3, 1],
    ],
    [2],
  ]);
  run(20);
  expect(assigned().at(-1)).toEqual([2, 2]);
});

test("the figures are those of a hand calculation, also across restarts", () => {
  const { controller, run, restart } = site([["p0", "A"]]);
  // 4 m to the pickup, 3 steps there, 14 m with the load, and 5 steps at the drop. The second must drive back 14 m.
  for (const id of [1, 2, 3])
    controller.request(between("b0", "b2", { id, owner: "A", pick: 3, drop: 5, toActions: [{ a: null }] }));
  let last;
  for (let i = 0; i < 10; i++) {
    run(7);
    last = restart();
  }
  const { transports } = last.summary();
  expect(transports).toMatchObject({
    requested: 3,
    done: 2,
    backlog: 0,
    underWay: 1,
    meanLeadSeconds: (26 + 62) / 2,
    p95LeadSeconds: 62,
  });
  expect(transports.vehicles).toMatchObject([{ loaded: 44 / 70, empty: 26 / 70, waiting: 0 }]);
  expect(transports.owners).toMatchObject([{ owner: "A", done: 2, utilisation: expect.closeTo(1) }]);
  expect(last.view(1).open[0].transport.toActions).toEqual([{ a: null }]);
});

test("a transport is refused if nobody could do it or the pool is full, and given up when its last vehicle is removed", () => {
  const { controller } = site(
    [
      ["p0", "A"],
      ["p1", "B"],
    ],
    { mostPooled: 1 },
  );
  const request = (more) => () => controller.request(between("b0", "b2", more));
  expect(request({ owner: "C" })).toThrow("no vehicle of C");
  expect(request({ owner: "A", vehicles: [2] })).toThrow("no vehicle of A");
  request({ id: 4, owner: "A" })();
  expect(request({ owner: "A" })).toThrow("at most 1 transports");
  controller.remove(1, "gone");
  expect(controller.takeEvents()).toContainEqual(
    expect.objectContaining({ kind: "abandoned", reason: "gone" }),
  );
  expect(controller.jobCounts).toEqual({ arrived: 0, dropped: 1, open: 0 });
});

test("a transport that its vehicle has left behind on one-way track is given up", () => {
  const line = parseFloor(nav({ a: [0, 0], b: [3, 0], c: [6, 0] }, ["a>b", "b>c"]));
  const [a, b, c] = ["a", "b", "c"].map(line.placeOf);
  const controller = new SiteController({ floor: line.floor, vehicles: [{ id: 1 }], parking: [[c]] });
  for (const id of [1, 2]) controller.request({ id, from: [a], to: [b] });
  controller.place(1, a);
  for (let now = 0; now < 10; now++) {
    controller.plan(now);
    controller.release(1);
    if (controller.view(1).released.length > 0) controller.arrive(1, now + 1);
  }
  expect(controller.jobCounts).toEqual({ arrived: 1, dropped: 1, open: 0 });
});

test("requests come at the flows' rates, and are the same for every fleet, rule and speed", () => {
  const demand = [
    between("b0", "b3", { perHour: 90, owner: "A" }),
    between("b9", "b5", { perHour: 30, owner: "B" }),
  ];
  const requested = ({ speed = 1, ...settings }) =>
    simulateAsBuilt({
      floor: parseFloor(CORRIDOR, "site", { speed }).floor,
      demand,
      owners: ["A", "B"],
      steps: 10_800 * speed,
      ...settings,
    }).summary.transports.owners.map((it) => it.requested);
  const counts = requested({ robots: 2 });
  expect([requested({ robots: 3, traffic: "first-come" }), requested({ robots: 2, speed: 0.5 })]).toEqual([
    counts,
    counts,
  ]);
  expect(requested({ robots: 2, seed: 2 })).not.toEqual(counts);
  counts.forEach((count, i) =>
    expect(Math.abs(count - 3 * demand[i].perHour)).toBeLessThan(3 * Math.sqrt(count)),
  );
});
