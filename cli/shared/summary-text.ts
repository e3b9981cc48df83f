import type { Summary, Wait } from "../../models/index.js";
import { counted } from "../../properties/report/report.js";
import { figure, indent, table } from "./table.js";

const MOST_ROWS = 60;

/** A table of the first rows, under a heading row. */
function shortTable(head: string[], rows: (string | number)[][], right: number[]): string {
  const more =
    rows.length > MOST_ROWS ? `\n... and ${figure(rows.length - MOST_ROWS)} more; --json lists all` : "";
  return indent(table([head, ...rows.slice(0, MOST_ROWS)], { right }) + more);
}

export const waitingText = (waiting: readonly Wait[]): string =>
  shortTable(
    ["robot", "stands at", "waits for"],
    waiting.map(({ robot, at, waitsFor }) => [
      robot,
      at,
      waitsFor === null ? "the mechanism, with its way clear" : `robot ${waitsFor}`,
    ]),
    [],
  );

function headline({ mechanism, robots, arrived, makespan, gridlock, throughput, lifted }: Summary): string {
  const steps = counted(makespan, "step");
  const fleet = counted(robots, "robot");
  const what =
    throughput === undefined
      ? `${figure(arrived)} of ${fleet} home ${gridlock ? "after" : "in"} ${steps}`
      : `${fleet} made ${counted(arrived, "trip")} in ${steps}, ${figure(throughput, 2)} a step`;
  return `${mechanism}: ${gridlock ? "gridlock, " : ""}${what}${lifted > 0 ? `, ${lifted} lifted off` : ""}`;
}

export function summaryText(summary: Summary): string {
  const { paid, rebated, held, waiting, owners } = summary;
  const rows = [
    [
      "mean trip",
      `${figure(summary.meanTravel, 1)} steps; ${figure(summary.meanShortest, 1)} on empty roads`,
    ],
    [
      "longest wait",
      `${counted(summary.longestWait, "step")}; ${figure(summary.longestRoadWait)} on the road`,
    ],
    ["mean value", figure(summary.meanValue)],
    ["mean payment", `${figure(summary.meanPayment)}; ${figure(100 * summary.neverPaid, 1)}% never paid`],
    [
      "books",
      `${figure(paid)} paid ${paid === rebated + held ? "=" : "is NOT"} ${figure(rebated)} rebated + ${figure(held)} held`,
    ],
    ...(summary.breakdowns > 0 ? [["breakdowns", figure(summary.breakdowns)]] : []),
  ];
  const parts = [`${headline(summary)}\n${indent(table(rows))}`];
  if (owners) {
    const head = ["owner", "robots", "arrived", "mean trip", "value", "paid", "rebated"];
    const lines = owners.map((it) => [
      it.owner,
      ...[it.robots, it.arrived].map((count) => figure(count)),
      figure(it.meanTravel, 1),
      ...[it.value, it.paid, it.rebated].map((amount) => figure(amount)),
    ]);
    parts.push(shortTable(head, lines, [1, 2, 3, 4, 5, 6]));
  }
  if (waiting?.length) parts.push(waitingText(waiting));
  return parts.join("\n\n");
}
