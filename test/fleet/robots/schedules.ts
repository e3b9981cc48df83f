import fc from "fast-check";
import { expect } from "vitest";
import { naive, paper, sparcas } from "../../../kernel/index.js";
import { simulate } from "../../../models/index.js";
import { crowd, networks } from "../../../properties/network/scenarios.js";
import { inOrder, World } from "./world.js";

export function simulated(simulation) {
  const [steps, auctions] = [[], []];
  const run = simulate({
    ...simulation,
    onStep: (step) => steps.push(step),
    onAuction: (held) => auctions.push(held),
  });
  return { ...run, steps, auctions: auctions.sort(inOrder) };
}

/** Small crowded networks, with owners, late starts, breakdowns and continuous operation among them. */
export const runs = (most) =>
  fc
    .record({
      network: networks,
      robots: fc.integer({ min: 2, max: most }),
      seed: fc.nat(9999),
      comings: fc.boolean(),
      owners: fc.boolean(),
      metering: fc.constantFrom(false, false, true),
      mechanism: fc.constantFrom(sparcas, sparcas, sparcas, sparcas, paper, naive),
      steps: fc.constantFrom(undefined, undefined, 30),
    })
    .map(({ network, robots, comings, owners, ...rest }) => {
      const { jobs, breakdowns } = crowd(network, robots, rest.seed, comings);
      const owned = jobs.map((job) => (owners && job.id % 3 > 0 ? { ...job, owner: `o${job.id % 3}` } : job));
      return { network, jobs: owned, breakdowns, ...rest };
    });

export const weather = fc.record({
  seed: fc.nat(9999),
  lose: fc.integer({ min: 0, max: 35 }),
  repeat: fc.integer({ min: 0, max: 25 }),
  delay: fc.integer({ min: 0, max: 30 }),
});

/** Each strikes `after` so many events, and lasts for `lasts` more. A number stands for one of the robots. */
export const outages = fc.array(
  fc.record({
    after: fc.nat(400),
    lasts: fc.nat(200),
    of: fc.oneof(fc.nat(99), fc.nat(99), fc.constantFrom("clock", "accountant", "broker")),
  }),
  { maxLength: 30, size: "max" },
);

/** Whatever the schedule, no two bodies meet, and the run is the simulator's to the last unit of money. */
export function checkSchedule(simulation, conditions, faults) {
  const world = new World(simulation, conditions);
  const pass = (events) => {
    const end = world.events + events;
    world.run(() => world.isOver || world.events >= end);
  };
  let struck = 0;
  for (const { after, lasts, of } of faults) {
    pass(after);
    if (world.isOver) break;
    struck++;
    const name = typeof of === "number" ? `robot-${simulation.jobs[of % simulation.jobs.length].id}` : of;
    if (name === "broker") world.lose = 100;
    else world.kill(name);
    pass(lasts);
    world.lose = conditions.lose;
    if (name !== "broker") world.start(name);
  }
  expect(world.finish()).toEqual(simulated(simulation));
  expect(world.warnings).toEqual([]);
  return struck;
}
