import { runAccountant } from "../../fleet/accounting/run-accountant.js";
import { loadMechanism } from "../../models/mechanism-by-name.js";
import { auditFile, loadOwnRules, type AuditFlags } from "../audit/audit.js";
import { connectionOf, type BrokerFlags } from "../shared/broker-options.js";
import type { Exit } from "../shared/exit.js";
import { interruptible } from "../shared/signals.js";

interface AccountantFlags extends BrokerFlags, AuditFlags {
  readonly mechanism: string;
}

export async function keepLedger(flags: AccountantFlags): Promise<Exit> {
  const { name } = await loadMechanism(flags.mechanism);
  // The rule files are loaded only to report a wrong path now, and not at the audit that ends the shift.
  await loadOwnRules(flags);
  await interruptible(({ signal }) =>
    runAccountant({ ...flags, mechanism: name }, connectionOf(flags, signal)),
  );
  return auditFile(flags);
}
