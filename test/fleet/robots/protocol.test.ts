import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { closerOf } from "../../../kernel/guard.js";
import { naive, paper, sparcas } from "../../../kernel/index.js";
import { RunLifecycle } from "../../../models/simulation/run-lifecycle.js";
import { grid, randomJobs, simulate } from "../../../models/index.js";
import { View } from "../../../fleet/robots/view.js";
import { digestOf } from "../../../fleet/mqtt/wire.js";
import { Roads } from "../../../models/network/roads.js";
import { setUp } from "../../../models/simulation/setup.js";
import { fromSketch } from "../../../models/network/sketch.js";
import { Traffic } from "../../../models/simulation/traffic.js";
import { checkSchedule, outages, runs, simulated, weather } from "./schedules.js";
import { World } from "./world.js";

const onGrid = (robots, more = {}, network = grid(10, 2)) => ({
  network,
  jobs: randomJobs(network, { robots, seed: more.seed }),
  ...more,
});

/** Three rings in a circle of short lanes, with a chord, so that lanes fill and probes have far to go. */
const circle = fromSketch({
  rings: [3, 3, 3, 3],
  lanes: [
    ...[0, 1, 2].map((r) => ({ from: [r, 1], to: [(r + 1) % 3, 0], length: 2 })),
    { from: [0, 2], to: [3, 0], length: 2 },
    { from: [3, 1], to: [1, 2], length: 2 },
  ],
});

function expectSame(simulation) {
  const world = new World(simulation);
  const run = world.finish();
  expect(run).toEqual(simulated(simulation));
  return { world, ...run };
}

describe("with no faults, the moves and payments are the simulator's", () => {
  test("on the workspace, with metering, payments and robots that follow each other in a ring", () => {
    const { world, summary } = expectSame(onGrid(36, {}, grid(16)));
    expect(summary.paid).toBeGreaterThan(0);
    expect(world.notes("cleared").length).toBeGreaterThan(0);
    expect(new Set(world.notes("depart").map(({ go }) => go)).size).toBe(2);
  });

  test("where probes travel round cycles of full lanes", () => {
    const simulation = onGrid(20, { metering: false, seed: 3 }, circle);
    const { world, steps } = expectSame(simulation);
    expect(Math.max(...world.notes("probe").map(({ hops }) => hops))).toBeGreaterThan(1);
    const misled = new World(simulation);
    misled.tamper = (topic, text) => [{ topic, text: text.replace(/"closer":\d+/, '"closer":-1') }];
    expect(misled.finish().steps).not.toEqual(steps);
  });

  test("in continuous operation, with breakdowns", () => {
    const breakdowns = [4, 2, 3].map((robot) => ({ robot, at: 5, steps: 4, lift: robot !== 3 }));
    const { summary } = expectSame(onGrid(12, { steps: 40, breakdowns }, grid(16)));
    expect(summary).toMatchObject({ breakdowns: 3, lifted: 2 });
    expect(summary.arrived).toBeGreaterThan(10);
  });

  test("into a gridlock under paper", () => {
    const { summary } = expectSame(onGrid(40, { mechanism: paper, seed: 4 }));
    expect(summary.waiting.length).toBeGreaterThan(2);
  });

  test("under naive, which lets a ring fill", () => {
    const { auctions } = expectSame(onGrid(30, { mechanism: naive }, circle));
    const inside = ({ auction }) => auction.bidders.filter(({ move }) => move !== "enter").length;
    expect(Math.max(...auctions.map(inside))).toBe(3);
  });

  test("while the docks close for a robot that has stood too long", () => {
    const simulation = onGrid(24, { steps: 50, breakdowns: [{ robot: 1, at: 20, steps: 5 }] });
    const stepsUnder = (policy) => {
      const [site, steps] = [setUp(simulation), []];
      const traffic = new Traffic(site.roads, site.decide, policy);
      const course = new RunLifecycle(site, { ...simulation, onStep: (step) => steps.push(step) }, traffic);
      while (!course.isOver) course.end((course.begin(), traffic.step()));
      return steps;
    };
    const policy = { guard: true, metering: true, patience: 6 };
    expect(new World(simulation, { policy }).finish().steps).toEqual(stepsUnder(policy));
    expect(stepsUnder(policy)).not.toEqual(stepsUnder({ ...policy, patience: 500 }));
  });
});

