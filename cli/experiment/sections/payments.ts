import { FULL } from "../../../models/experiments/design.js";
import type { Measure, Runs } from "../../../models/experiments/runs.js";
import { mean, sum } from "../../../models/math/statistics.js";
import type { Plot } from "./plot.js";
import {
  byFleet,
  byMechanism,
  digits,
  fixed,
  fleetList,
  line,
  meanOf,
  MECHANISMS,
  money,
  NO_ROWS,
  overDone,
  percent,
  square,
} from "./section.js";
import type { Answer, Column, Writer } from "./section.js";

/** The paper's table for 100x100, by fleet. */
const PAPER = new Map([
  [10, { meanValue: 1.9, meanPayment: 7.5e-4 }],
  [20, { meanValue: 2.16, meanPayment: 23.75e-4 }],
  [30, { meanValue: 2.2, meanPayment: 47.5e-4 }],
  [40, { meanValue: 2.33, meanPayment: 47.5e-4 }],
  [50, { meanValue: 2.41, meanPayment: 63e-4 }],
  [75, { meanValue: 2.56, meanPayment: 134.7e-4 }],
]);
const PAPER_NEVER_PAID = 0.9512;

type Figure = "meanValue" | "meanPayment";

const asInPaper = (runs: Runs): Runs =>
  runs.filter(({ width, robots }) => width === 100 && PAPER.has(robots));

/** The paper's figure is a mean of 20 runs, so it varies too. We take its runs to vary as ours do. */
const tolerance = (runs: Runs, measure: Measure): number =>
  runs.margin(measure) * Math.sqrt(1 + runs.count / (FULL.runs ?? NaN));

function compare(runs: Runs, figure: Figure, why: string): Answer {
  const own = asInPaper(runs).where({ method: "paper" });
  const points = own.fleets
    .map((robots) => {
      const { done } = own.where({ robots });
      const value = done.mean(money(figure));
      return {
        robots,
        value,
        gap: value - (PAPER.get(robots)?.[figure] ?? NaN),
        allowed: tolerance(done, money(figure)),
      };
    })
    .filter(({ allowed }) => allowed > 0);
  if (points.length === 0) return NO_ROWS;
  const apart = (word: string, sign: number): string[] => {
    const fleets = points.filter(({ gap, allowed }) => sign * gap > allowed).map(({ robots }) => robots);
    return fleets.length > 0 ? [`${word} with ${fleetList(fleets)}`] : [];
  };
  const gaps = [...apart("lower", -1), ...apart("higher", 1)];
  const ends = [...new Set([points[0], points[points.length - 1]])].map(
    (it) => `${digits(it.value)} with ${it.robots}`,
  );
  const range = `Under \`paper\`, ${overDone(own, () => ends.join(" and "))} robots.`;
  return gaps.length === 0
    ? {
        ours: `${range} It is within chance of the paper's with ${fleetList(points.map(({ robots }) => robots))}.`,
        verdict: "agrees",
      }
    : { ours: `${range} Beyond chance, ours is ${gaps.join(", and ")}.`, verdict: "disagrees", why };
}

function neverPaid(runs: Runs): Answer {
  const [own, mended] = MECHANISMS.map((method) => asInPaper(runs).where({ method }));
  const points = [...PAPER.keys()].map((robots) => own.where({ robots }).done);
  const allowed = Math.hypot(...points.map((point) => tolerance(point, "neverPaid"))) / points.length;
  if (Number.isNaN(allowed)) return NO_ROWS;
  const share = mean(points.map((point) => point.mean("neverPaid")));
  const pooled = own.done.mean(({ neverPaid = NaN, robots }) => neverPaid * robots) / own.done.mean("robots");
  const ours = `Under \`paper\`, ${overDone(own, () => percent(share))} as the mean of the paper's six fleets, or ${percent(pooled)} of all their robots. Under \`sparcas\` the mean is ${overDone(mended, (done) => percent(done.mean("neverPaid")))}. The verdict is on the first, which chance allows to be ${fixed(100 * allowed, 1)} points from the paper's.`;
  const why =
    "The paper does not say how it averages, or which of the equally short routes a robot takes. That choice decides how often robots meet.";
  return Math.abs(share - PAPER_NEVER_PAID) <= allowed
    ? { ours, verdict: "agrees" }
    : { ours, verdict: "disagrees", why };
}

const total = (runs: Runs, measure: Measure): number => sum(runs.values(measure));

