import { lazily, MECHANISMS, type Declare } from "../shared/declare.js";
import * as flags from "../shared/flags.js";

export function declareConform(command: Declare): void {
  command(
    "conform",
    "test a program that speaks the decide protocol",
    "sparcas conform -- python3 decide.py",
    "sparcas conform --guard --share --contest -- ./decide",
    "sparcas conform --no-owner -- ./decide",
    "sparcas conform --no-auction --order -- ./manager",
    "sparcas conform --vectors vectors.jsonl",
  )
    .usage("[options] -- <command...>")
    .argument("[command...]", "the program and its arguments")
    .option("--mechanism <name>", MECHANISMS, "sparcas")
    .option("--seed <s>", "the seed for the random cases (default: 1)", flags.whole)
    .option("--no-auction", "send no auctions, and of the other parts only those that are required by a flag")
    .option("--no-owner", "send no auctions with owners")
    .option("--guard", "require the lane guard (default: test it unless the program refuses its lines)")
    .option("--no-guard", "send no guard lines")
    .option("--share", "require the rebates: the share lines (default: as for the guard)")
    .option("--no-share", "send no share lines")
    .option(
      "--rebate",
      "require the rebates of version 1 ledgers: the rebate lines (default: as for the guard)",
    )
    .option("--no-rebate", "send no rebate lines, and no share lines unless they are required")
    .option("--order", "also test the passing order of sites as built: the order and move lines")
    .option(
      "--contest",
      "also test right of way on sites as built, under auction and trade: the contest lines",
    )
    .option("--timeout <seconds>", "how long to wait for one answer (default: 10)", flags.seconds)
    .option("--vectors <file>", "write the cases and their answers there, and run nothing")
    .option("--json", "print the result as one JSON object")
    .action(lazily(async () => (await import("./conform.js")).conformProgram));
}