test("a probe that goes from head to head finds the kernel's closer, also past a cycle that it is not on", () => {
  const roads = new Roads(grid(10, 2));
  const lane = fc.record({
    next: fc.integer({ min: -1, max: 11 }),
    robots: fc.constantFrom(0, 1, 1, 1, 1, 2, 2, 2, 2),
  });
  const holds = fc.property(fc.array(lane, { minLength: 12, maxLength: 12 }), (lanes) => {
    const sights = lanes.flatMap(({ next, robots }, l) =>
      roads.network.lanes[l].cells.slice(0, robots).map((cell) => ({ id: cell, lane: l, cell, next })),
    );
    const whole = new View(roads, [...lanes.keys()], sights);
    let { note } = new View(roads, [0], sights).carry(
      { kind: "probe", t: 1, asked: 0, at: 0, hops: 0, mark: -1 },
      -1,
    );
    while (note.kind === "probe") {
      expect(note.hops).toBeLessThan(36);
      const head = whole.headOf(note.at);
      ({ note } = new View(
        roads,
        [head.lane, head.next].filter((l) => l >= 0),
        sights,
      ).carry(note, head.id));
    }
    expect(note.closer).toBe(closerOf((l) => whole.stateOf(l), 0));
  });
  fc.assert(holds, { numRuns: 500 });
});

test("under lost, late, repeated and reordered messages, kills and outages, the run is the same", () => {
  let struck = 0;
  const holds = fc.property(runs(10), weather, outages, (...args) => void (struck += checkSchedule(...args)));
  fc.assert(holds, { numRuns: 20, endOnFailure: true });
  expect(struck).toBeGreaterThan(50);
});

describe("a robot that sends two different bids", () => {
  const simulation = onGrid(16, { metering: false });
  const contested = simulated(simulation).auctions.find(({ outcome }) => outcome.pay.some(Boolean));
  const liar = contested.auction.bidders[contested.outcome.go.indexOf(false)].id;
  const isBid = (topic, text) => topic.endsWith(`/robot-${liar}`) && text.startsWith('{"kind":"bid"');
  const raised = (text) => text.replace(/"bid":\d+/, '"bid":1000000000');

  test("changes nothing if both reach everyone, in either order", () => {
    const world = new World(simulation, { delay: 30 });
    world.tamper = (topic, text) => [
      { topic, text },
      ...(isBid(topic, text) ? [{ topic, text: raised(text) }] : []),
    ];
    expect(world.finish()).toEqual(simulated(simulation));
  });

  test("holds up those who hear only the other one, until they hear the one that was sealed", () => {
    const world = new World(simulation);
    const honest = world.tamper;
    world.tamper = (topic, text) => [
      { topic, text: isBid(topic, text) && JSON.parse(text).t === contested.t ? raised(text) : text },
    ];
    expect(world.run(undefined, 5)).toBe(false);
    expect(world.steps.length).toBe(contested.t - 1);
    world.tamper = honest;
    expect(world.finish()).toEqual(simulated(simulation));
  });

  test("and promises both to the clock is held to the first", () => {
    const world = new World(simulation);
    const bids = expectSame(simulation).world.published.filter((message) => isBid(...message));
    const sealed = new Map(bids.map(([, text]) => [digestOf(text), text]));
    world.tamper = (topic, text) => {
      const bid = topic === `to/clock/robot-${liar}` && sealed.get(JSON.parse(text).says?.digest);
      const second = bid
        ? text.replace(digestOf(bid), digestOf(raised(bid)))
        : isBid(topic, text) && raised(text);
      return [{ topic, text }, ...(second ? [{ topic, text: second }] : [])];
    };
    expect(world.finish()).toEqual(simulated(simulation));
  });
});

test("a silent robot's cell is never taken for empty", () => {
  const simulation = onGrid(16, { metering: false });
  const world = new World(simulation);
  world.run(() => world.steps.length === 4);
  const id = Object.keys(world.steps[3].at)[0];
  world.kill(`robot-${id}`);
  expect(world.run(undefined, 20)).toBe(false);
  expect(world.steps).toHaveLength(4);
  expect(world.machines.get("clock").awaited).toMatch(`robot-${id}`);
  world.start(`robot-${id}`);
  expect(world.finish()).toEqual(simulated(simulation));
});

test("invalid messages are ignored", () => {
  const simulation = onGrid(6);
  const world = new World(simulation);
  const junk = (text) => [
    "",
    "[]",
    "null",
    text.slice(1),
    text.replace(/\d+/, "-7"),
    text.replace("{", '{"x":1,'),
  ];
  world.tamper = (topic, text) =>
    [...(world.chance(5) ? junk(text) : []), text].map((it) => ({ topic, text: it }));
  expect(world.finish()).toEqual(simulated(simulation));
  expect(new Set(world.warnings.map((warning) => warning.split(/[-:]/)[0])).size).toBe(4);
});