function losses(runs: Runs): Answer {
  const [own, mended] = MECHANISMS.map((method) => runs.where({ method }));
  const inRange = asInPaper(own);
  if (inRange.count === 0 || mended.count === 0) return NO_ROWS;
  const trips = (some: Runs): string =>
    `${fixed(total(some, "negativePayoffs"))} of ${fixed(total(some, "robots"))}`;
  const ours = `Trips that paid more than their value: ${trips(inRange)} under \`paper\` in the paper's fleets, ${trips(own)} in all fleets, and ${trips(mended)} under \`sparcas\`. Single steps at which a robot paid more than it gained: ${fixed(total(own, "losingSteps"))} under \`paper\`, and ${fixed(total(mended, "losingSteps"))} under \`sparcas\`.`;
  const why =
    "`paper` can charge a robot that stands still, and a trip's value counts only its moves onto ring slots, while a robot also pays to leave.";
  return total(inRange, "negativePayoffs") === 0
    ? { ours, verdict: "agrees" }
    : { ours, verdict: "disagrees", why };
}

function refunds(runs: Runs): Answer {
  const count = total(runs, "negativePayments");
  const ours = `${fixed(count)} negative payments in ${fixed(runs.count)} runs.`;
  const why =
    "By their definitions neither mechanism has one, so this is a fault of ours. What the verifier proves is that an auction's payments never add up to less than zero.";
  return count === 0 ? { ours, verdict: "agrees" } : { ours, verdict: "disagrees", why };
}

function plot(runs: Runs, width: number, figure: Figure, name: string): Plot {
  const stated = { name: "the paper's table", points: [...PAPER].map(([x, row]) => ({ x, y: row[figure] })) };
  const shown = asInPaper(runs).count > 0 ? asInPaper(runs) : runs;
  const lines = MECHANISMS.map((method) => line(method, shown.where({ method }), money(figure)));
  return {
    name: `payments-${name}-${width}`,
    title: `Mean ${name}, ${square(width)}`,
    y: "the paper's money, for each robot",
    lines: width === 100 ? [...lines, { ...stated, colour: 5, dashed: true }] : lines,
  };
}

function beside(figure: Figure, name: string, decimals: number): Column[] {
  const stated = ({ rows: [{ width, robots }] }: Runs): string =>
    String((width === 100 ? PAPER.get(robots)?.[figure] : undefined) ?? "-");
  return [
    [`${name} in the paper`, stated],
    ...byMechanism("", (own) => overDone(own, meanOf(money(figure), decimals))),
  ];
}

export const payments: Writer = (runs) => {
  const unsaid =
    "The paper leaves the cause open. It does not say which of the equally short routes a robot takes, which decides how often robots meet,";
  return {
    method:
      "Money is the paper's. A robot's value is the sum of its bids over its moves onto ring slots, and its payments are before rebates. Two means are within chance if they differ by less than the 95% interval of their difference, taking the paper's 20 runs to vary as ours do.",
    findings: [
      {
        question: "What is a trip worth?",
        paper: "From 1.9 with 10 robots to 2.56 with 75.",
        ...compare(
          runs,
          "meanValue",
          `${unsaid} or exactly which moves and waits count towards value. Each wait raises all of a robot's later bids.`,
        ),
      },
      {
        question: "What does a robot pay?",
        paper: "From 0.00075 with 10 robots to 0.01347 with 75.",
        ...compare(
          runs,
          "meanPayment",
          `${unsaid} or whether a robot may take a slot that another is leaving.`,
        ),
      },
      {
        question: "How many robots never pay?",
        paper: `${percent(PAPER_NEVER_PAID, 2)}.`,
        ...neverPaid(runs),
      },
      { question: "Does a robot pay more than its value?", paper: "None did.", ...losses(runs) },
      { question: "Is a payment ever negative?", paper: "None was.", ...refunds(runs) },
    ],
    plots: runs.widths.flatMap((width) => [
      plot(runs.where({ width }), width, "meanValue", "value"),
      plot(runs.where({ width }), width, "meanPayment", "payment"),
    ]),
    tables: [
      byFleet("Mean value and mean payment of a robot.", runs, [
        ...beside("meanValue", "value", 2),
        ...beside("meanPayment", "payment", 4),
      ]),
      byFleet(
        "The share of robots that never pay; and, summed over all runs, the trips and the single steps with a negative payoff. A trip's value leaves out its moves off a ring, for which it may pay.",
        runs,
        [
          ...byMechanism("never pay, ", (own) => overDone(own, (done) => percent(done.mean("neverPaid")))),
          ...byMechanism("trips, ", (own) => fixed(total(own, "negativePayoffs"))),
          ...byMechanism("steps, ", (own) => fixed(total(own, "losingSteps"))),
        ],
      ),
    ],
  };
};
