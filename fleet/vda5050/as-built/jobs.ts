// The jobs of a site: from its owners, from the jobs file, or drawn at random.
import { placeLabel } from "../../../models/as-built/floor/floor.js";
import { resultsOf, type OrderAuction } from "../../../models/as-built/order/auction.js";
import { weightOf, type BuiltJob } from "../../../models/as-built/simulation/setup.js";
import { Tally, type Account } from "../../../models/as-built/simulation/summary.js";
import { InputError } from "../../../models/io/input-error.js";
import { nodeFinder } from "../../../models/layouts/robot-jobs.js";
import { seeded } from "../../../models/math/random.js";
import { CLASS_WEIGHTS, MAX_STEPS } from "../../../models/simulation/jobs.js";
import type { Deployment } from "./deployment.js";
import type { Driver } from "./driver.js";
import type { Owners } from "./owners.js";
import type { JobRequest } from "./requests.js";
import type { Mutable, OpenJob, Saved, SavedVehicle, Totals } from "./saved.js";
import type { Traffic } from "./traffic.js";

/** Open jobs are saved with each change, so a vehicle's queue is bounded. */
export const MOST_QUEUED = 100;
const WEIGHTS = Object.values(CLASS_WEIGHTS);

export const accountOf = ({ id, agv, value, paid, rebate }: SavedVehicle, name?: string): Account => ({
  id,
  name,
  owner: agv.owner,
  value,
  paid,
  rebate,
});

/** How the ledger names the job that a vehicle is on. One with no id is the last that the vehicle has taken. */
export function presentJob({ jobs, taken }: SavedVehicle): { job?: number; jobNumber?: number } {
  if (jobs.length === 0) return {};
  return jobs[0].id === undefined ? { jobNumber: taken } : { job: jobs[0].id };
}

export class Jobs {
  readonly totals: Mutable<Totals>;
  readonly tally: Tally;
  private readonly find: ReturnType<typeof nodeFinder>;

  constructor(
    private readonly deployment: Deployment,
    private readonly traffic: Traffic,
    private readonly owners: Owners,
    private readonly warn: (message: string) => void,
    saved?: Saved,
  ) {
    this.totals = { drawn: 0, arrived: 0, dropped: 0, lifted: 0, ...saved?.totals };
    this.tally = new Tally(deployment.site.floor, saved?.tally);
    this.find = nodeFinder(deployment.site);
  }

  /** Queues an owner's job for the one of these vehicles that has the fewest. @throws InputError if none can take it. */
  accept(request: JobRequest, candidates: readonly Driver[]): Driver {
    const { id, weight = CLASS_WEIGHTS.regular } = request;
    const [vias, goals] = [
      request.from === undefined ? undefined : this.find(request.from, "from"),
      this.find(request.to, "to"),
    ];
    const dwell =
      request.dwell === undefined
        ? this.deployment.dwell
        : Math.ceil((1000 * request.dwell) / this.deployment.step);
    const open = candidates.filter(({ saved }) => saved.jobs.length < MOST_QUEUED);
    if (open.length === 0)
      throw new InputError(`a vehicle has at most ${MOST_QUEUED} jobs open; send it again later`);
    for (const driver of open.sort((a, b) => a.saved.jobs.length - b.saved.jobs.length)) {
      const { fleet, jobs } = driver.saved;
      const leads = (from: number | undefined, to: number): boolean =>
        from === undefined || this.traffic.keeper.stepsBetween(from, to, { fleet }) < Infinity;
      const last =
        jobs.at(-1)?.to ?? (this.traffic.has(driver) ? this.traffic.wayOf(driver).place : undefined);
      for (const via of vias?.filter((it) => leads(last, it)) ?? [undefined]) {
        const to = goals.find((it) => leads(via ?? last, it));
        if (to === undefined) continue;
        jobs.push({ id, via, to, weight, dwell: Math.min(MAX_STEPS, dwell), paid: 0 });
        return driver;
      }
    }
    throw new InputError("no edges that the vehicle may use lead there from where it will be");
  }

  /** Whether the file, or chance, has another job for this vehicle. */
  hasMore({ listed, saved }: Driver, step: number): boolean {
    const { random } = this.deployment;
    if (!listed || saved.isOff) return false;
    if (saved.taken < listed.jobs.length) return true;
    if (!random || random.stations[saved.fleet].length < 2) return false;
    const { count = Infinity, steps = Infinity } = random;
    return count === Infinity && steps === Infinity
      ? saved.taken === 0
      : this.totals.drawn < count && step < steps;
  }

