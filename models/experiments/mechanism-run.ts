import type { Job } from "../network/job.js";
import type { Auctioneer } from "../simulation/adapter.js";
import { CLASS_WEIGHTS } from "../simulation/jobs.js";
import { Landmarks } from "../network/landmarks.js";
import type { Site } from "../simulation/setup.js";
import { run } from "../simulation/simulate.js";
import type { Run, Trip } from "../results/summary.js";
import type { TraceStep } from "../results/trace.js";
import { CONGESTION_STEPS, type Task } from "./design.js";
import { firstCome } from "./first-come.js";
import type { Row } from "./row.js";
import { mean, sum } from "../math/statistics.js";
import { fastest, isBrief } from "./stopwatch.js";

type Figures = Partial<Row>;

const TIMED = ["scalability", "baselines", "arrivals"];

/** Counts the payments that the paper says it never saw. */
function audited(decide: Auctioneer, counts: { losingSteps: number; negativePayments: number }): Auctioneer {
  return (auction) => {
    const { go, pay } = decide(auction);
    auction.bidders.forEach(({ bid }, i) => {
      if (pay[i] > (go[i] ? bid : 0)) counts.losingSteps++;
      if (pay[i] < 0) counts.negativePayments++;
    });
    return { go, pay };
  };
}

/** The whole is timed in a run of its own, so that timing the parts does not slow it. */
function times(site: Site, jobs: readonly Job[]): Figures {
  let [auctionsMs, miniSlotMs] = [0, 0];
  const decide: Auctioneer = (auction) => {
    const { result, ms } = fastest(() => site.decide(auction));
    auctionsMs += ms;
    miniSlotMs = Math.max(miniSlotMs, ms);
    return result;
  };
  const wallMs = fastest(() => run(site, { jobs }), isBrief).ms;
  run({ ...site, decide }, { jobs });
  const routes = jobs.map(({ from, to }) => fastest(() => site.router.route(from, to)).ms);
  // A router for a large network has searched it in advance, and every robot would have to.
  const prepared = site.router.landmarks ? fastest(() => new Landmarks(site.router.graph)).ms : 0;
  return {
    wallMs: prepared + wallMs,
    routesMs: prepared + sum(routes),
    longestRouteMs: prepared + Math.max(...routes),
    auctionsMs,
    miniSlotMs,
  };
}

function waits(trips: readonly Trip[]): Figures {
  const weighted = (wait: (trip: Trip) => number): number =>
    mean(trips.map((trip) => (trip.job.weight ?? CLASS_WEIGHTS.regular) * wait(trip)));
  const classes = Object.entries(CLASS_WEIGHTS).flatMap(([name, weight]): [string, number][] => {
    const own = trips.filter(({ job }) => job.weight === weight);
    if (own.length === 0) return [];
    return [
      [`${name}Wait`, mean(own.map(({ roadWait }) => roadWait))],
      [`${name}Payment`, mean(own.map(({ paid }) => paid))],
    ];
  });
  return {
    weightedWait: weighted(({ dockWait, roadWait }) => dockWait + roadWait),
    weightedRoadWait: weighted(({ roadWait }) => roadWait),
    ...Object.fromEntries(classes),
  };
}

/** Drives the jobs under a mechanism. */
export function mechanismRun(
  { experiment, method, seed }: Task,
  site: Site,
  jobs: readonly Job[],
): { run: Run; steps: TraceStep[]; figures: Figures } {
  const steps: TraceStep[] = [];
  const counts = { losingSteps: 0, negativePayments: 0 };
  const decide = audited(method === "first-come" ? firstCome(site.decide) : site.decide, counts);
  const length = experiment === "congestion" ? CONGESTION_STEPS : undefined;
  const result = run({ ...site, decide }, { jobs, seed, steps: length, onStep: (step) => steps.push(step) });
  const { summary, trips } = result;
  const { arrived, makespan, meanTravel, meanShortest, meanValue, meanPayment, neverPaid } = summary;
  const figures: Figures = {
    arrived,
    makespan,
    meanValue,
    meanPayment,
    neverPaid,
    ...counts,
    meanTravel: meanTravel ?? undefined,
    meanShortest: meanShortest ?? undefined,
    negativePayoffs: trips.filter(({ value, paid }) => paid > value).length,
    // A run that locks ends early, and completes no trip in the steps that remain.
    ...(length === undefined ? waits(trips) : { throughput: arrived / length }),
    ...(TIMED.includes(experiment) && times(site, jobs)),
  };
  return { run: result, steps, figures };
}
