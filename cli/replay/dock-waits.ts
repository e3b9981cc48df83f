// Why the robots in a dock of a paved run have not taken the road.
import type { DockRule } from "../../models/simulation/driving.js";
import type { RecordedTrip } from "./recording.js";
import { cellAt, type Moment, type Replay } from "./replay.js";
import { capital, named } from "./words.js";

const MOST_NAMED = 5;

const RULES: Readonly<Record<DockRule, string>> = {
  guard: "the lane guard lets a robot out only if its lane has two free places",
  metering: "metering holds it while the lanes ahead are crowded",
  patience: "the docks are closed until a robot that has stood for very long has moved",
};
/** Live robots decide for themselves, and do not report by which rule. */
const ANY_RULE = "the lane guard, metering or a closing of the docks held it";

function robotsText(trips: readonly RecordedTrip[]): string {
  const ids = trips.map(({ robot }) => robot);
  return capital(ids.length > MOST_NAMED ? `${ids.length} further robots` : named(ids));
}

function whyFrontStayed({ facts }: Replay, { t, trips }: Moment, cell: number): string {
  const [before, after] = [t - 1, t].map((step) => trips.find((it) => cellAt(it, step) === cell)?.robot);
  if (before !== undefined) return `robot ${before} was on the cell beside the dock`;
  if (after !== undefined) return `robot ${after} took the cell beside the dock`;
  const rule = facts.dockHolds[cell]?.findLast(([since]) => since <= t)?.[1];
  return rule ? RULES[rule] : ANY_RULE;
}

/** Sentences that cover every robot which is in the dock after the moment's step. */
export function whyDocked(replay: Replay, moment: Moment, cell: number): string[] {
  const { t } = moment;
  // A dock lets robots out in the order they came.
  const line = replay.trips
    .filter(({ from, start, first }) => from === cell && start <= t && t <= first)
    .sort((a, b) => a.first - b.first || a.start - b.start);
  const front = line.find(({ start }) => start < t);
  const behind = line.filter((it) => it !== front && it.start < t);
  const come = line.filter(({ start, first }) => start === t && first > t);
  const sentences: string[] = [];
  if (front && front.first > t)
    sentences.push(`Robot ${front.robot} stayed in, because ${whyFrontStayed(replay, moment, cell)}`);
  if (front && behind.length > 0)
    sentences.push(
      `${robotsText(behind)} queued behind robot ${front.robot}${front.first > t ? "" : ", which set out"}`,
    );
  if (come.length > 0) sentences.push(`${robotsText(come)} cannot set out before the next step`);
  return sentences;
}
