// The result of `size`, and the sentences and tables that its text and its page share.
import { describeFloor } from "../../models/as-built/floor/floor.js";
import type { Flow } from "../../models/as-built/robots/flow.js";
import { counted, figure } from "../../models/io/figure.js";
import type { Difference } from "../../models/sizing/comparisons.js";
import type { BusyStretch } from "../../models/sizing/estimates.js";
import {
  LEAST_RESERVE,
  MOST_LOAD,
  type Figures,
  type FleetFigures,
} from "../../models/sizing/fleet-figures.js";
import { RUSH } from "../../models/sizing/run.js";
import type { LayoutSizing } from "../../models/sizing/sizing.js";
import { fixed, list, percent, type Table } from "../experiment/sections/section.js";
import type { LoadedFloor } from "../shared/floor-input.js";

export type DemandSite = LoadedFloor & { readonly demand: readonly Flow[] };

export interface SizingReport {
  /** The demand's file. */
  readonly demand: string;
  readonly demandPerHour: number;
  /** The length of a run, of which the warm-up is a part. */
  readonly seconds: number;
  readonly warmUpSeconds: number;
  readonly seeds: readonly number[];
  readonly layouts: readonly LayoutSizing[];
  readonly sites: readonly DemandSite[];
}

export const sizingJson = ({ layouts, sites, ...settings }: SizingReport): object => ({
  format: "sparcas-sizing",
  version: 1,
  ...settings,
  layouts: layouts.map((it, i) => ({
    ...it,
    floorText: describeFloor(sites[i].floor),
    stretches: it.stretches.map((stretch) => ({ ...stretch, edges: undefined })),
  })),
});

const share = (value: number | null): string => percent(value ?? NaN, 0);
export const rate = (perHour: number | null): string => figure(perHour, 1).replace(/\.0$/, "");
const time = (seconds: number): string =>
  seconds >= 3600
    ? `${+(seconds / 3600).toFixed(2)} h`
    : seconds >= 60
      ? `${+(seconds / 60).toFixed(1)} min`
      : `${+seconds.toFixed(1)} s`;

function signed({ value, margin }: Difference, decimals: number, scale = 1): string {
  if (value === null) return "-";
  const text = fixed(scale * value, decimals);
  return `${value > 0 && /[1-9]/.test(text) ? "+" : ""}${text}${margin === null ? "" : ` ± ${fixed(scale * margin, decimals)}`}`;
}

/** The fleet of the answer, or else the one that got most done. */
const chosenFleet = ({ fleets, limit }: LayoutSizing): FleetFigures =>
  fleets.find((it) =>
    limit ? it.vehicles === limit.vehicles && it.donePerHour === limit.donePerHour : it.keepsUp,
  ) as FleetFigures;

export function answerText(sizing: LayoutSizing): string {
  const { vehicles, traffic, rules } = sizing;
  const { demandPerHour, owners = [] } = chosenFleet(sizing);
  const demand = `${rate(demandPerHour)} transports an hour`;
  if (vehicles === null) return `no fleet that was tried keeps up with ${demand}`;
  const split = owners.length > 1 ? ` (${list(owners.map((it) => `${it.vehicles} of ${it.owner}`))})` : "";
  return `${counted(vehicles, "vehicle")}${split} ${vehicles === 1 ? "keeps" : "keep"} up with ${demand}${rules.length > 1 ? `, under ${traffic}` : ""}`;
}

export function stretchText({ name, metres, twoWay, wayRound, passesPerHour, busy }: BusyStretch): string {
  const what =
    metres === undefined
      ? "one vehicle at a time"
      : `${figure(metres, 1)} m of ${twoWay ? "two-way" : "one-way"} track`;
  return `${name}, ${what} with ${wayRound ? "a" : "no"} way round: ${figure(passesPerHour)} passes an hour, one at a time, need ${share(busy)} of its time`;
}

