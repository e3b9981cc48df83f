import { auditLedger, type Audit } from "../../fleet/accounting/audit.js";
import { counted, figure } from "../../models/io/figure.js";
import { Exit } from "../shared/exit.js";
import { loadMechanism } from "../../models/mechanism-by-name.js";
import { visible } from "../shared/table.js";
import { warn } from "../../models/io/warn.js";

interface AuditFlags {
  readonly ledger: string;
  readonly mechanism?: string;
  readonly json?: boolean;
}

export function auditText({ ok, auctions, steps, paid, rebated, held, problems }: Audit): string {
  const scope = `${counted(auctions, "auction")} recomputed in ${counted(steps, "step")}`;
  if (ok) return `clean: ${scope}; ${figure(paid)} paid = ${figure(rebated)} rebated + ${figure(held)} held`;
  return `failed: ${scope}${problems.map(({ line, message }) => `\n  line ${line}: ${visible(message)}`).join("")}`;
}

export async function auditFile({ ledger: path, ...flags }: AuditFlags): Promise<Exit> {
  const mechanism = flags.mechanism === undefined ? undefined : await loadMechanism(flags.mechanism);
  const audit = auditLedger(path, { mechanism });
  if (audit.torn)
    warn(`${path}: the last line is cut short and is left out, as the accountant would leave it`);
  if (audit.unclosed > 0)
    warn(`${path}: the totals end at step ${audit.steps}; entries of later steps: ${audit.unclosed}`);
  console.log(flags.json ? JSON.stringify(audit) : auditText(audit));
  return audit.ok ? Exit.held : Exit.failed;
}
