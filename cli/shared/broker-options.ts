// The flags of every command that talks to a broker.
import type { Command } from "commander";
import type { Connection } from "../../fleet/mqtt/host.js";
import { warn } from "../../models/io/warn.js";
import * as flags from "./flags.js";

export interface BrokerFlags {
  readonly broker?: string;
  readonly site?: string;
  readonly drop?: number;
  readonly retry?: number;
  readonly seed?: number;
}

/** For a role that runs by itself, until it is done or the signal ends it. */
export function connectionOf(flags: BrokerFlags, signal: AbortSignal): Connection {
  const { broker = "", site = "main", retry = 250, drop, seed } = flags;
  return { broker, site, retry, drop, seed, patient: true, warn, signal };
}

const withTuning = (command: Command, site: string, retry: string): Command =>
  command
    .option("--site <name>", `keeps fleets on one broker apart (default: ${site})`)
    .option("--drop <fraction>", "lose this share of the messages", flags.share)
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

export const withStateOption = (command: Command): Command =>
  command.option("--state <dir>", "where it keeps what it needs after a restart", "sparcas-state");

export const withPeriodOption = (command: Command): Command =>
  command.option("--period <ms>", "the shortest time of a step (default: 0)", flags.whole);
