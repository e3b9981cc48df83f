import { lazily, MECHANISMS, type Declare } from "../shared/declare.js";
import * as flags from "../shared/flags.js";

export function declareDecide(command: Declare): void {
  command(
    "decide",
    "answer JSON lines from standard input: auctions, the lane guard, rebates, passing orders and contests",
    `echo '{"slots":4,"bidders":[{"id":1,"move":"enter","slot":0,"bid":5}]}' | sparcas decide`,
  )
    .option("--mechanism <name>", MECHANISMS, "sparcas")
    .option("--seed <s>", "the seed for a mechanism's random inputs (default: 1)", flags.whole)
    .option("--json", "changes nothing: the answers are JSON already")
    .action(lazily(async () => (await import("./decide.js")).decideLines));
}
