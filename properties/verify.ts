import { availableParallelism } from "node:os";
import type { Mechanism, RightOfWayRule } from "../kernel/index.js";
import { scoped } from "../models/io/scope.js";
import { claims } from "./auction/claims.js";
import { requestedClaims } from "./auction/requested-claims.js";
import { checkOptions, type VerifyOptions } from "./options.js";
import { Prover } from "./proof/prover.js";
import { Scheduler } from "./proof/scheduler.js";
import { Solver } from "./proof/solver.js";
import { manifestOf } from "./report/manifest.js";
import type { Report } from "./report/report.js";
import { restsOn } from "./topics.js";
import { Verification } from "./verification.js";

/**
 * Proves or refutes the claims for a ring's mechanism, or for a rule for right of way.
 * @throws InputError if an option is out of range, or the mechanism or a claim breaks a rule of the interface.
 */
export async function verify(
  mechanism: Mechanism | RightOfWayRule,
  options: VerifyOptions = {},
): Promise<Report> {
  checkOptions(options);
  const verification = new Verification(mechanism, options);
  const { workers = availableParallelism(), timeout = 60, seed = 1, shard } = options;
  return scoped(async (own) => {
    const solver = own(new Solver({ workers, timeout }));
    const prover = new Prover(solver, own(new Scheduler(options.timeLimit)), options.onQuery);
    const report: Report = {
      format: "sparcas-report",
      version: 1,
      mechanism: mechanism.name,
      seed,
      partial: (shard?.count ?? 1) > 1,
      claims: await verification.run(prover),
    };
    const usersClaims = options.claims?.filter((claim) => typeof claim !== "string") ?? [];
    const ofAuctions = [...claims, ...requestedClaims, ...usersClaims];
    options.onManifest?.(manifestOf(report, prover, (claim, topic) => restsOn(claim, topic, ofAuctions)));
    return report;
  });
}
