import type { Method } from "../../../models/experiments/design.js";
import { read, type Measure, type Runs } from "../../../models/experiments/runs.js";
import { excess, type Estimate } from "../../../models/math/statistics.js";
import { delay } from "./comparison.js";
import type { Plot } from "./plot.js";
import {
  byFleet,
  column,
  digits,
  fixed,
  fleetList,
  line,
  list,
  meanOf,
  MECHANISMS,
  money,
  NAMES,
  NO_ROWS,
  overDone,
  percent,
  square,
  withMargin,
} from "./section.js";
import type { Answer, Column, Writer } from "./section.js";

const CLASSES = ["economy", "regular", "premium"] as const;
type Class = (typeof CLASSES)[number];
/** The paper's largest fleet. Its claim is for "reasonable congestion", which we take to end there. */
const PAPER_FLEET = 500;
/** A saving below this share is called little. */
const LITTLE = 0.1;

const wait = (name: Class): Measure => `${name}Wait`;
const payment = (name: Class): Measure => money(`${name}Payment`);

/** Whether a figure rises from the class `low` to `high` under `paper`, in the largest fleet of the paper's range. */
function rises(runs: Runs, of: (name: Class) => Measure, low: Class, high: Class, why: string): Answer {
  const own = runs.where({ method: "paper" });
  const robots = own.done.fleets.findLast((fleet) => fleet <= PAPER_FLEET);
  if (robots === undefined) return NO_ROWS;
  const point = own.where({ robots });
  const gap: Measure = (row) => read(row, of(high)) - read(row, of(low));
  const [value, margin] = [point.done.mean(gap), point.done.margin(gap)];
  if (!Number.isFinite(value)) return NO_ROWS;
  const means = overDone(point, (done) =>
    list(CLASSES.map((name) => `${name} ${digits(done.mean(of(name)))}`)),
  );
  const ours = `With ${fleetList([robots])} on ${square(runs.widths[0])} under \`paper\`: ${means}. From ${low} to ${high} that is ${withMargin(value, margin, digits)}.`;
  return value + margin < 0
    ? { ours, verdict: "disagrees", why }
    : { ours, verdict: value - margin > 0 ? "agrees" : "open" };
}

/** The share of first come's waiting that the auction saves, on the same trips. */
function saving(point: Runs, measure: Measure): Estimate {
  const { value, margin } = excess(
    point.where({ method: "sparcas" }).paired(point.where({ method: "first-come" }), measure),
  );
  return { value: -value, margin };
}

const savingText = ({ value, margin }: Estimate): string => withMargin(value, margin, percent);

function gain(runs: Runs): Answer {
  const points = runs.fleets
    .map((robots) => ({ robots, ...saving(runs.where({ robots }), "weightedWait") }))
    .filter(({ value, margin }) => Number.isFinite(value + margin));
  const last = points.findLast(({ robots }) => robots <= PAPER_FLEET) ?? points.at(0);
  if (!last) return NO_ROWS;
  const kinds: [string, (it: Estimate) => boolean][] = [
    [
      `The auction saves ${percent(LITTLE, 0)} or more`,
      ({ value, margin }) => value > margin && value >= LITTLE,
    ],
    [
      `The auction saves little, under ${percent(LITTLE, 0)},`,
      ({ value, margin }) => value > margin && value < LITTLE,
    ],
    ["No saving can be told from chance", ({ value, margin }) => Math.abs(value) <= margin],
    ["The auction does worse than first come", ({ value, margin }) => value < -margin],
  ];
  const sentences = kinds.flatMap(([text, test]) =>
    points.some(test) ? `${text} with ${fleetList(points.filter(test).map(({ robots }) => robots))}.` : [],
  );
  const point = runs.where({ robots: last.robots });
  const [auction, queue] = (["sparcas", "first-come"] as const).map((method) =>
    overDone(point.where({ method }), (done) => fixed(done.mean("meanTravel"), 1)),
  );
  const waited = point.where({ method: "first-come" }).done;
  const example = `With ${fleetList([last.robots])} on ${square(runs.widths[0])} the auction saves ${savingText(last)} of the value-weighted waiting, and the mean trip is ${auction} steps against ${queue}. Under first come, waiting is ${percent(waited.mean(delay) / waited.mean("meanTravel"))} of a trip.`;
  return { ours: [example, ...sentences].join(" "), verdict: "ours only" };
}

