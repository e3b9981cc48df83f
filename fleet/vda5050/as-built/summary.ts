import { Tally, type BuiltSummary } from "../../../models/as-built/simulation/summary.js";
import { sum } from "../../../models/math/statistics.js";
import { Ledger, type Payer } from "../../../models/simulation/ledger.js";
import { chargesOf } from "../../accounting/entries.js";
import type { Deployment } from "./deployment.js";
import { accountOf } from "./jobs.js";
import type { Saved } from "./saved.js";

export interface ManagerSummary extends BuiltSummary {
  readonly dropped: number;
  readonly open: number;
}

/** By vehicle, what it will pay and get when the accountant books the entries that have no receipt. */
function stillToBook({ vehicles, books }: Saved): (id: number) => Payer {
  const ledger = new Ledger();
  const entries = books.unbooked.map(({ entry }) => entry);
  const payers = new Map(vehicles.map(({ id, agv }) => [id, { id, owner: agv.owner, paid: 0, rebate: 0 }]));
  const payerOf = (id: number): Payer => payers.get(id) as Payer;
  for (const { id, hasJoined } of vehicles) {
    const next = entries.find((entry) => entry.kind !== "offers" && entry.id === id);
    if (next ? next.kind === "leave" : hasJoined) ledger.join(payerOf(id));
  }
  for (const entry of entries) {
    if (entry.kind !== "offers") {
      ledger[entry.kind](payerOf(entry.id));
      continue;
    }
    const charges = chargesOf(entry);
    ledger.open();
    ledger.charge(
      charges.map(({ id }) => payerOf(id)),
      charges.map(({ pay }) => pay),
      charges.map(({ gets }) => gets),
    );
  }
  ledger.creditAll();
  return payerOf;
}

/** What a manager has done since its journal was begun. Its money is what the ledger has once all is booked. */
export function summaryOf(
  { site, traffic, rule, vehicles: listed }: Pick<Deployment, "site" | "traffic" | "rule" | "vehicles">,
  saved: Saved,
): ManagerSummary {
  const { tally, totals, vehicles, keeper } = saved;
  const { dropped, lifted } = totals;
  const names = new Map(listed.map(({ id, name }) => [id, name]));
  const unbooked = stillToBook(saved);
  const accounts = vehicles.map((vehicle) => ({
    ...accountOf(vehicle, names.get(vehicle.id)),
    rebate: vehicle.rebate + unbooked(vehicle.id).rebate,
  }));
  const held = sum(accounts.map(({ paid, rebate }) => paid - rebate));
  const ending = { traffic, rule: rule?.name, time: keeper.now, held, breakdowns: 0, lifted };
  const open = sum(vehicles.map(({ jobs }) => jobs.length));
  return { ...new Tally(site.floor, tally).summary(accounts, ending), dropped, open };
}
