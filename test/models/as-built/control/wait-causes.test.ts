// The causes of a wait that no contest decides. Each test has the sentence, and then the facts of the run that it states.
import { expect, test } from "vitest";
import { activityText } from "../../../../models/as-built/control/activity-text.js";
import { PlaceNames } from "../../../../models/as-built/control/place-names.js";
import { activitiesIn } from "../../../support/trace-states.js";
import { runOn, TWO_BAYS } from "../simulation/runs.js";

/** Each job is `from,to,start`, for robots 1, 2 and so on. */
function runOf(jobs, settings) {
  const rows = jobs.map((job, i) => `${i + 1},${job}`);
  const run = runOn(TWO_BAYS, ["id,from,to,start", ...rows].join("\n"), {
    traffic: "first-come",
    ...settings,
  });
  const places = new PlaceNames(run.header.cells);
  const names = { robot: (id) => `robot ${id}`, stretch: (cells) => places.stretch(cells) };
  const activities = activitiesIn(run.steps);
  return {
    ...run,
    says: (id, t) => activityText(activities[t][id], names),
    stepsOn: (id, node) => run.cellsOf(id).flatMap((cell, t) => (cell.node === node ? t : [])),
  };
}

test("there-first: the other stood on the stretch from the start", () => {
  const { says, stepsOn } = runOf(["k,east,0", "east,east,0"]);
  expect(says(1, 2)).toBe(
    "waits for robot 2 to clear the stretch from k to east, because robot 2 was there, or cleared to drive there, before this route was planned",
  );
  expect([stepsOn(2, "east"), stepsOn(1, "east")]).toEqual([[0, 1], [9]]);
});

test("replanned: a closure changes the route of the robot that had planned first", () => {
  const jobs = ["j,west,0", "west,east,0"];
  const [open, closed] = [runOf(jobs), runOf(jobs, { close: [["j", "a", 3, 5]] })];
  expect(closed.says(1, 4)).toBe(
    "waits for robot 2 to clear the stretch at j, because robot 2 had its turn there before this route was last changed",
  );
  expect(closed.cellsOf(1)).not.toEqual(open.cellsOf(1));
  expect([open.stepsOn(2, "j"), closed.stepsOn(2, "j"), closed.stepsOn(1, "j")]).toEqual([[3], [3], [0, 5]]);
});

test("fitted-in: the other sets out later, and passes the junction first", () => {
  const { says, stepsOn } = runOf(["k,a,0", "a,a,0"]);
  expect(says(1, 5)).toBe(
    "waits for robot 2 to clear the stretch at j, because robot 2 planned later, and was fitted into a gap that this route's forecast left",
  );
  expect([says(1, 1), says(2, 2)]).toEqual(["is driving", "is driving to a place where it can rest"]);
  expect([stepsOn(2, "a"), stepsOn(2, "j"), stepsOn(1, "j")]).toEqual([[0, 1], [4], [6]]);
});

test("gives-way: a robot that is done steps aside, and lets the other reach its goal", () => {
  const { says, stepsOn, doneAt } = runOf(["east,k,0", "west,k,0"], { close: [["k", "east", 3, 10]] });
  expect(says(1, 5)).toBe(
    "waits for robot 2 to clear the stretch at k, because it was given a route that lets robot 2 through",
  );
  expect([says(1, 4), stepsOn(1, "k"), doneAt(2)]).toEqual(["is making way for robot 2", [3], [8]]);
});

test("is-given-way: the other leaves this one's goal through the junction", () => {
  const { says, stepsOn } = runOf(["west,a,0", "a,k,5"]);
  expect(says(1, 3)).toBe(
    "waits for robot 2 to clear the stretch at j, because robot 2 gives way to it, and has to pass there to do so",
  );
  expect([says(2, 3), stepsOn(2, "j"), stepsOn(1, "j")]).toEqual(["is making way for robot 1", [3], [5]]);
});

test("together: two robots make way for a third, and one is behind the other", () => {
  const { says } = runOf(["j,east,10", "a,west,10", "west,a,0"], {
    breakdowns: [{ robot: 1, at: 2, steps: 5 }],
  });
  expect(says(2, 4)).toBe(
    "waits for robot 1 to clear the stretch from near j to k, because the two routes were planned together, to let a third robot through",
  );
  expect([says(1, 1), says(2, 1)]).toEqual(["is making way for robot 3", "is making way for robot 3"]);
});

test("a robot that gives way is not said to have planned first once its own job starts", () => {
  const { says } = runOf(["j,east,10", "a,west,10", "west,a,0"], {
    breakdowns: [{ robot: 1, at: 2, steps: 10 }],
  });
  expect(says(3, 11)).toBe(
    "waits for robot 2 to clear the stretch at j, because robot 2 gives way to it, and has to pass there to do so",
  );
});

test("put-off: the way to the goal is free only after a breakdown, so another robot may pass first", () => {
  const { says, stepsOn, cellsOf } = runOf(["b,a,2", "k,b,0", "j,k,0"], {
    close: [["k", "east", 3, 10]],
    breakdowns: [{ robot: 1, at: 4, steps: 10 }],
  });
  expect(says(2, 4)).toBe(
    "waits for robot 3 to clear the stretch at k, because its own route has to wait for a closure or a held robot, and so comes last",
  );
  expect([says(1, 4), cellsOf(1)[4]]).toMatchObject(["has broken down", { x: 8, y: -1 }]);
  expect([stepsOn(3, "k"), stepsOn(2, "k")]).toEqual([[5], [0, 16]]);
});
