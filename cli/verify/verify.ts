import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import type { Mechanism, RightOfWayRule } from "../../kernel/index.js";
import { grid } from "../../models/network/grid.js";
import type { Network } from "../../models/index.js";
import { simulate } from "../../models/simulation/simulate.js";
import { formatNetwork } from "../../models/network/network-file.js";
import type { LoadOptions } from "../../models/user-mechanism/load.js";
import { screened } from "../../models/user-mechanism/purity-check.js";
import { isRule } from "../../models/user-mechanism/rule.js";
import { LoadingTimeout } from "../../models/user-mechanism/watch.js";
import { InputError, requireSeconds } from "../../models/io/input-error.js";
import {
  verify,
  type Claim,
  type FailedRun,
  type Report,
  type VerifyOptions,
} from "../../properties/index.js";
import { networkClaims } from "../../properties/network/claims.js";
import { Exit } from "../shared/exit.js";
import { checkOutputs, writeWhole } from "../shared/files.js";
import { makeFolder } from "../../models/io/folders.js";
import { findMechanismOrRule } from "../../models/mechanism-by-name.js";
import { loadNetwork, type NetworkFlags } from "../shared/network.js";
import { ProgressBar } from "../shared/progress.js";
import { manifestText, type Sources } from "./certificate.js";
import { replayCommand } from "./replay-command.js";
import { checkFits } from "../replay/limits.js";
import { reportText } from "./report-text.js";
import { writeRun } from "../simulate/run-output.js";
import { visible } from "../shared/table.js";
import { warn } from "../../models/io/warn.js";

export interface VerifyFlags extends NetworkFlags, Omit<VerifyOptions, "claims" | "network"> {
  readonly claim?: string[];
  /** A module of claims. */
  readonly claims?: string;
  readonly smt2?: string;
  readonly save?: string;
  readonly html?: string;
  readonly json?: boolean;
}

/** Every file that `saveRuns` might write. */
const savedPaths = (folder: string): string[] =>
  ["", ...networkClaims.map(({ name }) => name)].flatMap((below) =>
    ["jobs.csv", "network.json"].map((file) => join(folder, below, file)),
  );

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

/** Runs the report's first gridlock again, for its page. Returns whether there was one to run. */
function writeGridlock(
  { claims }: Report,
  flags: Pick<VerifyFlags, "html" | "layout"> & { mechanism: string },
  mechanism: Mechanism,
  asked?: Network,
): boolean {
  const examples = claims.flatMap(({ counterexample }) => counterexample ?? []);
  const run = examples.find((example) => example.run?.waiting)?.run;
  const network = run?.network ?? (run?.grid === undefined ? asked : grid(run.grid));
  if (!run || !network) {
    const isExplored = examples.some(({ exploration }) => exploration);
    const cause = isExplored ? "exploration gives states, and no run to replay" : "no gridlock was found";
    warn(`${flags.html} was not written: ${cause}`);
    return false;
  }
  const { jobs, breakdowns = [], metering } = run;
  writeRun({ ...flags, breakdown: [...breakdowns] }, network, (watchers) =>
    simulate({ network, jobs, breakdowns, metering, mechanism: screened(mechanism), ...watchers }),
  );
  return true;
}

type Loaded = [Mechanism | RightOfWayRule, Claim[]];

/** The user's modules, or nothing if their code is still running at the deadline. */
async function loadInTime(
  name: string,
  file: string | undefined,
  deadline: number,
  sources: Sources,
): Promise<Loaded | undefined> {
  const noting = (files: Set<string>): LoadOptions => ({
    verifying: { deadline },
    onFile: (path) => void files.add(path),
  });
  const load = async (): Promise<Loaded> => [
    await findMechanismOrRule(name, noting(sources.mechanism)),
    file === undefined
      ? []
      : await (await import("./claims-file.js")).loadClaims(file, noting(sources.claims)),
  ];
  const late = deadline === Infinity ? [] : [delay(deadline - performance.now(), undefined, { ref: false })];
  try {
    return await Promise.race([load(), ...late]);
  } catch (error) {
    if (error instanceof LoadingTimeout) return undefined;
    throw error;
  }
}

export async function verifyMechanism(name: string, flags: VerifyFlags): Promise<Exit> {
  requireSeconds("time limit", flags.timeLimit ?? 1);
  // The deadline is on the clock of `performance.now`, which starts with the process.
  const deadline = 1000 * (flags.timeLimit ?? Infinity);
  const sources = { mechanism: new Set<string>(), claims: new Set<string>() };
  const loaded = await loadInTime(name, flags.claims, deadline, sources);
  if (!loaded) {
    console.error("error: the time limit was reached while your code was loading");
    // The user's code may have timers pending, which would keep the process alive.
    process.exit(Exit.undecided);
  }
  const [mechanism, ownClaims] = loaded;
  if (isRule(mechanism) && (flags.html ?? flags.save ?? flags.layout ?? flags.grid) !== undefined)
    throw new InputError(
      `${name} is a rule for right of way, which cannot cause a gridlock; leave out --grid, --layout, --save and --html`,
    );
  const network = await loadNetwork(flags, "traced");
  const { smt2, save, html, shard, layout } = flags;
  const inputs = [layout, name, flags.claims];
  for (const folder of [smt2, save]) if (folder !== undefined) makeFolder(folder);
  if (html !== undefined) {
    checkOutputs([html], inputs);
    checkOutputs([...(save === undefined ? [] : savedPaths(save)), html], []);
    if (network) checkFits({ network, jobs: [] });
  }
  // Shards may share a folder.
  const queries = smt2 !== undefined && shard && shard.count > 1 ? join(smt2, `shard-${shard.index}`) : smt2;
  const bar = new ProgressBar();
  const report = await verify(mechanism, {
    ...flags,
    network,
    claims: flags.claims === undefined ? flags.claim : [...(flags.claim ?? []), ...ownClaims],
    timeLimit: flags.timeLimit && Math.max(0.001, (deadline - performance.now()) / 1000),
    onVerdict: ({ name: claim, verdict }) => bar.say(`${verdict.padEnd(9)}  ${claim}`),
    onProgress: (counting, done, total) => bar.update(counting, done, total),
    ...(queries !== undefined && {
      onQuery: (file, script) => writeWhole(join(queries, file), [], (write) => write(script)),
      onManifest: (manifest) =>
        writeWhole(join(queries, "manifest.json"), inputs, (write) => write(manifestText(manifest, sources))),
    }),
  }).finally(() => bar.stop());

  const saved = save === undefined ? undefined : saveRuns(report, save, inputs);
  console.log(
    flags.json
      ? JSON.stringify(report)
      : reportText(report, (run) => replayCommand(run, name, flags, saved?.get(run))),
  );
  const isWritten =
    html !== undefined &&
    !isRule(mechanism) &&
    writeGridlock(report, { html, layout, mechanism: name }, mechanism, network);
  if (isWritten && !flags.json) console.log(`\nTo watch the gridlock, open ${visible(html)} in a browser.`);
  const has = (verdict: string): boolean => report.claims.some((claim) => claim.verdict === verdict);
  return has("refuted") ? Exit.failed : has("undecided") ? Exit.undecided : Exit.held;
}