function limitRows(sizing: LayoutSizing): [string, string][] {
  const { limit, stretches, fleets } = sizing;
  const { waiting, why, meanLeadSeconds, p95LeadSeconds, load } = chosenFleet(sizing);
  const busiest = stretchText(stretches[0]);
  if (!limit)
    return [
      [
        "service",
        `a transport takes ${figure(meanLeadSeconds)} s from request to drop, and 95% take at most ${figure(p95LeadSeconds)} s; the demand takes ${share(load)} of the vehicles' time`,
      ],
      ["busiest stretch", busiest],
    ];
  const done = `${rate(limit.donePerHour)} an hour with ${counted(limit.vehicles, "vehicle")}, waiting ${share(waiting)} of the time`;
  const largest = fleets[fleets.length - 1].vehicles;
  const more =
    limit.isTraffic && largest > limit.vehicles
      ? `up to ${largest} vehicles got no more done`
      : (limit.noMore ?? "none was tried, and one may keep up");
  return [
    ["most done", limit.donePerHour === null ? "nothing, as no run finished" : `${done}; ${why}`],
    [limit.isTraffic ? "limited by" : "busiest stretch", busiest],
    ["larger fleets", more],
  ];
}

/** What a layout buys, against the first. */
function changeText(sizing: LayoutSizing, base: LayoutSizing): string {
  const [now, before] = [sizing.vehicles, base.vehicles];
  const fleet =
    now === null || before === null
      ? `${now === before ? "neither has" : `only ${(now === null ? base : sizing).layout} has`} a fleet that keeps up`
      : now === before
        ? "the same fleet"
        : `${counted(Math.abs(now - before), "vehicle")} ${now < before ? "fewer" : "more"}`;
  const { vehicles, traffic } = chosenFleet(now === null ? base : sizing);
  const change = sizing.changes?.filter((it) => it.traffic === traffic && it.vehicles <= vehicles).at(-1);
  if (!change) return `${base.layout}: ${fleet}`;
  return `${base.layout}: ${fleet}; with ${counted(change.vehicles, "vehicle")}, ${signed(change.donePerHour, 1)} transports an hour and ${signed(change.meanLeadSeconds, 0)} s of lead time`;
}

/** With fewer requests in all runs of a fleet, their chance mix of long and short transports can change the answer. */
const FEW_REQUESTS = 400;

/** The facts beside a layout's answer, each with its label. */
export function factsOf(report: SizingReport, index: number): [string, string][] {
  const { layouts, sites, demandPerHour, seconds, warmUpSeconds, seeds } = report;
  const requests = (seeds.length * demandPerHour * (seconds - warmUpSeconds)) / 3600;
  const sizing = layouts[index];
  const { bound, rules, fleets, vehicles } = sizing;
  const fewer = fleets.find((it) => it.traffic === sizing.traffic && it.vehicles + 1 === vehicles);
  const isUntriedBelow = vehicles !== null && vehicles > bound.vehicles && !fewer;
  const failed = fleets.find(({ failedRuns }) => failedRuns > 0);
  const crowded = fleets.find(
    (it) => it.traffic === sizing.traffic && it.vehicles > (vehicles ?? 0) && !it.keepsUp,
  );
  const rows: ([string, string] | false | undefined)[] = [
    requests < FEW_REQUESTS && [
      "rough",
      `this rests on about ${figure(requests)} requests; give a longer --duration or more --seeds`,
    ],
    index > 0 && ["against", changeText(sizing, layouts[0])],
    fewer && ["one fewer", `${fewer.why}`],
    isUntriedBelow && ["one fewer", "was not tried, and may be enough"],
    [
      "textbook bound",
      `${counted(bound.vehicles, "vehicle")} if none ever waited, for the work of ${figure(bound.work, 2)}: ${figure(bound.driving, 2)} driving loaded, ${figure(bound.handling, 2)} picking and dropping, and ${figure(bound.empty, 2)} for the least empty travel that balances the stations`,
    ],
    rules.length > 1 && ["by rule", rules.map((it) => `${it.traffic} ${it.vehicles ?? "none"}`).join(", ")],
    ...limitRows(sizing),
    crowded && ["more is worse", `${crowded.vehicles} vehicles do not keep up, as ${crowded.why}`],
    failed && [
      "failed runs",
      `with ${counted(failed.vehicles, "vehicle")} under ${failed.traffic}, ${failed.why}`,
    ],
    ["floor", describeFloor(sites[index].floor)],
  ];
  return rows.filter((row) => !!row);
}

