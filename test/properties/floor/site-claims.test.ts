import { expect, test } from "vitest";
import { buildFloor } from "../../../models/as-built/floor/build.js";
import { allParking } from "../../../models/as-built/floor/parking.js";
import { parkingClaim, planningClaim } from "../../../properties/floor/site-claims.js";
import { BAY } from "../../models/as-built/floor/graphs.js";

const floor = buildFloor(BAY, { cellSize: 5 });

test("parking is proved only if it cuts nobody off", () => {
  expect(parkingClaim(floor, allParking(floor)).verdict).toBe("proved");
  expect(parkingClaim(floor, { spare: [[3, 1]], stations: [[0, 2]] })).toMatchObject({
    verdict: "refuted",
    counterexample: { explanation: "The robot parked at bay has no way to west and back." },
  });
});

test("the planner's runs count the jobs done, and a failed run or the time limit is never a pass", () => {
  const options = { runs: 2, seed: 1 };
  expect(planningClaim(floor, 2, options)).toMatchObject({
    verdict: "tested",
    scope: expect.stringMatching(/which \d\d jobs/),
  });
  expect(planningClaim(floor, 3, options).counterexample.explanation).toMatch(
    /--robots 3 --steps 300 .* --seed 1: /,
  );
  expect(planningClaim(floor, 2, { ...options, deadline: 0 }).verdict).toBe("undecided");
});
