import { INFLATION } from "../../../models/baselines/planners.js";
import { FULL, MOST_FOR_PLAIN, type Method, type Settings } from "../../../models/experiments/design.js";
import { paperWayMs } from "../../../models/experiments/row.js";
import type { Measure, Runs } from "../../../models/experiments/runs.js";
import { byFleet, doneOf, fixed, fleetList, line, NAMES, NO_ROWS, overDone, shareLine } from "./section.js";
import type { Finding, Writer } from "./section.js";
import {
  byMethod,
  closeness,
  delay,
  plotsByMethod,
  race,
  timePlots,
  timeTable,
  tripTable,
} from "./comparison.js";
import { PAPER_MINI_SLOT_MS } from "./scalability.js";

const PAPER_LIMIT = 75;

const withPaperSlots: Measure = (row) => paperWayMs({ ...row, miniSlotMs: PAPER_MINI_SLOT_MS });

function speed(runs: Runs): Finding {
  const claim = {
    question: "Is the mechanism the fastest?",
    paper:
      "By its count, the mechanism needs less time than all three planners. The times are only in a plot.",
  };
  const [{ won, of }, clocked, slow] = [paperWayMs, "wallMs" as const, withPaperSlots].map((it) =>
    race(runs, it),
  );
  if (of === 0) return { ...claim, ...NO_ROWS };
  const ours = `By that count, \`paper\` finishes with less computing time than each planner at ${won} of ${of} fleet sizes. By the wall clock, as the planners are timed, it does at ${clocked.won}. With the ${PAPER_MINI_SLOT_MS} ms mini-slots of the paper's ROS trial, it would at ${slow.won} of them.`;
  const hasLocked = runs.where({ method: "paper", outcome: "gridlock" }).count > 0;
  const why = `${hasLocked ? "A size at which a run locked is no win. " : ""}The count charges the run's longest auction at every step, even with no robot near a ring, while a planner has little to do until paths cross.`;
  return won === of ? { ...claim, ours, verdict: "agrees" } : { ...claim, ours, verdict: "disagrees", why };
}

function reach(runs: Runs, { timeout, memory }: Settings): Finding {
  const claim = {
    question: "How far does M* scale?",
    paper: `Neither M* nor inflated M* gets past ${PAPER_LIMIT} robots in ${fixed(FULL.timeout)} s, on 100x100.`,
  };
  const [optimal, inflated, plain] = (["m-star", "inflated-m-star", "plain-m-star"] as const).map((method) =>
    runs.where({ method, width: 100 }),
  );
  if (optimal.count === 0 || inflated.count === 0) return { ...claim, ...NO_ROWS };
  const most = (own: Runs): number => own.done.fleets.at(-1) ?? 0;
  const limit = (method: Method, own: Runs): string => {
    if (own.count === 0) return `${NAMES[method]} was not run`;
    if (most(own) === 0) return `${NAMES[method]} solved no run`;
    const isLast = most(own) === own.fleets.at(-1) ? ", the most tried" : "";
    return `${NAMES[method]} solved up to ${fleetList([most(own)])} (${doneOf(own.where({ robots: most(own) }))} runs${isLast})`;
  };
  const ours = `Within ${timeout} s and ${fixed(memory)} MB, ${limit("m-star", optimal)}, and ${limit("inflated-m-star", inflated)}.`;
  if (Math.max(most(optimal), most(inflated)) > PAPER_LIMIT) {
    const why = `Ours search only among robots that cannot dodge each other, where one search over the fleet couples all that ever meet: ${limit("plain-m-star", plain)}. The paper does not say which form it ran.`;
    return { ...claim, ours, verdict: "disagrees", why };
  }
  const wasTried = [optimal, inflated].every((own) =>
    own.rows.some(({ robots, outcome }) => robots > PAPER_LIMIT && outcome === "time-cap"),
  );
  return { ...claim, ours, verdict: wasTried && timeout >= FULL.timeout ? "agrees" : "open" };
}

function outcomes(own: Runs): string {
  if (own.count === 0) return "not run";
  const failures = (["gridlock", "time-cap", "memory-cap", "rejected"] as const)
    .map((outcome) => [outcome, own.where({ outcome }).count] as const)
    .filter(([, count]) => count > 0);
  return [doneOf(own), ...failures.map(([outcome, count]) => `${count} ${outcome}`)].join(", ");
}

export const baselines: Writer = (runs, settings) => ({
  method: `All robots start at once, and every method gets the same trips. M* finds the least sum of trips, and inflated M* at most ${INFLATION} times that. Plain M* is one search over the whole fleet, and is tried on up to ${MOST_FOR_PLAIN} robots.`,
  findings: [
    speed(runs),
    reach(runs, settings),
    {
      question: "Is the mean trip close to the best?",
      paper: "It is very close to that of M*. The lengths are only in a plot.",
      ...closeness(runs, "m-star", "meanTravel"),
    },
    {
      question: "Is the makespan close to a planner's?",
      paper:
        "Its experiments find little difference in execution, though its introduction says that the mechanism's is much shorter.",
      ...closeness(runs, "inflated-m-star", "makespan"),
    },
  ],
  plots: [
    ...timePlots("baselines-time", runs),
    ...plotsByMethod(
      runs,
      { name: "baselines-success", title: "Success rate", y: "% of runs done" },
      (name, own) => shareLine(name, own, "done"),
    ),
    ...plotsByMethod(
      runs,
      { name: "baselines-trip", title: "Mean trip", y: "steps more than on empty roads" },
      (name, own) => line(name, own, delay, { scatter: true }),
    ),
    ...plotsByMethod(runs, { name: "baselines-makespan", title: "Makespan", y: "steps" }, (name, own) =>
      line(name, own, "makespan", { scatter: true }),
    ),
  ],
  tables: [
    timeTable(runs),
    byFleet("Runs done, and what ended the others.", runs, byMethod(runs, outcomes)),
    tripTable(runs),
    byFleet(
      "Makespan in steps. No method aims at it, so M* need not have the least.",
      runs,
      byMethod(runs, (own) => overDone(own, (done) => fixed(done.mean("makespan"), 1))),
    ),
  ],
});
