import { runAsBuilt, sizeOf } from "../../fleet/vda5050/as-built/run-manager.js";
import { RETRIES_OF_SILENCE } from "../../fleet/vda5050/contact.js";
import { stepSeconds } from "../../models/as-built/floor/time.js";
import { InputError } from "../../models/io/input-error.js";
import { warn } from "../../models/io/warn.js";
import { connectionOf, type BrokerFlags } from "../shared/broker-options.js";
import { loadDeployment, type DeploymentFlags } from "../shared/deployment-input.js";
import { Exit } from "../shared/exit.js";
import { checkOutputs } from "../shared/files.js";
import { interruptible, signalExit } from "../shared/signals.js";
import type { OutputFlags } from "../simulate/run-output.js";
import { convertTrace, printManagerSummary, reportNoOrder } from "./as-built-output.js";
import { pageSettings, type PageFlags } from "./live-page.js";

interface AsBuiltManagerFlags extends DeploymentFlags, OutputFlags, BrokerFlags, PageFlags {
  readonly journal: string;
  readonly silence?: number;
}

export async function manageAsBuilt(flags: AsBuiltManagerFlags): Promise<number> {
  const { journal, trace, itf, html } = flags;
  if ((itf ?? html) !== undefined && trace === undefined)
    throw new InputError("as built, --html and --itf are made from the trace, and so need --trace");
  if (flags.breakdown) throw new InputError("--breakdown is for virtual vehicles; give it to agv");
  checkOutputs([journal, trace, itf, html], [flags.layout, flags.jobs, flags.vehicles, flags.traffic]);
  const page = pageSettings(flags);
  const untimed = await loadDeployment({ ...flags, isResumed: sizeOf(journal) > 0 });
  const step = 1000 * stepSeconds(untimed.site.floor);
  return interruptible(async ({ signal }) => {
    const connection = connectionOf(flags, signal);
    const { retry } = connection;
    const silence = flags.silence ? 1000 * flags.silence : RETRIES_OF_SILENCE * retry;
    const { summary, hasTrace, isDone, stuck, outlook } = await runAsBuilt(
      { ...untimed, step, silence, retry, trace, page },
      journal,
      connection,
    );
    if (trace && hasTrace && (itf ?? html)) convertTrace(trace, flags, { summary, outlook }, untimed);
    printManagerSummary(summary, untimed.site.floor, flags.json);
    if (stuck) return reportNoOrder(stuck);
    if (isDone) return summary.dropped > 0 ? Exit.failed : Exit.held;
    warn(
      "interrupted; the vehicles stop at their last released nodes, and the same command goes on from there",
    );
    return untimed.serves ? Exit.held : (signalExit(signal) ?? Exit.undecided);
  });
}
