import { once } from "node:events";
import { StatementWatcher } from "../../fleet/accounting/statement.js";
import { InputError } from "../../models/io/input-error.js";
import { few } from "../../models/math/lists.js";
import { auditText, auditWith, type AuditFlags } from "../audit/audit.js";
import { Exit } from "../shared/exit.js";
import { print } from "../shared/terminal.js";
import { statementCsv, statementJson, statementText } from "./formats.js";

interface StatementFlags extends AuditFlags {
  readonly owner?: string;
  readonly csv?: boolean;
}

const MOST_NAMES = 50;

function unknownOwner(owner: string, names: ReadonlySet<string>): InputError {
  const quoted = [...names].sort().map((name) => JSON.stringify(name));
  const known =
    quoted.length > 0 ? `its owners are ${few(quoted, MOST_NAMES)}` : "none of its robots has one";
  return new InputError(`--owner: the ledger has no owner ${JSON.stringify(owner)}; ${known}`);
}

export async function printStatement(flags: StatementFlags): Promise<Exit> {
  const { owner, csv, json } = flags;
  const watcher = new StatementWatcher(owner);
  const audit = await auditWith(flags, watcher);
  if (!audit.ok)
    console.error(
      `error: the ledger fails its audit, so do not settle by this statement\n${auditText(audit)}`,
    );
  const owners = watcher.owners(audit);
  if (owner !== undefined && owners.length === 0) throw unknownOwner(owner, watcher.names);
  const format = csv ? statementCsv : json ? statementJson : statementText;
  for (const part of format({ audit, owners, isWhole: owner === undefined }))
    if (!print(part)) await once(process.stdout, "drain");
  return audit.ok ? Exit.held : Exit.failed;
}
