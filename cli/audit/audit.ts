import {
  auditLedger,
  type Audit,
  type AuditOptions,
  type RuleSpan,
  type TrafficSpan,
} from "../../fleet/accounting/audit.js";
import { loadMechanism, loadRule } from "../../models/mechanism-by-name.js";
import type { RightOfWayRule } from "../../kernel/index.js";
import { counted, figure } from "../../models/io/figure.js";
import { warn } from "../../models/io/warn.js";
import { Exit } from "../shared/exit.js";
import { indent, visible } from "../shared/table.js";

export interface AuditFlags {
  readonly ledger: string;
  readonly mechanism?: string;
  /** Files of the user's own rules. */
  readonly traffic?: readonly string[];
  readonly json?: boolean;
}

const MOST_SPANS = 20;

export function auditText({ ok, auctions, steps, paid, rebated, held, problems }: Audit): string {
  const scope = `${counted(auctions, "auction")} recomputed in ${counted(steps, "step")}`;
  if (ok) return `clean: ${scope}; ${figure(paid)} paid = ${figure(rebated)} rebated + ${figure(held)} held`;
  return `failed: ${scope}${problems.map(({ line, message }) => `\n  line ${line}: ${visible(message)}`).join("")}`;
}

function stepsText({ from, to }: RuleSpan | TrafficSpan): string {
  if (to === null) return `from step ${figure(from)}`;
  return from === to ? `step ${figure(from)}` : `steps ${figure(from)} to ${figure(to)}`;
}

function trafficText({ rule, price }: TrafficSpan): string {
  if (rule === null) return "auctions of single offers";
  return rule === "auction" ? rule : `${visible(rule)}, at a price of ${figure(price)} a step`;
}

/** Which rules held for which steps. */
function rulesText({ rules, traffic }: Audit): string {
  const money = { 1: "is shared at the next step", 2: "stays with the site" };
  const more = traffic.length - MOST_SPANS;
  const lines = [
    ...rules.map((span) => `${stepsText(span)}: held money ${money[span.version]} (version ${span.version})`),
    ...traffic.slice(0, MOST_SPANS).map((span) => `${stepsText(span)}: right of way by ${trafficText(span)}`),
    ...(more > 0 ? [`... and ${figure(more)} more; --json lists all`] : []),
  ];
  return indent(lines.join("\n"));
}

export const loadOwnRules = ({ traffic = [] }: AuditFlags): Promise<RightOfWayRule[]> =>
  Promise.all(traffic.map(loadRule));

/** Audits the ledger that the flags name, and warns of what its totals leave out. */
export async function auditWith(flags: AuditFlags, options?: AuditOptions): Promise<Audit> {
  const { ledger: path } = flags;
  const mechanism = flags.mechanism === undefined ? undefined : await loadMechanism(flags.mechanism);
  const audit = auditLedger(path, { ...options, mechanism, ownRules: await loadOwnRules(flags) });
  if (audit.torn)
    warn(`${path}: the last line is cut short and is left out, as the accountant would leave it`);
  if (audit.unclosed > 0)
    warn(`${path}: the totals end at step ${audit.steps}; entries of later steps: ${audit.unclosed}`);
  return audit;
}

export async function auditFile(flags: AuditFlags): Promise<Exit> {
  const audit = await auditWith(flags);
  console.log(flags.json ? JSON.stringify(audit) : `${auditText(audit)}\n${rulesText(audit)}`);
  return audit.ok ? Exit.held : Exit.failed;
}
