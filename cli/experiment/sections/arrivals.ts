import { paperWayMs } from "../../../models/experiments/row.js";
import type { Runs } from "../../../models/experiments/runs.js";
import {
  closeness,
  delay,
  PLANNED,
  plotsByMethod,
  race,
  timePlots,
  timeTable,
  tripTable,
} from "./comparison.js";
import { doneOf, line, list, MECHANISMS, NAMES, NO_ROWS, type Answer, type Writer } from "./section.js";

function arriving(runs: Runs): Answer {
  const own = runs.where({ method: "paper" });
  if (own.count === 0) return NO_ROWS;
  const counts = [...MECHANISMS, ...PLANNED].map(
    (method) => `${NAMES[method]} ${doneOf(runs.where({ method }))}`,
  );
  const ours = `Runs in which every robot got home: ${list(counts)}.`;
  if (own.where({ outcome: "gridlock" }).count === 0)
    return { ours, verdict: own.allDone ? "agrees" : "open" };
  const why =
    "Under `paper` the lanes round a block can fill and lock. The paper names such jams as future work.";
  return { ours, verdict: "disagrees", why };
}

export const arrivals: Writer = (runs) => {
  const [counted, clocked] = [race(runs, paperWayMs), race(runs, "wallMs")];
  return {
    method:
      "Half the robots start at random steps from 0 to the width. M* plans again for all robots, from where they are, when more than two new ones wait, and for the last to come; its time is the sum. Prioritized planning puts each late robot last. Planning takes no steps.",
    findings: [
      {
        question: "Does the mechanism cope with late robots?",
        paper: "It handles them smoothly.",
        ...arriving(runs),
      },
      {
        question: "Is the mean trip still close to a planner's?",
        paper: "Path length does not suffer much. It gives no figure.",
        ...closeness(runs, "prioritized", "meanTravel"),
      },
      {
        question: "Is the mechanism the fastest?",
        paper: "The times are only in two plots.",
        ours: `\`paper\` finishes with less computing time than each planner at ${counted.won} of ${counted.of} points by the paper's count, and at ${clocked.won} by the wall clock.`,
        verdict: "ours only",
        ...(counted.of === 0 && NO_ROWS),
      },
    ],
    plots: [
      ...timePlots("arrivals-time", runs),
      ...plotsByMethod(
        runs,
        {
          name: "arrivals-trip",
          title: "Mean trip",
          y: "steps more than on empty roads, the wait for a plan included",
        },
        (name, own) => line(name, own, delay, { scatter: true }),
      ),
    ].map((plot) => ({ ...plot, title: `${plot.title}, with late robots` })),
    tables: [timeTable(runs), tripTable(runs)],
  };
};
