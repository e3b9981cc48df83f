// What only the live page has: the alarms, the open jobs and each owner's balance.
import type { JobOverview, SiteOverview } from "../../../../fleet/vda5050/as-built/overview-format.js";
import { counted, figure } from "../../../../models/io/figure.js";
import { clipped, visible } from "../../../../models/io/warn.js";
import type { BuiltReplay } from "../../built/replay.js";
import { capital, shortName, signed } from "../../words.js";
import { byId, element, list, note, replaceIfChanged, table } from "../dom.js";

const MOST_ALARMS = 100;

const ownerName = (owner?: string): string => (owner === undefined ? "no owner" : shortName(owner));

const body = (rows: readonly (readonly string[])[]): HTMLElement[] => [
  element(
    "tbody",
    {},
    ...rows.map((row) => element("tr", {}, ...row.map((text) => element("td", {}, text)))),
  ),
];

function showSection(id: string, title: string, ...content: HTMLElement[]): void {
  byId(id).hidden = false;
  replaceIfChanged(byId(id), element("h2", {}, title), ...content);
}

function jobRow({ id, owner, vehicle, via, to, weight, begun }: JobOverview, replay: BuiltReplay): string[] {
  const way = [via ?? [], to].flat().map((cell) => replay.places.place(cell));
  const robot = vehicle === undefined ? "none yet" : shortName(replay.nameOf(replay.indexOf(vehicle)));
  return [
    `${ownerName(owner)}${id === undefined ? "" : ` ${id}`}`,
    `${robot}${vehicle !== undefined && begun === undefined ? ", queued" : ""}`,
    way.join(" → "),
    figure(weight),
  ];
}

export function showSite({ step, alarms, jobs, open, owners }: SiteOverview, replay: BuiltReplay): void {
  byId("source").textContent = [replay.facts.layout ?? [], `step ${figure(step)}`].flat().join(", ");
  const alarmList = list(alarms, (text) => capital(visible(clipped(text, 600))), MOST_ALARMS);
  showSection("alarms", alarms.length > 0 ? counted(alarms.length, "alarm") : "No alarm", alarmList);
  byId("alarms").classList.toggle("raised", alarms.length > 0);

  const jobTable = table(
    "jobs",
    ["job", "robot", "to", "weight"],
    body(jobs.map((job) => jobRow(job, replay))),
  );
  const more = open > jobs.length ? [note(`and ${figure(open - jobs.length)} more`)] : [];
  showSection("jobs", counted(open, "open job"), ...(open > 0 ? [jobTable, ...more] : []));

  const balances = owners.map(({ owner, done, paid, got }) => [
    ownerName(owner),
    ...[done, paid, got, got - paid].map(signed),
  ]);
  showSection(
    "owners",
    "Owners",
    table("owners", ["owner", "jobs done", "paid", "got", "balance"], body(balances)),
  );
}
