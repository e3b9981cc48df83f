import { join } from "node:path";
import { formatNetwork } from "../models/network-file.js";
import { verify, type FailedRun, type Report, type VerifyOptions } from "../properties/index.js";
import { Exit } from "./exit.js";
import { makeFolder, writeWhole } from "./files.js";
import { findMechanism } from "./mechanism.js";
import { loadNetwork, type NetworkFlags } from "./network.js";
import { ProgressBar } from "./progress.js";
import { replayCommand } from "./replay-command.js";
import { reportText } from "./report-text.js";

export interface VerifyFlags extends NetworkFlags, Omit<VerifyOptions, "claims" | "network"> {
  readonly claim?: string[];
  readonly smt2?: string;
  readonly save?: string;
  readonly json?: boolean;
}

/** Writes the first failed run into `folder`, and any other into a folder named for its claim below that. */
function saveRuns(
  { claims }: Report,
  folder: string,
  inputs: (string | undefined)[],
): Map<FailedRun, string> {
  const saved = new Map<FailedRun, string>();
  for (const { name, counterexample: { run } = {} } of claims) {
    if (!run || saved.has(run)) continue;
    const { network, jobsFile } = run;
    const place = saved.size === 0 ? folder : join(folder, name);
    writeWhole(join(place, "jobs.csv"), inputs, (write) => write(jobsFile));
    if (network) writeWhole(join(place, "network.json"), inputs, (write) => write(formatNetwork(network)));
    saved.set(run, place);
  }
  return saved;
}

export async function verifyMechanism(name: string, flags: VerifyFlags): Promise<Exit> {
  const mechanism = await findMechanism(name);
  const network = await loadNetwork(flags);
  const { smt2, save, shard } = flags;
  for (const folder of [smt2, save]) if (folder !== undefined) makeFolder(folder);
  // Shards may share a folder.
  const queries = smt2 !== undefined && shard && shard.count > 1 ? join(smt2, `shard-${shard.index}`) : smt2;
  const bar = new ProgressBar();
  const report = await verify(mechanism, {
    ...flags,
    network,
    claims: flags.claim,
    onProgress: (counting, done, total) => bar.update(counting, done, total),
    onQuery:
      queries === undefined
        ? undefined
        : (file, script) => writeWhole(join(queries, file), [], (write) => write(script)),
  }).finally(() => bar.stop());

  const saved = save === undefined ? undefined : saveRuns(report, save, [flags.layout, name]);
  console.log(
    flags.json
      ? JSON.stringify(report)
      : reportText(report, (run) => replayCommand(run, name, flags, saved?.get(run))),
  );
  const has = (verdict: string): boolean => report.claims.some((claim) => claim.verdict === verdict);
  return has("refuted") ? Exit.failed : has("undecided") ? Exit.undecided : Exit.held;
}
