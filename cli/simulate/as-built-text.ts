import { describeFloor, type BuiltFloor } from "../../models/as-built/floor/floor.js";
import { counted, figure } from "../../models/io/figure.js";
import type { BuiltSummary, Delays } from "../../models/as-built/control/summary.js";
import { booksText, heldAdvice, namedText, shortTable, waitingText } from "../shared/summary-text.js";
import { indent, table, visible } from "../shared/table.js";
import { transportsText } from "./transports-text.js";

const MOST_PLACES = 5;
const DELAYS = ["jobs", "mean delay", "longest", "weighted"];

const delayCells = ({ arrived, meanDelay, longestDelay, weightedDelay }: Delays): string[] => [
  figure(arrived),
  figure(meanDelay, 1),
  figure(longestDelay),
  figure(weightedDelay),
];

export function builtHeadline({
  traffic,
  rule,
  gridlock,
  robots,
  arrived,
  makespan,
  throughput,
  lifted,
}: BuiltSummary): string {
  const work = `${counted(robots, "robot")} did ${counted(arrived, "job")} in ${counted(makespan, "step")}`;
  const what = gridlock ? `deadlock after ${work}` : `${work}, ${figure(throughput, 3)} a step`;
  return `as built, ${visible(rule ?? traffic)}: ${what}${lifted > 0 ? `, ${lifted} lifted off` : ""}`;
}

function timeText({ seconds, stepSeconds, jobsPerHour, meanJobSeconds }: BuiltSummary): string {
  const mean = meanJobSeconds === null ? "" : `, and ${figure(meanJobSeconds, 1)} s for the mean job`;
  return `${figure(seconds, seconds < 100 ? 1 : 0)} s at ${+stepSeconds.toPrecision(3)} s a step: ${figure(jobsPerHour, 1)} jobs an hour${mean}`;
}

export function builtSummaryText(summary: BuiltSummary, floor: BuiltFloor): string {
  const { arrived, auctions, breakdowns, classes, owners, bottlenecks, waiting } = summary;
  const rows = [
    arrived > 0 && [
      "mean job",
      `${figure(summary.meanTravel, 1)} steps; ${figure(summary.meanShortest, 1)} on an empty floor`,
    ],
    arrived > 0 && [
      "weighted delay",
      `${figure(summary.weightedDelay)}, the mean of weight times steps of delay`,
    ],
    ["longest wait", counted(summary.longestWait, "step")],
    summary.traffic === "auction" && ["auctions", figure(auctions)],
    summary.traffic === "trade" && ["contests", figure(auctions)],
    auctions > 0 && ["books", booksText(summary)],
    breakdowns > 0 && ["breakdowns", figure(breakdowns)],
    ["time", timeText(summary)],
    ["floor", describeFloor(floor)],
  ].filter((row) => row !== false);
  const parts = [`${builtHeadline(summary)}\n${indent(table(rows))}`];
  if (summary.transports) parts.push(...transportsText(summary.transports));
  if (classes.length > 1)
    parts.push(
      shortTable(["class", ...DELAYS], classes, (it) => [it.class, ...delayCells(it)], [1, 2, 3, 4]),
    );
  if (owners) {
    const rowOf = (it: (typeof owners)[number]): string[] => [
      it.owner,
      figure(it.robots),
      ...delayCells(it),
      figure(it.paid),
      figure(it.rebated),
    ];
    parts.push(
      shortTable(["owner", "robots", ...DELAYS, "paid", "rebated"], owners, rowOf, [1, 2, 3, 4, 5, 6, 7]),
    );
  }
  if (bottlenecks.length > 0 && !waiting)
    parts.push(
      shortTable(
        ["where robots waited most", "steps"],
        bottlenecks.slice(0, MOST_PLACES),
        ({ at, near, steps }) => [near ? `${at}, near ${near}` : at, figure(steps)],
        [1],
      ),
    );
  if (summary.named) parts.push(namedText(summary.named));
  if (waiting) parts.push(waitingText(waiting));
  return [...parts, ...heldAdvice(summary, "With --traffic trade")].join("\n\n");
}
