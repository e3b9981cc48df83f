import fc from "fast-check";
import type { Mechanism } from "../../kernel/index.js";
import { auctioneer } from "../../models/simulation/adapter.js";
import type { Network } from "../../models/index.js";
import { formatJobs } from "../../models/simulation/jobs-file.js";
import { setUp, type Site } from "../../models/simulation/setup.js";
import type { Counterexample, FailedRun } from "../report/counterexample.js";
import { isStall, judge, type Fault } from "./judge.js";
import { scenarios, searchCrowd, type Scenario } from "./scenarios.js";
import { shrinkGridlock } from "./shrink.js";

export interface Search {
  readonly mechanism: Mechanism;
  readonly runs: number;
  readonly seed: number;
  /** Whether robots also join late, break down and are lifted off. */
  readonly comings: boolean;
  /** Makes one run, when its turn comes. */
  readonly turn: <T>(run: () => T) => Promise<T>;
}

/** The kinds of fault that a search found, each with a function that shrinks and describes it. */
export type Found = Partial<Record<Fault["kind"], () => Counterexample>>;

function finding(
  site: Site,
  scenario: Scenario,
  fault: Fault,
  where: Pick<FailedRun, "grid" | "network">,
): () => Counterexample {
  let known: Counterexample | undefined;
  const describe = (): Counterexample => {
    const small = fault.kind === "gridlock" ? shrinkGridlock(site, scenario) : scenario;
    const { explanation, waiting } = judge(site, small) ?? fault;
    const { jobs, breakdowns } = small;
    const metering = site.mechanism.guarded ? small.metering : undefined;
    const jobsFile = formatJobs(jobs, small.network);
    const minimal =
      fault.kind === "gridlock" && jobs.length > 1
        ? " Without any one of the robots, the others get home."
        : "";
    return {
      explanation: explanation + minimal,
      run: { ...where, jobs, jobsFile, breakdowns, metering, waiting },
    };
  };
  return () => (known ??= describe());
}

/** Tries crowds on one network. Of the gridlocks it keeps the one with the shortest cycle, which shrinks best. */
export async function searchNetwork(
  network: Network,
  search: Search,
  where: Pick<FailedRun, "grid" | "network">,
): Promise<Found> {
  const site = setUp({ network, mechanism: search.mechanism });
  const found: Found = {};
  let shortest = Infinity;
  for (let index = 0; index < search.runs; index++) {
    const scenario = searchCrowd(network, index, search.seed, search.comings);
    const fault = await search.turn(() => judge(site, scenario));
    if (!fault) continue;
    if (fault.kind === "collision") return { ...found, collision: finding(site, scenario, fault, where) };
    const length = fault.waiting?.length ?? 0;
    if (length < shortest) found.gridlock = finding(site, scenario, fault, where);
    shortest = Math.min(shortest, length);
    // A mechanism that stalls with the way clear takes long over each run, and has no cycle to shorten.
    if (isStall(fault.waiting)) break;
  }
  return found;
}

/** Tries crowds on random networks until one shows a fault of one of these kinds. */
export async function searchRandomNetworks(search: Search, kinds: readonly Fault["kind"][]): Promise<Found> {
  const { mechanism, runs, seed, comings, turn } = search;
  const decide = auctioneer(mechanism);
  const siteOf = ({ network }: Scenario): Site => setUp({ network, mechanism }, decide);
  let found: Found = {};
  const property = fc.asyncProperty(scenarios({ comings }), async (scenario) => {
    const fault = await turn(() => judge(siteOf(scenario), scenario));
    if (!fault || !kinds.includes(fault.kind)) return true;
    found = { [fault.kind]: finding(siteOf(scenario), scenario, fault, { network: scenario.network }) };
    return false;
  });
  const { errorInstance } = await fc.check(property, { numRuns: runs, seed, endOnFailure: true });
  if (errorInstance && Object.keys(found).length === 0) throw errorInstance as Error;
  return found;
}
