// Each command's code is loaded only when it runs, so that `--help` and small commands start fast.
import { Command, Option } from "commander";
import type { CheckFlags } from "./check/check.js";
import type { ConformFlags } from "./conform/conform.js";
import type { DecideFlags } from "./decide/decide.js";
import { declarer, examples, MECHANISMS, tersely } from "./shared/declare.js";
import * as flags from "./shared/flags.js";
import { withLayoutOptions, withRunOptions } from "./shared/input-options.js";
import { declareLayout } from "./layout/command.js";
import { declareExperiment } from "./experiment/command.js";
import { declareLive } from "./live/command.js";
import { declareManager } from "./agv/command.js";
import { withOutputOptions } from "./shared/output-options.js";
import type { SimulateFlags } from "./simulate/simulate.js";
import type { VerifyFlags } from "./verify/verify.js";
import { VERSION } from "./shared/version.js";

export function program(): Command {
  const root = tersely(new Command("sparcas"))
    .description("Auctions at roundabouts for robots of different owners: decide, prove and simulate them.")
    .version(VERSION)
    .addHelpText("after", examples("sparcas verify --slots 3", "sparcas simulate --grid 100 --robots 500"));
  const command = declarer(root);

  command(
    "decide",
    "answer auctions, guard and rebate questions, one JSON line each, from standard input",
    `echo '{"slots":4,"bidders":[{"id":1,"move":"enter","slot":0,"bid":5}]}' | sparcas decide`,
  )
    .option("--mechanism <name>", MECHANISMS, "sparcas")
    .option("--json", "changes nothing: the answers are JSON already")
    .action(async (options: DecideFlags) => {
      process.exitCode = await (await import("./decide/decide.js")).decideLines(options);
    });

  withLayoutOptions(
    command(
      "verify",
      "prove or refute the claims for a mechanism",
      "sparcas verify",
      "sparcas verify paper --claim individually-rational",
      "sparcas verify paper --grid 16 --save gridlock --html gridlock.html",
      "sparcas verify ./mine.ts --slots 3",
      "sparcas verify --slots 5 --shard 2/8",
    ),
  )
    .argument("[mechanism]", MECHANISMS, "sparcas")
    .option("--slots <sizes>", "ring sizes to prove, from 3 to 6 (default: 3,4)", flags.sizes)
    .option("--claim <name>", "check only this claim; may be repeated", flags.names)
    .option("--shard <I/N>", "prove only part I of N of the shapes", flags.shard)
    .option("--smt2 <dir>", "write the queries there as SMT-LIB")
    .addOption(
      new Option("--grid <width>", "search the paper's workspace for gridlocks")
        .argParser(flags.width)
        .conflicts(["layout", "slots", "smt2", "lanes"]),
    )
    .option("--lane-length <cells>", "the lanes of --grid (default: 5)", flags.whole)
    .addOption(
      new Option("--layout <file>", "search this network for gridlocks").conflicts([
        "slots",
        "smt2",
        "lanes",
      ]),
    )
    .option("--save <dir>", "write the files that replay a gridlock there")
    .option("--html <file>", "write a page there that replays a gridlock in a browser")
    .option("--lanes <n>", "prove the lane guard for up to n lanes (default: 5)", flags.whole)
    .addOption(new Option("--sample-only", "skip the proofs").conflicts(["smt2", "lanes"]))
    .option("--samples <n>", "sampled auctions for each claim (default: 500)", flags.whole)
    .option("--runs <n>", "simulated runs for each network claim (default: up to 100)", flags.whole)
    .option("--seed <s>", "for sampling (default: 1)", flags.whole)
    .option("--workers <n>", "solver threads (default: one for each core)", flags.whole)
    .option("--timeout <seconds>", "for one query (default: 60)", flags.seconds)
    .option("--json", "print the report as one JSON object")
    .action(async (mechanism: string, options: VerifyFlags) => {
      process.exitCode = await (await import("./verify/verify.js")).verifyMechanism(mechanism, options);
    });

  withOutputOptions(
    withRunOptions(
      command(
        "simulate",
        "drive robots across a network",
        "sparcas simulate --grid 100 --robots 500",
        "sparcas simulate --grid 16 --robots 200 --mechanism paper --html run.html",
        "sparcas simulate --grid 16 --jobs jobs.csv --breakdown 7@20+50 --trace run.jsonl",
      ),
    ),
  ).action(async (layout: string | undefined, options: SimulateFlags) => {
    process.exitCode = await (await import("./simulate/simulate.js")).simulateRun({ ...options, layout });
  });

  command(
    "conform",
    "test a program that speaks the decide protocol",
    "sparcas conform -- python3 decide.py",
    "sparcas conform --no-owner -- ./decide",
    "sparcas conform --vectors vectors.jsonl",
  )
    .usage("[options] -- <command...>")
    .argument("[command...]", "the program and its arguments")
    .option("--mechanism <name>", MECHANISMS, "sparcas")
    .option("--seed <s>", "for the random cases (default: 1)", flags.whole)
    .option("--no-owner", "send no auctions with owners")
    .option("--guard", "require the lane guard (default: test it unless the program refuses its lines)")
    .option("--no-guard", "send no guard lines")
    .option("--rebate", "require the rebates (default: as for the guard)")
    .option("--no-rebate", "send no rebate lines")
    .option("--timeout <seconds>", "for one answer (default: 10)", flags.seconds)
    .option("--vectors <file>", "write the cases and their answers there, and run nothing")
    .option("--json", "print the result as one JSON object")
    .action(async (words: string[], options: ConformFlags) => {
      process.exitCode = await (await import("./conform/conform.js")).conformProgram(words, options);
    });

  command(
    "check",
    "judge a trace: no collisions, legal moves, every robot home",
    "sparcas check run.jsonl",
    "sparcas check run.jsonl --itf run.itf.json",
  )
    .argument("<trace>", "a trace file")
    .option("--itf <file>", "also write it there as ITF, for Quint and Apalache")
    .option("--json", "print the verdict as one JSON object")
    .action(async (trace: string, options: CheckFlags) => {
      process.exitCode = await (await import("./check/check.js")).checkTraceFile(trace, options);
    });

  declareLayout(command);
  declareExperiment(command);
  declareLive(command);
  declareManager(command);
  return root;
}
