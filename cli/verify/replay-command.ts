import { join } from "node:path";
import type { FailedRun } from "../../properties/index.js";
import { layoutWords, type NetworkFlags } from "../shared/network.js";

const shellWord = (word: string): string =>
  /^[\w@+:./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** The command that runs a counterexample again, from the files saved in `folder`. */
export function replayCommand(
  run: FailedRun,
  mechanism: string,
  flags: NetworkFlags,
  folder?: string,
): string {
  const saved = (name: string): string => join(folder ?? "", name);
  const width = run.grid ?? flags.grid;
  const words = [
    ...(run.network
      ? [saved("network.json")]
      : width === undefined
        ? [flags.layout ?? ""]
        : ["--grid", `${width}`]),
    ...(flags.laneLength === undefined ? [] : ["--lane-length", `${flags.laneLength}`]),
    ...layoutWords(flags),
    ...["--jobs", saved("jobs.csv"), "--mechanism", mechanism],
    ...(run.metering === false ? ["--metering", "off"] : []),
    ...(run.breakdowns ?? []).flatMap(({ robot, at, steps, lift }) => [
      "--breakdown",
      `${robot}@${at}+${steps}${lift ? ":lift" : ""}`,
    ]),
  ];
  const lead = folder === undefined ? "To replay it (--save DIR writes the files):" : "To replay it:";
  return `${lead}\nsparcas simulate ${words.map(shellWord).join(" ")}`;
}
