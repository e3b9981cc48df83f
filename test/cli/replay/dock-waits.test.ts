import { expect, test } from "vitest";
import { whyDocked } from "../../../cli/replay/dock-waits.js";
import { describe as tipAt } from "../../../cli/replay/page/describe.js";
import { ReplayRecorder } from "../../../cli/replay/recorder.js";
import { Replay } from "../../../cli/replay/replay.js";
import { floorOf } from "../../../cli/replay/road-geometry.js";
import { grid, randomJobs, simulate } from "../../../models/index.js";
import { ruleThatHolds } from "../../../models/simulation/driving.js";

const network = grid(16);

function replayOf(simulation, { isLive = false } = {}) {
  const recorder = new ReplayRecorder(network, {});
  const { onStep, onAuction, onDockHold } = recorder;
  const run = simulate({ network, ...simulation, onStep, onAuction, ...(!isLive && { onDockHold }) });
  return new Replay(recorder.finish(run));
}

/** The reasons that front robots are given, without the ids. Each dock that is not empty must have something to say. */
function reasonsIn(replay) {
  const reasons = new Set();
  for (let t = 0; t <= replay.facts.steps; t++) {
    const moment = replay.moment(t);
    for (const cell of moment.docked.keys()) {
      const [first] = whyDocked(replay, moment, cell);
      const reason = first.split("because ").at(1);
      if (reason) reasons.add(reason.replace(/\d+/, "N"));
    }
  }
  return [...reasons].sort();
}

test("a dock's details say why each of its robots has not set out", () => {
  const [from, to] = [0, 9].map((dock) => network.docks[dock].cell);
  const replay = replayOf({ jobs: [1, 2, 3].map((id) => ({ id, from, to, weight: 1 })), metering: false });
  const floor = floorOf(network);
  const tip = (t) =>
    tipAt(
      { replay, scene: { floor, moment: replay.moment(t) }, heat: replay.waits() },
      floor.docks.get(from),
      0.1,
    ).slice(2, -1);
  expect([0, 1, 2].map(tip)).toEqual([
    ["Robots 1, 2 and 3 cannot set out before the next step"],
    ["Robots 2 and 3 queued behind robot 1, which set out"],
    ["Robot 2 stayed in, because robot 1 was on the cell beside the dock", "Robot 3 queued behind robot 2"],
  ]);
});

test("beside a clear cell, the reason is the rule that held the robot", () => {
  const crowd = { jobs: randomJobs(network, { robots: 120 }), steps: 12 };
  const cells = ["robot N took the cell beside the dock", "robot N was on the cell beside the dock"];
  const guard = "the lane guard lets a robot out only if its lane has two free places";
  expect(reasonsIn(replayOf({ ...crowd, metering: false }))).toEqual([...cells, guard]);
  expect(reasonsIn(replayOf(crowd))).toContain("metering holds it while the lanes ahead are crowded");
  expect(reasonsIn(replayOf(crowd, { isLive: true }))).toEqual([
    ...cells,
    "the lane guard, metering or a closing of the docks held it",
  ]);
});

test("docks that are closed for another robot's sake are the reason before any other", () => {
  const policy = { guard: true, metering: true, patience: 500 };
  const fullLane = { load: [3], size: [3] };
  const ruleFor = (stood) => ruleThatHolds(policy, { draining: true }, fullLane, { lane: 0, stood });
  expect([0, 500].map(ruleFor)).toEqual(["patience", "guard"]);
});
