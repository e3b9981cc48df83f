// The flags of every command that talks to a broker.
import { InvalidArgumentError, Option, type Command } from "commander";
import * as flags from "./flags.js";
import { withRunOptions } from "./input-options.js";
import { withOutputOptions } from "./output-options.js";

export interface BrokerFlags {
  readonly broker?: string;
  readonly site?: string;
  readonly drop?: number;
  readonly retry?: number;
  readonly seed?: number;
}

function share(text: string): number {
  if (/^(0|0?\.\d+)$/.test(text.trim())) return Number(text);
  throw new InvalidArgumentError("Expected a share from 0 to below 1, such as 0.2.");
}

const withTuning = (command: Command, site: string, retry: string): Command =>
  command
    .option("--site <name>", `keeps fleets on one broker apart (default: ${site})`)
    .option("--drop <fraction>", "lose this share of the messages", share)
    .option("--retry <ms>", `send again after this long without progress (default: ${retry})`, flags.whole);

/** For a role that runs by itself. */
export const withBrokerOptions = (command: Command): Command =>
  withTuning(
    command.requiredOption("--broker <url>", "mqtt://HOST[:PORT] or mqtts://HOST[:PORT]"),
    "main",
    "250",
  );

/** For a whole demonstration. */
export const withDemoBrokerOptions = (command: Command): Command =>
  withTuning(
    command.option("--broker <url>", "mqtt:// or mqtts:// (default: an embedded one on loopback)"),
    "a new one",
    "by fleet and --drop",
  );

const ids = (text: string, earlier: number[] = []): number[] => [
  ...earlier,
  ...text.split(",").map(flags.whole),
];

export const withStateOption = (command: Command): Command =>
  command.option("--state <dir>", "where it keeps what it needs after a restart", "sparcas-state");

export const withPeriodOption = (command: Command): Command =>
  command.option("--period <ms>", "the shortest time of a step (default: 0)", flags.whole);

/** What `runLive` reads. */
export const withLiveOptions = (command: Command): Command =>
  withPeriodOption(withDemoBrokerOptions(withOutputOptions(withRunOptions(command))))
    .option("--ledger <file>", "keep the ledger there")
    .option("--state <dir>", "keep the roles' state there (default: a temporary folder)")
    .option("--processes <n>", "share the robots among at most n processes (default: 10)", flags.whole)
    .option("--remote <ids>", "wait for these robots to be started elsewhere, such as 3,7", ids)
    .option("--timeout <seconds>", "give up after this long without a step (default: 60)", flags.seconds);

const ofJob = (usage: string, description: string): Option =>
  new Option(usage, description).conflicts(["jobs", "robots", "arrivals"]);

/** What `driveRobots` reads. */
export const withRobotOptions = (command: Command): Command =>
  withStateOption(withBrokerOptions(withRunOptions(command)))
    .option("--id <ids>", "its id; with --jobs or --robots, which of them run here (default: all)", ids)
    .addOption(ofJob("--from <dock>", "where its trip starts"))
    .addOption(ofJob("--to <dock>", "where its trip ends"))
    .addOption(ofJob("--start <step>", "it first moves after this step (default: 0)"))
    .addOption(ofJob("--weight <units>", "it bids (wait + 1) x this (default: 65000)"))
    .addOption(ofJob("--owner <name>", "whose it is"))
    .option("--lift", "it has been taken off the road: finish its step, and leave the fleet")
    .option("--json", "print how each robot fared as one JSON object");
