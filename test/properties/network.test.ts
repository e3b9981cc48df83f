import fc from "fast-check";
import { expect, test } from "vitest";
import { guardEntry, integers, naive, paper, sparcas } from "../../kernel/index.js";
import { auctioneer } from "../../models/simulation/adapter.js";
import { Roads } from "../../models/network/roads.js";
import { Robot } from "../../models/simulation/robot.js";
import { Router } from "../../models/network/router.js";
import { Traffic } from "../../models/simulation/traffic.js";
import { networks, scenarios } from "../../properties/index.js";
import { allowsStep, areWellFormed, meetsInvariant } from "../../properties/network/abstraction.js";
import { refines, snapshot } from "../../properties/network/refinement.js";
import { exploreSmallest, smallestNetworks } from "../../properties/network/smallest-networks.js";

test("random networks have every awkward kind of road", () => {
  const kinds = new Set();
  for (const network of fc.sample(networks, 100)) {
    const { ringOf } = new Roads(network);
    const ends = network.lanes.map(({ from, to }) => [ringOf[from], ringOf[to]]);
    const count = (from, to) => ends.filter(([a, b]) => a === from && b === to).length;
    if (new Set(network.rings.map(({ length }) => length)).size > 1) kinds.add("mixed rings");
    if (network.lanes.some(({ cells }) => cells.length === 2)) kinds.add("two cells");
    if (ends.length === 1) kinds.add("no junction");
    for (const [from, to] of ends) {
      if (count(from, to) > 1) kinds.add("parallel");
      if (count(to, from) === 0) kinds.add("one-way");
      if (from !== to && count(to, from) === 1 && ends.filter((pair) => pair.includes(to)).length === 2)
        kinds.add("dead end");
    }
  }
  expect([...kinds].sort()).toEqual([
    "dead end",
    "mixed rings",
    "no junction",
    "one-way",
    "parallel",
    "two cells",
  ]);
});

/** Steps a crowd, lifting a robot off now and then, and yields the snapshots round each change. */
function* changes({ network, jobs }, guard) {
  const roads = new Roads(network);
  const router = new Router(roads, "any");
  const traffic = new Traffic(roads, auctioneer(sparcas), { guard, metering: false, patience: Infinity });
  for (const job of jobs) traffic.join(new Robot(job, router.route(job.from, job.to)));
  for (let t = 1; t <= 40; t++) {
    const before = snapshot(traffic);
    if (t % 7 === 0 && traffic.onRoad.length > 0) traffic.lift(traffic.onRoad[t % traffic.onRoad.length]);
    else traffic.step();
    yield [before, snapshot(traffic)];
  }
}

test("the simulator refines the abstraction that Z3 proves, on networks of any size", () =>
  fc.assert(
    fc.property(scenarios(), (scenario) => {
      for (const [before, after] of changes(scenario, true)) {
        const [wellFormed, invariant] = [areWellFormed, meetsInvariant].map((it) =>
          it(integers, after.lanes),
        );
        expect([refines(before, after), wellFormed, invariant]).toEqual([true, true, true]);
      }
    }),
    { numRuns: 40 },
  ));

test("without the guard it does not", () => {
  const steps = fc.sample(scenarios(), 5).flatMap((scenario) => [...changes(scenario, false)]);
  expect(steps.some(([before, after]) => !refines(before, after))).toBe(true);
});

test("the kernel's guard admits exactly the heads that the abstraction admits, in every state of three lanes", () => {
  const states = [[0, 0], [0, 2], [0, 3], ...[1, 2, 3].map((onLane) => [onLane, 0])].flatMap(
    ([onLane, inRing]) => (onLane ? [-1, 0, 1, 2] : [-1]).map((next) => ({ size: 3, onLane, inRing, next })),
  );
  const still = { headEnters: false, landed: 0, departed: 0, removed: 0, liftedFromRing: 0 };
  for (const lanes of states.flatMap((a) => states.flatMap((b) => states.map((c) => [a, b, c])))) {
    const to = lanes[0].next;
    if (to < 0) continue;
    const laneAt = (l) => ({
      free: 3 - lanes[l].onLane - lanes[l].inRing,
      hasHead: lanes[l].onLane > 0,
      next: lanes[l].next,
    });
    const after = lanes.map((lane) => ({ ...lane }));
    after[0].onLane--;
    after[to].inRing++;
    const allowed = allowsStep(integers, lanes, [{ ...still, headEnters: true }, still, still], after);
    expect(allowed).toBe(!guardEntry(laneAt, 0, to).barred);
  }
});

test.each([paper, naive])("exploration finds the gridlock of $name by itself", (mechanism) => {
  const { failure, counterexample } = exploreSmallest(
    mechanism,
    { lifts: false, mayLock: false },
    smallestNetworks(3),
  );
  expect(failure).toBe("gridlock");
  expect(counterexample.exploration.path[0]).toEqual([]);
});
