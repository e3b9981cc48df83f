import fc from "fast-check";
import { expect, test } from "vitest";
import { checkSchedule, outages, runs, weather } from "../fleet/robots/schedules.js";

test("whatever the schedule of messages, kills and outages, a live run is the simulator's", () => {
  let struck = 0;
  const holds = fc.property(runs(30), weather, outages, (...args) => void (struck += checkSchedule(...args)));
  fc.assert(holds, { numRuns: 100, seed: 7 });
  expect(struck).toBeGreaterThan(500);
});
