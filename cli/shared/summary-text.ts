import { counted, figure } from "../../models/io/figure.js";
import type { NamedRobot, OwnerSummary, Summary, Wait } from "../../models/index.js";
import { indent, table } from "./table.js";

const MOST_ROWS = 60;

/** A table of the first items, under a heading row. Only those that are shown are formatted. */
export function shortTable<T>(
  head: string[],
  items: readonly T[],
  rowOf: (item: T) => (string | number)[],
  right: number[],
): string {
  const more =
    items.length > MOST_ROWS ? `\n... and ${figure(items.length - MOST_ROWS)} more; --json lists all` : "";
  return indent(table([head, ...items.slice(0, MOST_ROWS).map(rowOf)], { right }) + more);
}

export function waitingText(waiting: readonly Wait[]): string {
  const nameOf = (id: number): string | number => waiting.find(({ robot }) => robot === id)?.name ?? id;
  return shortTable(
    ["robot", "stands at", "waits for"],
    waiting,
    ({ robot, at, waitsFor }) => [
      nameOf(robot),
      at,
      waitsFor === null ? "the mechanism, with its way clear" : `robot ${nameOf(waitsFor)}`,
    ],
    [],
  );
}

export const namedText = (named: readonly NamedRobot[]): string =>
  shortTable(
    ["robot", "id", "arrived", "mean trip", "paid"],
    named,
    ({ name, id, arrived, meanTravel, paid }) => [
      name,
      id,
      figure(arrived),
      figure(meanTravel, 1),
      figure(paid),
    ],
    [1, 2, 3, 4],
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

export const booksText = ({ paid, rebated, held }: Pick<Summary, "paid" | "rebated" | "held">): string =>
  `${figure(paid)} paid ${paid === rebated + held ? "=" : "is NOT"} ${figure(rebated)} rebated + ${figure(held)} held`;

/** If the site keeps this share of the payments or more, the summary says so. */
const MUCH = 0.25;

/** A paragraph for a run in which much money stays with the site. `remedy` begins its last sentence. */
export function heldAdvice({ paid, held }: Pick<Summary, "paid" | "held">, remedy: string): string[] {
  if (held <= 0 || held < MUCH * paid) return [];
  const share = `${figure((100 * held) / paid)}% of the payments stayed with the site`;
  return [
    indent(
      `${share}, since no money returns to an owner who bid for it.\n${remedy}, all money goes to the robots that give way.`,
    ),
  ];
}

export function summaryText(summary: Summary): string {
  const { waiting, owners, named } = summary;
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
    ["books", booksText(summary)],
    ...(summary.breakdowns > 0 ? [["breakdowns", figure(summary.breakdowns)]] : []),
  ];
  const parts = [`${headline(summary)}\n${indent(table(rows))}`];
  if (owners) {
    const head = ["owner", "robots", "arrived", "mean trip", "value", "paid", "rebated"];
    const rowOf = (it: OwnerSummary): string[] => [
      it.owner,
      ...[it.robots, it.arrived].map((count) => figure(count)),
      figure(it.meanTravel, 1),
      ...[it.value, it.paid, it.rebated].map((amount) => figure(amount)),
    ];
    parts.push(shortTable(head, owners, rowOf, [1, 2, 3, 4, 5, 6]));
  }
  if (named) parts.push(namedText(named));
  if (waiting?.length) parts.push(waitingText(waiting));
  return [...parts, ...heldAdvice(summary, "On a site as built, with --as-built --traffic trade")].join(
    "\n\n",
  );
}
