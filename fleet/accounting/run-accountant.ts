import { within } from "../../models/io/input-error.js";
import { Accountant } from "./accountant.js";
import { Journal } from "../storage/disk.js";
import { host, type Connection } from "../mqtt/host.js";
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
  let journal: Journal | undefined;
  try {
    await host("accountant", connection, (port) => {
      const accountant = new Accountant(mechanism, port, (lines) => journal?.append(lines));
      journal = new Journal(ledger, ledgerHeader(mechanism), (line, number) =>
        within(`${ledger}, line ${number}`, () => accountant.replay(line)),
      );
      return accountant;
    });
  } finally {
    journal?.close();
  }
}
