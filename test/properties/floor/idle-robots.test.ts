// What `verify --as-built` promises, where jobs come now and then, as they do to a manager.
import { expect, test } from "vitest";
import { buildFloor } from "../../../models/as-built/floor/build.js";
import { allParking, chooseParking } from "../../../models/as-built/floor/parking.js";
import { Coordinator } from "../../../models/as-built/order/coordinator.js";
import { seeded } from "../../../models/math/random.js";
import { randomGraph } from "../../models/as-built/floor/graphs.js";

/** Gives one or two jobs whenever all are done, 25 times. Returns whether they all were. */
function getsJobsDone(seed, options = {}) {
  const graph = randomGraph(seed, 10 + (seed % 12), 20);
  const floor = buildFloor(graph, { clearance: [0.3, 0.5, 1.2][seed % 3], cellSize: seed % 2 ? 5 : 8 });
  const [random, most] = [seeded(seed), allParking(floor).places.length];
  const robots = Math.min(most, Math.max(2, most - random(3)));
  const { places, fleets, spare, stations } = chooseParking(floor, robots);
  const coordinator = new Coordinator(floor, { parking: spare, ...options });
  places.forEach((place, id) => coordinator.add({ id, place, fleet: fleets[id] }));
  for (let round = 0, now = 0; round < 25; round++) {
    let open = 1 + random(2);
    for (let job = 0; job < open; job++) {
      const id = random(robots);
      const goals = stations[fleets[id]];
      coordinator.assign(id, { goal: goals[random(goals.length)], weight: 1 + random(9) });
    }
    while (open > 0) {
      open -= coordinator.update(now++).done.length;
      const moving = coordinator.ids().filter((id) => coordinator.release(id) !== undefined);
      open -= moving.filter((id) => coordinator.arrive(id, now)).length;
      if (coordinator.isStuck || now > 20_000) return false;
    }
  }
  return true;
}

test("on one-way track, robots that stayed at their goals would shut each other in, so they park", () => {
  const seeds = [28, 678, 1158, 1220, 2118, 2141, 2332];
  expect(seeds.some((seed) => !getsJobsDone(seed, { staysAtGoal: true }))).toBe(true);
  expect(seeds.filter((seed) => !getsJobsDone(seed))).toEqual([]);
});

test("idle robots hold up no job on random floors", () =>
  expect(Array.from({ length: 20 }, (_, i) => i + 1).filter((seed) => !getsJobsDone(seed))).toEqual([]));
