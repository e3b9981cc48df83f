import fc from "fast-check";
import { expect } from "vitest";
import { KINDS } from "./network.js";
import { crowd, follows, World } from "./world.js";

const pick = (list, n) => list[n % list.length];
const take = ({ queue }, n) => queue.splice(n % queue.length, 1)[0];

/** Each is given the world and a number. */
const EVENTS = {
  reorder: (world, n) => world.queue.length > 0 && world.deliver(take(world, n)),
  lose: (world, n) => world.queue.length > 0 && take(world, n),
  repeat: (world, n) => world.deliver(world.history.at(-1 - (n % Math.min(60, world.history.length)))),
  veryLate: (world, n) => world.deliver(pick(world.history, n)),
  drive: (world, n) => world.drive(pick(world.agvs, n), (1 + (n % 11)) / 10),
  round: (world, n) => world.round((1 + (n % 20)) / 10),
  retry: (world, n) => world.retry(pick(world.managers, n)),
  restartManager: (world, n) => world.restart(pick(world.managers, n)),
  restartAccountant: (world) => world.restart(world.accountant),
  killAtWrite: (world, n) =>
    (pick([world.accountant, ...world.managers], n >> 1).doom = n % 2 ? "before" : "after"),
  restartBroker: (world) => (world.queue.length = 0),
  // Fresh from a restart, a vehicle has no order by which to tell that an old one is old.
  async restartAgv(world, n) {
    const party = pick(world.agvs, n);
    await world.restart(party);
    if (n % 2)
      for (const old of world.history
        .filter(({ to, topic }) => to === party && topic.endsWith("order"))
        .reverse())
        world.deliver(old);
  },
};
const WEIGHTS = { reorder: 8, lose: 2, repeat: 2, veryLate: 2, drive: 6, round: 14, retry: 5 };

const event = fc.oneof(
  ...Object.keys(EVENTS).map((name) => ({
    weight: WEIGHTS[name] ?? 1,
    arbitrary: fc.tuple(fc.constant(name), fc.noBias(fc.nat(9999))),
  })),
);

const scenario = fc.record({
  robots: fc.noBias(fc.integer({ min: 6, max: 12 })),
  seed: fc.noBias(fc.nat(9999)),
  managerOfRing: fc.array(fc.nat(2), { minLength: 9, maxLength: 9 }),
  events: fc.noBias(fc.array(event, { maxLength: 500, size: "max" })),
});

/** Whatever the schedule, no two vehicles hold one cell, and once the faults end the run is the simulator's. */
export async function explore(numRuns, seed) {
  const seen = { follows: 0, resumed: 0, paid: 0 };
  const holds = fc.asyncProperty(scenario, async ({ robots, seed, managerOfRing, events }) => {
    const ringSets = [...new Set(managerOfRing)].map(
      (manager) => new Set([...managerOfRing.keys()].filter((ring) => managerOfRing[ring] === manager)),
    );
    const world = await World.of(crowd(robots, seed), ringSets, { kinds: KINDS });
    for (const [name, n] of events) await EVENTS[name](world, n);
    await world.settle();
    // A vehicle that is restarted on a node never names it.
    const { steps, run } = world.expectSimulated({
      exactVisits: !events.some(([name]) => name === "restartAgv"),
    });
    expect(world.warnings).toEqual([]);
    seen.follows += follows(steps);
    seen.paid += run.summary.paid;
    seen.resumed += world.history.filter(({ text }) => text.includes(".resume")).length;
  });
  await fc.assert(holds, { numRuns, seed, endOnFailure: true });
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(0);
}
