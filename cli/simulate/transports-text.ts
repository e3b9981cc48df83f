import type {
  TimeShares,
  TransportFigures,
  TransportSummary,
} from "../../models/as-built/control/transport-summary.js";
import { figure } from "../../models/io/figure.js";
import { shortTable } from "../shared/summary-text.js";
import { indent, table } from "../shared/table.js";

const SHARES = ["loaded", "empty", "waiting", "idle"] as const;

const percent = (share: number): string => `${figure(100 * share)}%`;
const shareCells = (shares: TimeShares): string[] => SHARES.map((key) => percent(shares[key]));

function ownerCells(it: TransportFigures): string[] {
  const rates = [it.requestedPerHour, it.donePerHour].map((rate) => figure(rate, 1));
  return [
    ...rates,
    ...[it.backlog, it.meanLeadSeconds, it.p95LeadSeconds].map((count) => figure(count)),
    percent(it.utilisation),
  ];
}

export function transportsText(summary: TransportSummary): string[] {
  const { done, requested, donePerHour, requestedPerHour, backlog, underWay, meanLeadSeconds, owners } =
    summary;
  const lead = `${figure(meanLeadSeconds)} s on average, and at most ${figure(summary.p95LeadSeconds)} s for 95%`;
  const rows = [
    [
      "transports",
      `${figure(donePerHour, 1)} an hour of ${figure(requestedPerHour, 1)} requested (${figure(done)} of ${figure(requested)} in ${figure(summary.seconds)} s)`,
    ],
    ["backlog", `${figure(backlog)} waiting at the end, and ${figure(underWay)} under way`],
    ...(done > 0 ? [["lead time", lead]] : []),
    ["vehicles", SHARES.map((key) => `${percent(summary[key])} ${key}`).join(", ")],
  ];
  const head = ["owner", "requested/h", "done/h", "backlog", "mean lead, s", "95%, s", "busy"];
  return [
    indent(table(rows)),
    ...(owners ? [shortTable(head, owners, (it) => [it.owner, ...ownerCells(it)], [1, 2, 3, 4, 5, 6])] : []),
    shortTable(
      ["vehicle", ...SHARES],
      summary.vehicles,
      (it) => [it.name ?? it.id, ...shareCells(it)],
      [1, 2, 3, 4],
    ),
  ];
}
