// What `baselines` and `arrivals` have in common: the mechanisms against the planners, on the same trips.
import { METHODS, type Method } from "../../../models/experiments/design.js";
import { paperWayMs } from "../../../models/experiments/row.js";
import type { Measure, Runs } from "../../../models/experiments/runs.js";
import { excess } from "../../../models/math/statistics.js";
import type { Line, Plot } from "./plot.js";
import {
  byFleet,
  column,
  fixed,
  fleetList,
  line,
  list,
  meanTime,
  NAMES,
  NO_ROWS,
  overDone,
  signed,
  square,
} from "./section.js";
import type { Answer, Column, Table } from "./section.js";

export const PLANNED = ["m-star", "inflated-m-star", "prioritized"] as const;
const ORDER: readonly Method[] = METHODS.filter((method) => method !== "first-come");
/** The paper says "very close" and "not much difference" with no figure. This is our reading. */
const CLOSE = 0.05;

export const delay: Measure = ({ meanTravel = NaN, meanShortest = NaN }) => meanTravel - meanShortest;

const present = (runs: Runs): Method[] => ORDER.filter((method) => runs.where({ method }).count > 0);

export const byMethod = (runs: Runs, cell: (own: Runs) => string): Column[] =>
  present(runs).map((method) => column(NAMES[method], method, cell));

/** A plot for each width, with a line for each method in a colour that it keeps throughout. */
export const plotsByMethod = (
  runs: Runs,
  plot: Omit<Plot, "lines">,
  draw: (name: string, own: Runs) => Line,
  more: (here: Runs) => Line[] = () => [],
): Plot[] =>
  runs.widths.map((width) => {
    const here = runs.where({ width });
    const lines = present(here).map((method) => ({
      ...draw(NAMES[method], here.where({ method })),
      colour: ORDER.indexOf(method),
    }));
    const [name, title] = [`${plot.name}-${width}`, `${plot.title}, ${square(width)}`];
    return { ...plot, name, title, logX: true, lines: [...lines, ...more(here)] };
  });

export function timePlots(name: string, runs: Runs): Plot[] {
  const options = { countFailed: true, scatter: true };
  return plotsByMethod(
    runs,
    {
      name,
      title: "Planning time",
      y: "milliseconds; a capped run counts with the time that it had used",
      logY: true,
    },
    (label, own) => line(label, own, "wallMs", options),
    (here) => [
      {
        ...line("paper, its own count", here.where({ method: "paper" }), paperWayMs, options),
        colour: 0,
        dashed: true,
      },
    ],
  );
}

export const timeTable = (runs: Runs): Table =>
  byFleet("Planning time in milliseconds: first by the paper's count, and then by the wall clock.", runs, [
    ["`paper`, its count", (point) => meanTime(point.where({ method: "paper" }), paperWayMs)],
    ...byMethod(runs, (own) => meanTime(own, "wallMs")),
  ]);

export const tripTable = (runs: Runs): Table =>
  byFleet(
    "Mean trip in steps, dock wait included, and how much longer that is than the same trips on empty roads.",
    runs,
    byMethod(runs, (own) =>
      overDone(own, (done) => {
        const trip = done.mean("meanTravel");
        return `${fixed(trip, 1)} (${signed(trip / done.mean("meanShortest") - 1)})`;
      }),
    ),
  );

/** Each width and fleet with its rows. */
const pointsOf = (runs: Runs): { label: string; point: Runs }[] =>
  runs.widths.flatMap((width) =>
    runs.where({ width }).fleets.map((robots) => ({
      label: `${fleetList([robots])}${runs.widths.length > 1 ? ` on ${square(width)}` : ""}`,
      point: runs.where({ width, robots }),
    })),
  );

/** At how many points `paper` got every robot home, with less computing time than each planner took. */
export function race(runs: Runs, measure: Measure): { won: number; of: number } {
  const points = pointsOf(runs)
    .map(({ point }) => point)
    .filter((point) => (["paper", ...PLANNED] as const).every((method) => point.where({ method }).count > 0));
  const wins = points.filter((point) => {
    const own = point.where({ method: "paper" });
    return (
      own.allDone && PLANNED.every((method) => own.mean(measure) < point.where({ method }).mean("wallMs"))
    );
  });
  return { won: wins.length, of: points.length };
}

/** By how much at worst the mechanisms exceed a planner, over the trips that both finished. */
export function closeness(runs: Runs, method: Method, measure: Measure): Answer {
  const worst = (["paper", "sparcas"] as const).flatMap((mechanism) => {
    const gaps = pointsOf(runs).flatMap(({ label, point }) => {
      const pairs = point.where({ method: mechanism }).paired(point.where({ method }), measure);
      const runCount = `${pairs.length} of ${point.where({ method: mechanism }).count} runs`;
      return pairs.length === 0 ? [] : [{ mechanism, label, runCount, gap: excess(pairs).value }];
    });
    return gaps.sort((a, b) => b.gap - a.gap).slice(0, 1);
  });
  if (worst.length < 2) return NO_ROWS;
  const gaps = worst.map(
    (it) => `${signed(it.gap)} under ${NAMES[it.mechanism]} (${it.label}, ${it.runCount})`,
  );
  const unsolved = pointsOf(runs).filter(
    ({ point }) => point.where({ method }).count > 0 && point.where({ method }).done.count === 0,
  );
  const leftOut =
    unsolved.length > 0
      ? ` ${NAMES[method]} finished no run with ${list(unsolved.map(({ label }) => label))}.`
      : "";
  const ours = `Against ${NAMES[method]}, on the runs that both finished, it is at worst ${gaps.join(" and ")}.${leftOut} The verdict is on \`paper\`, and we call up to ${100 * CLOSE}% close.`;
  if (worst[0].gap <= CLOSE) return { ours, verdict: "agrees" };
  const why =
    "A planner chooses routes and waits with all the trips in view. The mechanism fixes each route blindly, and decides one ring and one step at a time.";
  return { ours, verdict: "disagrees", why };
}
