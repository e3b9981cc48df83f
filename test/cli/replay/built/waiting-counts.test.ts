import { expect, test } from "vitest";
import { BuiltRecorder } from "../../../../cli/replay/built/recorder.js";
import { BuiltReplay } from "../../../../cli/replay/built/replay.js";
import { aboutRobot, sentenceOn } from "../../../../cli/replay/built/sentences.js";
import { simulateAsBuilt } from "../../../../models/index.js";
import { randomRun } from "../../../../scripts/random-site.js";
import { LINE, runOn, TWO_BAYS } from "../../../models/as-built/simulation/runs.js";

function replayOf({ header, steps }) {
  const recorder = new BuiltRecorder(header);
  for (const line of steps) recorder.step(line);
  return BuiltReplay.unpack(recorder.finish("a run"));
}

/** Checks the page's counts against its heat map and the summary, and returns their total. */
function checkedWaits(run) {
  const replay = replayOf(run);
  const counted = replay.lost.map(() => 0);
  for (const { t } of run.steps)
    for (const robot of replay.facts.robots.keys())
      if (replay.losesStep(robot, t)) counted[replay.read(robot, "at", t)]++;
  expect(counted).toEqual(replay.lost);
  const { bottlenecks } = run.summary;
  expect(bottlenecks.map(({ cell }) => counted[cell])).toEqual(bottlenecks.map(({ steps }) => steps));
  return counted.reduce((a, b) => a + b);
}

test("a wait in the last step of a run counts, though no robot arrives in it", () =>
  expect(checkedWaits(runOn(LINE, "from,to\nwest,east", { steps: 5, close: [["west", "east", 1, 9]] }))).toBe(
    5,
  ));

test("a robot that waits with no job says so, and is not counted", () => {
  const run = runOn(TWO_BAYS, "id,from,to\n1,j,west\n2,a,west", {
    traffic: "first-come",
    close: [["j", "k", 3, 10]],
  });
  const replay = replayOf(run);
  expect([0, 1].map((robot) => sentenceOn(replay, robot, 7))).toEqual([
    "Robot 1 has no job now, and waits at a closed edge from j to k.",
    "Robot 2 waits for robot 1 to clear the stretch from j to west, because robot 1 planned first, which decides under first-come.",
  ]);
  expect(checkedWaits(run)).toBe(11);
});

test("a job whose goal is where its robot stands takes a step, which is no wait", () => {
  const run = runOn(LINE, "id,from,to\n1,west,west\n1,,east");
  expect(aboutRobot(replayOf(run), 0, 1)).toMatchObject({
    doing: "It ends a job whose goal is where it stood already.",
    details: ["It is at west, since step 0.", "Its job (regular) is to reach west."],
  });
  expect(checkedWaits(run)).toBe(0);
});

test.each([4, 11, 42])("on random site %i the waiting robots of each step add up to the summary", (seed) => {
  const [run, steps] = [randomRun(seed), []];
  let header;
  const { summary } = simulateAsBuilt({
    ...run,
    steps: run.steps && 100,
    onHeader: (line) => (header = line),
    onStep: (line) => steps.push(line),
  });
  expect(checkedWaits({ header, steps, summary })).toBeGreaterThan(0);
});