test("no robot acts on a mechanism's outcome that would bring two together", () => {
  const mechanism = { ...sparcas, allocate: (money, { bids }) => bids.map(() => true) };
  const simulation = onGrid(30, { mechanism, metering: false });
  expect(() => simulate(simulation)).toThrow(/the mechanism/);
  expect(() => new World(simulation).run()).toThrow(/the mechanism .*; verify it for collision-free/);
});

describe("a fleet that nobody records", () => {
  const { network, jobs } = onGrid(8, {}, grid(16));
  const open = (first) =>
    new World({ network, jobs: jobs.slice(0, first) }, { recorded: false, lose: 10, delay: 10 });
  const reach = (world, t) => world.run(() => world.machines.get("clock").state.t >= t);
  const stays = (world) => {
    expect(world.run()).toBe(true);
    world.run(() => world.audit().unclosed === 0);
    expect(world.audit()).toMatchObject({ ok: true, unclosed: 0 });
    return world.audit().accounts;
  };

  test("takes in robots that nobody announced, and one that has left may come again", () => {
    const world = open(4);
    reach(world, 6);
    for (const job of jobs.slice(4)) world.add(job);
    world.run();
    world.add({ ...jobs[0], from: jobs[0].to, to: jobs[0].from }, 2);
    const accounts = stays(world);
    expect(accounts.map(({ id }) => id)).toEqual([1, 1, 2, 3, 4, 5, 6, 7, 8]);
    expect(accounts.filter(({ from }) => from >= 6)).toHaveLength(5);
    const starts = accounts.map(({ id, from }, i) => ({
      ...jobs[id - 1],
      start: from - 1,
      isAgain: i === 1,
    }));
    const { trips } = simulate({ network, jobs: starts.filter(({ isAgain }) => !isAgain) });
    expect(accounts.toSpliced(1, 1).map(({ to }) => to)).toEqual(trips.map(({ arrivedAt }) => arrivedAt + 1));
  });

  test("stops at its first step if the ledger is that of an earlier run, even of the same jobs", () => {
    const [earlier, world] = [open(4), open(4)];
    stays(earlier);
    world.ledger = earlier.ledger;
    world.start("accountant");
    expect(() => world.run()).toThrow("and this run only step 1; a new run needs a new ledger");
  });

  test("keeps an id for the robot that asked first", () => {
    const world = open(2);
    world.kill("robot-2");
    world.pending = [];
    world.run(() => world.machines.get("clock").awaited?.startsWith("1 more"));
    expect(() => (world.add(jobs[0], 2), world.run())).toThrow(
      "another robot with this id has asked to join",
    );
  });

  test("goes on without a dead robot once it is lifted", () => {
    const world = open(8);
    reach(world, 4);
    world.kill("robot-1");
    expect(world.run(undefined, 10)).toBe(false);
    world.start("robot-1", { isLifted: true });
    expect(stays(world)[0].to).toBeLessThan(6);
    expect(world.machines.get("robot-1").state.stage).toBe("lifted");
  });

  test.each([
    ["has lost its state", (world) => world.add(jobs[0], 2), "is in the fleet"],
    [
      "has an old copy of its state",
      (world, old) => world.disk.set("robot-1", old) && world.start("robot-1"),
      /its state is of step 2|has reached step/,
    ],
    [
      "has other rules",
      (world) => (world.rules.digest = digestOf("other")) && world.add(jobs[7]),
      "not that of the fleet",
    ],
    [
      "meets a clock that has lost its state",
      (world) => world.disk.delete("clock") && world.start("clock"),
      "does not know it",
    ],
    [
      "meets an accountant with a new ledger",
      (world) => world.ledger.splice(1) && world.start("accountant"),
      "never joined in this ledger",
    ],
    [
      "books with an accountant of another mechanism",
      (world) => (world.machines.get("accountant").mechanism = "paper"),
      "a ledger of the mechanism paper, not of sparcas",
    ],
  ])("stops a robot that %s", (_, mishap, reason) => {
    const world = open(4);
    world.run(() => JSON.parse(world.disk.get("robot-1")).t === 2);
    const old = world.disk.get("robot-1");
    reach(world, 5);
    expect(() => (mishap(world, old), world.run())).toThrow(reason);
  });
});
