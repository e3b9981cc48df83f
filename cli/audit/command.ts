import { lazily, MECHANISMS, type Declare } from "../shared/declare.js";

export function declareAudit(command: Declare): void {
  command("audit", "recompute every payment of a ledger from its bids", "sparcas audit ledger.jsonl")
    .argument("<ledger>", "a ledger file")
    .option("--mechanism <name>", `${MECHANISMS} (default: the one that the ledger names)`)
    .option("--json", "print the audit, with every robot's account, as one JSON object")
    .action(lazily(async () => (await import("./audit.js")).auditFile));
}
