import { runAccountant } from "../../fleet/accounting/run-accountant.js";
import { loadMechanism } from "../../models/mechanism-by-name.js";
import { auditFile } from "../audit/audit.js";
import { connectionOf, type BrokerFlags } from "../shared/broker-options.js";
import type { Exit } from "../shared/exit.js";
import { interruptible } from "../shared/signals.js";

interface AccountantFlags extends BrokerFlags {
  readonly ledger: string;
  readonly mechanism: string;
  readonly json?: boolean;
}

export async function keepLedger(flags: AccountantFlags): Promise<Exit> {
  const { name } = await loadMechanism(flags.mechanism);
  await interruptible(({ signal }) =>
    runAccountant({ ...flags, mechanism: name }, connectionOf(flags, signal)),
  );
  return auditFile(flags);
}
