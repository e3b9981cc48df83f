import { runAccountant } from "../../fleet/accounting/run-accountant.js";
import type { Exit } from "../shared/exit.js";
import { loadMechanism } from "../../models/mechanism-by-name.js";
import { auditFile } from "../audit/audit.js";
import { connectionOf } from "../live/connection.js";
import type { BrokerFlags } from "../shared/broker-options.js";

export interface AccountantFlags extends BrokerFlags {
  readonly ledger: string;
  readonly mechanism: string;
  readonly json?: boolean;
}

export async function keepLedger(flags: AccountantFlags): Promise<Exit> {
  const { name } = await loadMechanism(flags.mechanism);
  await runAccountant({ ledger: flags.ledger, mechanism: name }, connectionOf(flags));
  return auditFile(flags.ledger, flags);
}