function plots(runs: Runs, width: number): Plot[] {
  const usual = runs.fleets[0] <= PAPER_FLEET ? runs.filter(({ robots }) => robots <= PAPER_FLEET) : runs;
  const byClass = (name: string, title: string, y: string, of: (name: Class) => Measure): Plot => ({
    name: `classes-${name}-${width}`,
    title: `${title}, ${square(width)}`,
    y,
    lines: MECHANISMS.flatMap((method) =>
      CLASSES.map((it, colour) => ({
        ...line(`${it}, ${method}`, usual.where({ method }), of(it)),
        colour,
        dashed: method === "paper",
      })),
    ),
  });
  const savings = (name: string, measure: Measure): Plot["lines"][number] => ({
    name,
    points: runs.fleets.map((x) => {
      const { value, margin } = saving(runs.where({ robots: x }), measure);
      return {
        x,
        y: 100 * value,
        margin: 100 * margin,
        failed: !runs.where({ robots: x }).filter(isGuarded).allDone,
      };
    }),
  });
  return [
    byClass("wait", "Waiting by class", "steps stood on the road, for each robot", wait),
    byClass("payment", "Payments by class", "the paper's money, for each robot", payment),
    {
      name: `classes-auction-${width}`,
      title: `What the auction saves against first come, first served, ${square(width)}`,
      y: "% of value-weighted waiting",
      logX: true,
      lines: [savings("docks and road", "weightedWait"), savings("road alone", "weightedRoadWait")],
    },
  ];
}

const isGuarded = ({ method }: { method: Method }): boolean => method !== "paper";

const meanColumn = (head: string, method: Method, measure: Measure, decimals: number): Column =>
  column(head, method, (own) => overDone(own, meanOf(measure, decimals)));

export const classes: Writer = (runs) => {
  const first = runs.where({ width: runs.widths.includes(100) ? 100 : runs.widths[0] });
  return {
    method:
      "Each robot is of a random class, and bids (wait + 1) x its weight: 0.02, 0.065 or 0.2. First come, first served is `sparcas` with the same routes, guard and metering, where the robot that reached a ring first has the right of way and nobody pays. Value-weighted waiting is a robot's weight times the steps that it stood, in its dock or on the road.",
    findings: [
      {
        question: "Do higher classes wait fewer steps?",
        paper: "Yes, under reasonable congestion. The waits are only in a plot.",
        ...rises(
          first,
          wait,
          "premium",
          "economy",
          "A bid wins only a ring's next step. A robot cannot pass those ahead of it on a lane.",
        ),
      },
      {
        question: "Do higher classes pay more?",
        paper: "Yes. The payments are only in a plot.",
        ...rises(
          first,
          payment,
          "economy",
          "premium",
          "A winner pays what the losers bid, whatever its own class, and a bid grows with waiting.",
        ),
      },
      {
        question: "What does the auction buy over first come, first served?",
        paper: "It does not ask.",
        ...gain(first),
      },
    ],
    plots: runs.widths.flatMap((width) => plots(runs.where({ width }), width)),
    tables: [
      ...MECHANISMS.map((method) =>
        byFleet(`Steps stood on the road, and payments in the paper's money, under ${NAMES[method]}.`, runs, [
          ...CLASSES.map((name) => meanColumn(`${name} wait`, method, wait(name), 2)),
          ...CLASSES.map((name) => meanColumn(`${name} pays`, method, payment(name), 3)),
        ]),
      ),
      byFleet(
        "Value-weighted waiting for each robot, and the share that the auction saves. Runs are paired by their trips.",
        runs,
        [
          meanColumn("auction", "sparcas", money("weightedWait"), 3),
          meanColumn("first come", "first-come", money("weightedWait"), 3),
          ["saved", (point) => savingText(saving(point, "weightedWait"))],
          ["saved on the road alone", (point) => savingText(saving(point, "weightedRoadWait"))],
          ["saved, unweighted", (point) => savingText(saving(point, delay))],
        ],
      ),
    ],
  };
};
