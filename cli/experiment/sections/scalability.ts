import { paperWayMs } from "../../../models/experiments/row.js";
import type { Measure, Runs } from "../../../models/experiments/runs.js";
import type { Line } from "./plot.js";
import { byFleet, digits, doneOf, fixed, fleetList, line, meanTime, overDone, square } from "./section.js";
import type { Column, Finding, Writer } from "./section.js";

/** The longest auction of the paper's ROS trial, and the only length that it gives for a mini-slot. */
export const PAPER_MINI_SLOT_MS = 60;

const miniSlots: Measure = ({ makespan = NaN, miniSlotMs = NaN }) => makespan * miniSlotMs;

function findings(runs: Runs): Finding[] {
  const width = Math.max(...runs.widths);
  const robots = Math.max(...runs.where({ width }).fleets);
  const largest = runs.where({ width, robots });
  const longest = runs.values("miniSlotMs").reduce((a, b) => Math.max(a, b), 0);
  return [
    {
      question: "Does the mechanism scale?",
      paper: "It handles 10 to 500 robots on widths of 100 to 499. The times are only in a plot.",
      ours: `Every robot got home in ${doneOf(runs)} runs. ${fleetList([robots])} on ${square(width)} take ${meanTime(largest, paperWayMs)} ms by the paper's count, and ${meanTime(largest, "wallMs")} ms by the wall clock.`,
      verdict: runs.allDone && width >= 499 && robots >= 500 ? "agrees" : "open",
    },
    {
      question: "How long is a mini-slot?",
      paper: `It is not given for this experiment. The longest auction in its ROS trial took about ${PAPER_MINI_SLOT_MS} ms.`,
      ours: `The longest auction of any run took ${digits(1000 * longest)} µs, which is computing alone, with no messages. With mini-slots of ${PAPER_MINI_SLOT_MS} ms, the auctions of ${fleetList([robots])} on ${square(width)} would take ${overDone(largest, (done) => digits((done.mean("makespan") * PAPER_MINI_SLOT_MS) / 1000))} s.`,
      verdict: "ours only",
    },
  ];
}

export const scalability: Writer = (runs) => {
  const lines = (part: string, measure: Measure, dashed = false): Line[] =>
    runs.widths.map((width, colour) => ({
      ...line(`${square(width)}, ${part}`, runs.where({ width }), measure, {
        countFailed: true,
        scatter: true,
      }),
      colour,
      dashed,
    }));
  const time = (head: string, measure: Measure): Column => [head, (point) => meanTime(point, measure)];
  return {
    method:
      "The mechanism is `sparcas`. The paper's count takes robots and rings to compute in parallel: it is the slowest robot's route, plus one mini-slot for each step of the makespan. Our mini-slot is the run's longest auction. The wall clock is the whole simulation on one thread: every route, auction and move. Where the router searches a large network in advance, that counts once in the slowest route, in all routes and in the wall clock.",
    findings: findings(runs),
    plots: [
      {
        name: "scalability-paper-way",
        title: "Time by the paper's count",
        y: "milliseconds",
        logY: true,
        lines: [...lines("mini-slots", miniSlots), ...lines("slowest route", "longestRouteMs", true)],
      },
      {
        name: "scalability-wall-clock",
        title: "Time by the wall clock",
        y: "milliseconds",
        logY: true,
        lines: [...lines("whole run", "wallMs"), ...lines("its routes", "routesMs", true)],
      },
    ],
    tables: [
      byFleet(
        "Milliseconds by the paper's count and by the wall clock, each after its parts. The makespan is in steps.",
        runs,
        [
          ["makespan", (point) => overDone(point, (done) => fixed(done.mean("makespan")))],
          time("slowest route", "longestRouteMs"),
          time("mini-slots", miniSlots),
          time("paper's count", paperWayMs),
          time("all routes", "routesMs"),
          time("all auctions", "auctionsMs"),
          time("wall clock", "wallMs"),
        ],
      ),
    ],
  };
};