  /** Gives the keeper the vehicle's next goal, if it has none. */
  feed(driver: Driver, step: number): void {
    const { keeper, tracer } = this.traffic;
    const { id, saved } = driver;
    const { jobs: kept, place, released } = keeper.view(id);
    if (kept.length > 0) return;
    if (saved.jobs.length === 0 && this.hasMore(driver, step)) saved.jobs.push(this.next(driver, place));
    const job = saved.jobs.at(0);
    if (!job) return;
    if (job.via === place && released.length === 0) job.via = undefined;
    const { via, to, weight, dwell, start } = job;
    this.traffic.isDirty = true;
    try {
      keeper.assign(
        id,
        via === undefined ? { goal: to, weight, dwell, start } : { goal: via, weight, start },
      );
      if (!job.begun) {
        const steps = (from: number, goal: number): number => keeper.stepsBetween(from, goal, saved);
        const shortest = via === undefined ? steps(place, to) : steps(place, via) + steps(via, to);
        job.begun = { at: Math.max(step, start ?? 0, saved.freeAt), shortest: Math.min(MAX_STEPS, shortest) };
        this.tally.given++;
      }
      if (via === undefined) tracer.note({ jobs: [{ robot: id, to, weight, dwell }] });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.warn(`dropped a job to ${placeLabel(this.deployment.site.floor, to)}: ${error.message}`);
      this.end(driver, "no edges that the vehicle may use lead there from where it is");
    }
  }

  /** The vehicle is where the keeper was to take it. Returns whether that ends its job. */
  reach(driver: Driver, step: number): boolean {
    const { saved, listed } = driver;
    const [job] = saved.jobs;
    const { via, weight, dwell, begun: { at, shortest } = { at: step, shortest: 0 } } = job;
    job.via = undefined;
    if (via !== undefined) return false;
    // A vehicle may be faster than the forecast, which is no delay.
    this.tally.done(accountOf(saved, listed?.name), {
      weight,
      shortest,
      travel: Math.max(shortest, step - at),
    });
    saved.freeAt = step + dwell;
    this.end(driver);
    return true;
  }

  dropAll(driver: Driver, reason: string): void {
    const { saved, listed } = driver;
    while (saved.jobs.length > 0) this.end(driver, reason);
    const left = Math.max(0, (listed?.jobs.length ?? 0) - saved.taken);
    this.totals.dropped += left;
    saved.taken += left;
  }

  /** Puts what each bidder pays and gets down to its present job. */
  charge(auction: OrderAuction, driverOf: (id: number) => Driver): void {
    this.tally.auctions++;
    for (const { robot, value, pay, gets } of resultsOf(auction)) {
      const { saved } = driverOf(robot);
      saved.value += value;
      saved.paid += pay;
      const job = saved.jobs.at(0);
      if (!job) continue;
      if (job.paid === 0 && pay !== 0) this.tally.paying++;
      job.paid += pay;
      job.got = (job.got ?? 0) + gets;
    }
  }

  /** Counts steps in which a vehicle has stood and waited for another. */
  stand(driver: Driver, steps: number): void {
    const { keeper } = this.traffic;
    const { place, released, jobs } = keeper.view(driver.id);
    if (jobs.length === 0 || released.length > 0 || keeper.waitsFor(driver.id) === undefined)
      driver.stoodFor = 0;
    else for (let i = 0; i < steps; i++) this.tally.stood(place, ++driver.stoodFor);
  }

  private end(driver: Driver, reason?: string): void {
    this.totals[reason === undefined ? "arrived" : "dropped"]++;
    this.owners.end(driver, driver.saved.jobs.shift() as OpenJob, reason);
  }

  private next({ listed, saved }: Driver, place: number): OpenJob {
    const job = listed?.jobs.at(saved.taken++) ?? this.drawn(saved.fleet, place);
    const { from: via, to, start, dwell = this.deployment.dwell } = job;
    return { via, to, weight: weightOf(job), dwell, start, paid: 0 };
  }

  private drawn(fleet: number, place: number): BuiltJob {
    const { seed, stations } = this.deployment.random as NonNullable<Deployment["random"]>;
    const random = seeded((seeded(seed)(2 ** 32) + this.totals.drawn++) % 2 ** 32);
    const goals = stations[fleet].filter((it) => it !== place);
    return { to: goals[random(goals.length)], weight: WEIGHTS[random(WEIGHTS.length)] };
  }
}
