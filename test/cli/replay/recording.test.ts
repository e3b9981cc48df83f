import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { floorOf } from "../../../cli/replay/road-geometry.js";
import { MAX_POSITIONS } from "../../../cli/replay/limits.js";
import { NumberReader, NumberWriter } from "../../../cli/replay/numbers.js";
import { describe as tipAt } from "../../../cli/replay/page/describe.js";
import { ReplayRecorder } from "../../../cli/replay/recorder.js";
import { cellAt, OFF_ROAD, Replay } from "../../../cli/replay/replay.js";
import { naive, sparcas } from "../../../kernel/index.js";
import { Breakdowns } from "../../../models/simulation/breakdowns.js";
import { grid, randomJobs, simulate } from "../../../models/index.js";
import { scenarios } from "../../../properties/network/scenarios.js";

afterEach(() => vi.restoreAllMocks());

/** Runs a simulation, and keeps what the simulator itself knew beside what a page would know. */
function recorded(simulation) {
  const seen = { steps: [], auctions: [], broken: [] };
  const { begin } = Breakdowns.prototype;
  const spy = vi.spyOn(Breakdowns.prototype, "begin").mockImplementation(function (traffic) {
    begin.call(this, traffic);
    seen.broken.push(traffic.onRoad.filter(({ broken }) => broken).map(({ id }) => id));
  });
  const recorder = new ReplayRecorder(simulation.network, { breakdown: simulation.breakdowns });
  const run = simulate({
    ...simulation,
    onStep: (step) => seen.steps.push(step) && recorder.onStep(step),
    onAuction: (held) => seen.auctions.push(held) && recorder.onAuction(held),
  });
  spy.mockRestore();
  return { ...run, ...seen, replay: new Replay(recorder.finish(run)) };
}

const sum = (numbers) => [...numbers].reduce((a, b) => a + b, 0);

test("every safe integer is read back as it was written", () =>
  fc.assert(
    fc.property(fc.array(fc.maxSafeInteger()), (values) => {
      const writer = new NumberWriter();
      writer.put(...values);
      const reader = new NumberReader(writer.bytes);
      expect(values.map(() => reader.take())).toEqual(values);
      expect(reader.isDone).toBe(true);
    }),
    { examples: [[[0, -1, 63, 64, -64, 8191, 8192, 2 ** 32, Number.MAX_SAFE_INTEGER]]] },
  ));

test("a page knows the positions, auctions, breakdowns and waits that the simulator knew", () => {
  const met = { lifted: 0, gridlock: 0, laterTrips: 0 };
  const steps = fc.option(fc.integer({ min: 1, max: 70 }), { nil: undefined });
  const cases = fc.tuple(scenarios({ comings: true }), steps, fc.constantFrom(sparcas, naive));
  for (const [scenario, cutOff, mechanism] of fc.sample(cases, 32)) {
    const jobs = scenario.jobs
      .slice(0, 25)
      .map((job) => ({ ...job, ...(job.id % 3 && { owner: `${job.id % 2}` }) }));
    // Twice each, so that one breakdown has to wait for another.
    const asked = scenario.breakdowns.filter(({ robot }) => robot <= 25);
    const breakdowns = [...asked.map((it) => ({ ...it, lift: false })), ...asked];
    const { replay, summary, trips, ...seen } = recorded({
      ...scenario,
      jobs,
      breakdowns,
      steps: cutOff,
      mechanism,
    });
    const moments = seen.steps.map(({ t }) => replay.moment(t));
    const keys = new Map(replay.trips.map((trip, i) => [trip, trips[i].key]));
    const placed = ({ t, trips }) =>
      trips.map((trip) => [keys.get(trip), cellAt(trip, t)]).filter(([, cell]) => cell !== OFF_ROAD);

    expect(moments.map((moment) => Object.fromEntries(placed(moment)))).toEqual(
      seen.steps.map(({ at }) => at),
    );
    expect(JSON.stringify(moments.flatMap(({ t }) => replay.auctionsAt(t)))).toBe(
      JSON.stringify(seen.auctions),
    );
    expect(moments.map(({ broken }) => [...broken.keys()].sort())).toEqual(
      seen.broken.map((ids) => ids.sort()),
    );
    expect(moments.at(-1).arrived).toBe(summary.arrived);
    expect(moments.at(-1).lifted).toHaveLength(summary.lifted);
    const { road, dock } = replay.waits();
    expect(sum(road)).toBe(sum(trips.map(({ roadWait }) => roadWait)) - seen.broken.flat().length);
    expect(sum(dock)).toBe(sum(trips.map(({ dockWait }) => dockWait)));
    if (cutOff === undefined)
      expect(
        moments.map((it) => it.onRoad + sum(it.docked.values()) + it.arrived + it.lifted.length),
      ).toEqual(moments.map(({ t }) => jobs.filter(({ start }) => start <= t).length));
    met.lifted += summary.lifted;
    met.gridlock += summary.gridlock;
    met.laterTrips += trips.length - jobs.length;
  }
  expect(Math.min(...Object.values(met))).toBeGreaterThan(0);
});

test("a cycle is marked from the step at which its last robot came into place", () => {
  const network = grid(16);
  const { replay, summary, steps } = recorded({
    network,
    jobs: randomJobs(network, { robots: 200 }),
    mechanism: naive,
  });
  const locked = steps.find(({ at }) => summary.waiting.every(({ robot, cell }) => at[robot] === cell));
  expect(replay.lockedAt()).toBe(locked.t);
  expect(locked.t).toBeLessThan(summary.makespan);
});

test("a run is refused at the step that takes it past the limit", () => {
  const recorder = new ReplayRecorder(grid(16), {});
  recorder.positions = MAX_POSITIONS - 2;
  recorder.onStep({ t: 1, at: { 1: 40, 2: 50 } });
  expect(() => recorder.onStep({ t: 2, at: { 1: 41 } })).toThrow(
    "up to 5,000,000 robot positions, and this run passed that at step 2",
  );
});

test("a network is drawn alike in any unit, at any offset, and with y up", () => {
  const network = grid(9);
  const cells = network.cells.map(({ x, y }) => ({ x: 4e6 + 0.35 * x, y: -71.3 - 0.35 * y }));
  const rounded = (floor) =>
    [...floor.cells, ...floor.rings, ...floor.docks.values()].map(({ x, y }) =>
      [x, y].map((it) => Math.round(1000 * it) + 0),
    );
  expect(rounded(floorOf({ ...network, cells, yUp: true }))).toEqual(rounded(floorOf(network)));
  expect(floorOf(network).cells).toEqual(network.cells);
});

test("each robot that stands on the road has a reason in its tip", () => {
  const network = grid(16);
  const breakdowns = [{ robot: 3, at: 6, steps: 12 }];
  const { replay } = recorded({ network, jobs: randomJobs(network, { robots: 90 }), steps: 40, breakdowns });
  const floor = floorOf(network);
  const reasons = [];
  for (let t = 2; t <= 40; t++) {
    const moment = replay.moment(t);
    const cells = moment.trips.flatMap((it) => (cellAt(it, t) === cellAt(it, t - 1) ? cellAt(it, t) : []));
    for (const cell of cells.filter((it) => it !== OFF_ROAD))
      reasons.push(tipAt({ replay, scene: { floor, moment } }, floor.cells[cell], 0.1).slice(3).join(" "));
  }
  expect(reasons.length).toBeGreaterThan(100);
  expect(reasons.filter((it) => !/Broken down|At ring \d+: [A-Z]|It waited for robot \d/.test(it))).toEqual(
    [],
  );
});
