import { Tally, type BuiltSummary } from "../../../models/as-built/simulation/summary.js";
import { sum } from "../../../models/math/statistics.js";
import type { Deployment } from "./deployment.js";
import { accountOf } from "./jobs.js";
import type { Saved } from "./saved.js";

export interface ManagerSummary extends BuiltSummary {
  readonly dropped: number;
  readonly open: number;
}

/** What a manager has done since its journal was begun. What the accountant has not yet booked counts as held. */
export function summaryOf(
  { site, traffic, vehicles: listed }: Pick<Deployment, "site" | "traffic" | "vehicles">,
  { tally, totals: { dropped, lifted }, vehicles, keeper }: Saved,
): ManagerSummary {
  const names = new Map(listed.map(({ id, name }) => [id, name]));
  const accounts = vehicles.map((vehicle) => accountOf(vehicle, names.get(vehicle.id)));
  const held = sum(accounts.map(({ paid, rebate }) => paid - rebate));
  const ending = { traffic, time: keeper.now, held, breakdowns: 0, lifted };
  const open = sum(vehicles.map(({ jobs }) => jobs.length));
  return { ...new Tally(site.floor, tally).summary(accounts, ending), dropped, open };
}
