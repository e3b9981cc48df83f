// A site as built on one machine: a broker, the accountant, the manager, and virtual AGVs.
import { join } from "node:path";
import { auditLedger } from "../../fleet/accounting/audit.js";
import { requireSpeed } from "../../models/as-built/floor/vehicles.js";
import { loadRule } from "../../models/mechanism-by-name.js";
import { launchAsBuilt } from "../../fleet/launch/as-built.js";
import { counted } from "../../models/io/figure.js";
import { BuiltTraceChecker } from "../../properties/as-built/trace-checker.js";
import { verdictText } from "../check/check.js";
import { convertTrace, printManagerSummary, reportNoOrder } from "../manager/as-built-output.js";
import { pageSettings, type PageFlags } from "../manager/live-page.js";
import { loadDeployment, type DeploymentFlags } from "../shared/deployment-input.js";
import { Exit } from "../shared/exit.js";
import { checkOutputs } from "../shared/files.js";
import { breakdownsOf } from "../shared/run-input.js";
import { interruptible } from "../shared/signals.js";
import type { VdaDemoFlags } from "../shared/vehicle-options.js";
import type { LiveFlags } from "./live.js";
import { launchOptions, printVerdicts, reportStop } from "./one-machine.js";
import { dialectAt, vehicleVerdicts } from "./with-managers.js";

type AsBuiltLiveFlags = LiveFlags &
  VdaDemoFlags &
  DeploymentFlags &
  PageFlags & { readonly killManager?: number[] };

const USUAL_SPEED = 30;

export async function liveAsBuilt(flags: AsBuiltLiveFlags): Promise<number> {
  checkOutputs(
    [flags.ledger, flags.trace, flags.itf, flags.html],
    [flags.layout, flags.jobs, flags.vehicles, flags.traffic],
  );
  const page = pageSettings(flags);
  // Vehicles that give their speeds drive at them. Otherwise --speed is that of the fastest, in time lapse.
  const deployment = await loadDeployment({ ...flags, mayLapse: true }, true);
  const isRealTime = deployment.vehicles.some(({ agv }) => agv.speed !== undefined);
  const timeLapse = isRealTime
    ? 1
    : requireSpeed(flags.speed ?? USUAL_SPEED) / (deployment.site.floor.topSpeed ?? 1);
  const ownRules = deployment.rule && [await loadRule(deployment.rule.file)];
  const breakdown = breakdownsOf(flags, deployment.vehicles);
  return interruptible(async (ending, own) => {
    const options = { ...flags, ...launchOptions(flags, ending, own), dialectAt: dialectAt(flags) };
    const { trace = join(options.folder, "trace.jsonl") } = flags;
    const { monitor, arrived, result } = await launchAsBuilt(
      { ...deployment, page },
      {
        ...options,
        breakdown,
        timeLapse,
        trace,
      },
    ).finally(() => options.bar.stop());
    if (!result)
      return reportStop(
        `with ${counted(arrived, "job")} done`,
        ending.signal,
        `no vehicle reached a node for ${options.timeout} s`,
      );
    if (result.stuck) return reportNoOrder(result.stuck);
    const [summary, audit] = [result.summary, auditLedger(options.ledger, { ownRules })];
    let checker: BuiltTraceChecker | undefined;
    convertTrace(trace, flags, result, deployment, (line) =>
      checker ? checker.line(line) : (checker = new BuiltTraceChecker(line)),
    );
    const check = (checker as BuiltTraceChecker).verdict();
    printManagerSummary(summary, deployment.site.floor, flags.json);
    const { ok, lines } = vehicleVerdicts(
      monitor,
      audit,
      (["paid", "rebated", "held", "auctions"] as const).every((key) => audit[key] === summary[key]),
    );
    printVerdicts([`trace check   ${verdictText(check)}`, ...lines], flags.json);
    return ok && check.ok && summary.dropped === 0 ? Exit.held : Exit.failed;
  });
}
