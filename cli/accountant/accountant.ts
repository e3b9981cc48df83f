import { runAccountant } from "../../models/live/run-accountant.js";
import type { Exit } from "../exit.js";
import { loadMechanism } from "../mechanism.js";
import { auditFile } from "./audit.js";
import { connectionOf } from "./connection.js";
import type { BrokerFlags } from "./options.js";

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
