import { counted, figure } from "../../models/io/figure.js";
import type { ParkingKind } from "../../models/as-built/floor/parking.js";
import { few } from "../../models/math/lists.js";
import { indent, table, visible } from "../shared/table.js";
import type { FloorReport } from "./floor-report.js";
import { notesTable, WIDTHS } from "./report.js";

const MOST_LISTED = 5;
const BY_DEFAULT = ", by default; give --clearance for your robots";
const WHERE: Readonly<Record<ParkingKind, string>> = {
  home: "at its home",
  given: "where --parking says",
  marked: "where the file marks parking or charging",
  "dead end": "at a dead end",
  other: "on track that jobs can do without",
  alone: "anywhere, as it is alone",
};

/** Rows under one heading. */
const rows = (head: string, texts: readonly string[], most = MOST_LISTED): string[][] =>
  [
    ...texts.slice(0, most),
    ...(texts.length > most ? [`... and ${figure(texts.length - most)} more; --json lists all`] : []),
  ].map((text, i) => [i === 0 ? head : "", text]);

/** A line for each run of parking places of one kind, in the order in which robots take them. */
function parkingLines({ parking }: FloorReport): string[] {
  const starts = parking.flatMap(({ kind }, i) => (kind === parking[i - 1]?.kind ? [] : i));
  return starts.map((start, i) => {
    const run = parking.slice(start, starts[i + 1]);
    const { kind, stationsLeft } = run[run.length - 1];
    const who =
      run.length === 1
        ? `robot ${figure(start + 1)}`
        : `robots ${figure(start + 1)} to ${figure(start + run.length)}`;
    const names = few(
      run.map(({ name }) => name),
      4,
    );
    return `${who}${run.length > 1 ? ", each" : ""} ${WHERE[kind]}: ${names}; that leaves ${counted(stationsLeft, "station")}`;
  });
}

export function bottleneckText(it: FloorReport["bottlenecks"][number]): string {
  const { name, metres, share, busySteps, twoWay, wayRound } = it;
  const what =
    metres === undefined
      ? "one robot at a time"
      : `${figure(metres, 1)} m of ${twoWay ? "two-way" : "one-way"} track`;
  return `${name}: ${what}, ${wayRound ? "with a" : "with no"} way round; ${figure(100 * share)}% of trips use it, and the mean trip holds it for ${figure(busySteps, 1)} steps`;
}

export const holdsText = ({ robots, complete }: FloorReport): string =>
  robots === 0 ? "no robot with random jobs" : `${complete ? "" : "at least "}${counted(robots, "robot")}`;

/** @param floorRows The rows that name the floor. */
export function floorText(report: FloorReport, source: string, floorRows: readonly string[][]): string {
  const {
    kind,
    graph,
    floor,
    levels,
    fleets,
    clearance,
    clearanceFrom,
    stations,
    conflicts,
    groups,
    robots,
  } = report;
  const unserved = stations.filter(({ random }) => !random).map(({ name }) => name);
  const parts = [
    ...(levels.length > 1 ? [`on ${counted(levels.length, "level")}`] : []),
    ...(fleets.length > 1 ? [`for the fleets ${few(fleets)}`] : []),
  ];
  const facts = [
    [
      "read",
      [`${counted(graph.nodes, "node")} and ${counted(graph.edges, "directed edge")}`, ...parts].join(", "),
    ],
    ...floorRows,
    ["places", `${figure(floor.places)}, with ${counted(floor.moves, "move")} between them`],
    [
      "clearance",
      report.bodies ??
        `${+clearance.toFixed(3)} m between robots' centres${clearanceFrom === "default" ? BY_DEFAULT : ""}`,
    ],
    [
      "stations",
      `${counted(stations.length - unserved.length, "named place")} for random jobs${unserved.length > 0 ? `; there is no way both to and from ${few(unserved)}` : ""}`,
    ],
  ];
  const room = [
    [
      "holds",
      holdsText(report) +
        (robots > 1 && report.noParking.every(({ kind }) => kind !== "home")
          ? ", each with a parking place where it cuts nobody off"
          : ""),
    ],
    ...rows("parking", parkingLines(report), Infinity),
    ...rows(
      "no parking",
      report.noParking.map(({ name, why }) => `${name}: ${why}`),
    ),
    ["why no more", report.why],
  ];
  const tight = [
    ...rows(
      "bottlenecks",
      report.bottlenecks.map((it, i) => `${i + 1}. ${bottleneckText(it)}`),
    ),
    ...(groups.length > 0 ? [["one robot in", few(groups)]] : []),
    ...rows(
      "conflicts",
      conflicts.map(({ between }) => `${between[0]} is within the clearance of ${between[1]}`),
    ),
  ];
  const [first, ...rest] = [facts, room, tight]
    .filter(({ length }) => length > 0)
    .map((it) => indent(table(it, { widths: WIDTHS })));
  return [`${visible(source)}: ${kind}, as built\n${first}`, ...rest, ...notesTable(report.notes)].join(
    "\n\n",
  );
}
