// The rows of the experiment on sites as built, by site and by fleet.
import type { FloorKind } from "../../../models/as-built/floor/floor.js";
import type { Runs } from "../../../models/experiments/runs.js";
import type { Estimate } from "../../../models/math/statistics.js";
import { visible } from "../../shared/table.js";
import { fixed, withMargin } from "./section.js";

export interface SiteRuns {
  readonly name: string;
  readonly id: string;
  readonly runs: Runs;
}

/** Groups the rows by site. A file that was edited between two commands counts as two sites. */
export function sitesOf(all: Runs): SiteRuns[] {
  const firsts = [...new Map(all.rows.map((row) => [`${row.site} ${row.floorId}`, row])).values()];
  return firsts.map(({ site = "", floorId }, i) => {
    const isShared = firsts.some((other) => other.site === site && other.floorId !== floorId);
    const stem =
      site
        .toLowerCase()
        .match(/[a-z0-9]+/)?.[0]
        .slice(0, 30) ?? "site";
    const name = visible(isShared ? `${site} (${floorId})` : site).replaceAll("`", "'");
    return { name, id: `${i + 1}-${stem}`, runs: all.where({ site, floorId }) };
  });
}

/** A site's name holds the flags that it was read with. */
export const floorKindOf = (site: string): FloorKind =>
  / --(own-nodes|vehicles)\b/.test(site) ? "manager" : "simulator";

/** Which floor the figures are for. */
export function floorsText(sites: readonly string[]): string {
  const managed = sites.filter((site) => floorKindOf(site) === "manager");
  if (managed.length === sites.length) return "The runs are on the manager's floor.";
  const but = managed.length > 0 ? ", but for the sites with `--own-nodes` or `--vehicles`" : "";
  return `The runs are on the simulator's floor, whose long edges are cut into places${but}. The manager's has the file's nodes alone, and may do far less.`;
}

export interface FleetRuns extends SiteRuns {
  readonly robots: number;
}

export const fleetsOf = (sites: readonly SiteRuns[]): FleetRuns[] =>
  sites.flatMap((site) =>
    site.runs.fleets.map((robots) => ({ ...site, robots, runs: site.runs.where({ robots }) })),
  );

/** How many robots each owner has, such as `5 + 1`. */
export function sharesOf(owners: string, robots: number): string {
  const turns = owners.split(",");
  const dealt = Array.from({ length: robots }, (_, i) => turns[i % turns.length]);
  return [...new Set(turns)].map((owner) => dealt.filter((it) => it === owner).length).join(" + ");
}

/** Writes an excess, such as 0.5, as a ratio, such as 1.5. */
export const times = ({ value, margin }: Estimate): string =>
  withMargin(1 + value, margin, (it) => fixed(it, 2));
