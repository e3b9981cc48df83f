import { host, type Connection } from "../mqtt/host.js";
import { Journal } from "../storage/journal-file.js";
import { Accountant } from "./accountant.js";
import { ledgerHeader } from "./ledger-file.js";

export interface AccountantOptions {
  /** A file, which is continued if it exists. */
  readonly ledger: string;
  /** The mechanism's name, for the audit. */
  readonly mechanism: string;
}

/** Keeps the ledger until the connection's signal ends it. */
export async function runAccountant(
  { ledger, mechanism }: AccountantOptions,
  connection: Connection,
): Promise<void> {
  await host("accountant", connection, (port, own) => {
    const accountant = new Accountant(mechanism, port, (lines) => journal.append(lines), Date.now);
    const journal: Journal = own(
      new Journal(ledger, ledgerHeader(mechanism), (line) => accountant.replay(line)),
    );
    return accountant;
  });
}