const FIGURES = ["done/h", "backlog", "mean lead, s", "95%, s", "load"];
const figureCells = (it: Figures): string[] => [
  figure(it.donePerHour, 1),
  figure(it.backlog),
  figure(it.meanLeadSeconds),
  figure(it.p95LeadSeconds),
  share(it.load),
];

export function tablesOf({ layouts }: SizingReport, index: number): Table[] {
  const sizing = layouts[index];
  const { fleets, rules, changes = [], gains = [] } = sizing;
  const ruled = (rule: string): string[] => (rules.length > 1 ? [rule] : []);
  const rushed = (cell: string): string[] =>
    fleets.some((it) => it.rushPerHour !== undefined) ? [cell] : [];
  const { vehicles, owners = [], requestedPerHour } = chosenFleet(sizing);
  const tables = [
    {
      caption: `The fleets that were tried${requestedPerHour === null ? "" : `, for which the seeds drew ${rate(requestedPerHour)} requests an hour`}:`,
      head: [
        "vehicles",
        ...ruled("rule"),
        "keeps up",
        ...FIGURES,
        ...rushed("rush/h"),
        "loaded",
        "empty",
        "waiting",
        "idle",
      ],
      body: fleets.map((it) => [
        figure(it.vehicles),
        ...ruled(it.traffic),
        it.keepsUp ? "yes" : it.failedRuns > 0 ? `no, ${it.failedRuns} failed` : "no",
        ...figureCells(it),
        ...rushed(figure(it.rushPerHour ?? null, 1)),
        ...[it.loaded, it.empty, it.waiting, it.idle].map(share),
      ]),
    },
    {
      caption: `Each owner, in the fleet of ${vehicles}:`,
      head: ["owner", "vehicles", "demand/h", ...FIGURES],
      body: (owners.length > 1 ? owners : []).map((it) => [
        it.owner,
        figure(it.vehicles),
        figure(it.demandPerHour, 1),
        ...figureCells(it),
      ]),
    },
    {
      caption: `What changes against ${layouts[0].layout}, for the same requests:`,
      head: ["vehicles", ...ruled("rule"), "done/h", "mean lead, s", "waiting, % points"],
      body: changes.map((it) => [
        figure(it.vehicles),
        ...ruled(it.traffic),
        signed(it.donePerHour, 1),
        signed(it.meanLeadSeconds, 0),
        signed(it.waiting, 1, 100),
      ]),
    },
    {
      caption: `What each owner gains on a transport over first-come, in the fleet of ${gains.at(0)?.vehicles}. Its cost is weighted delay, plus what it paid, less what it got:`,
      head: ["owner", "rule", "cost saved", "lead time saved, s"],
      body: gains.map((it) => [it.owner, it.traffic, signed(it.cost, 0), signed(it.meanLeadSeconds, 1)]),
    },
  ];
  return tables.filter(({ body }) => body.length > 0);
}

export const methodText = ({ seconds, warmUpSeconds, seeds }: SizingReport): string =>
  `Each figure is the mean of ${counted(seeds.length, "run")} of ${time(seconds)}${warmUpSeconds > 0 ? `, without the first ${time(warmUpSeconds)}` : ""}, and ± is its 95% confidence interval. The load is the share of the vehicles' time that the whole demand takes. A fleet keeps up if that is at most ${share(MOST_LOAD)}, for each owner too. One that waits much in traffic is also run in a rush, with ${RUSH} times the requests, and must then do ${share(LEAST_RESERVE)} more than the demand.`;
