// The flags of every command that talks to a broker.
import { InvalidArgumentError, type Command } from "commander";
import * as flags from "../flags.js";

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
