import type { Job } from "../../models/index.js";
import { componentsOf as partsOf } from "../../models/network/components.js";
import { seeded } from "../../models/math/random.js";
import type { Site } from "../../models/simulation/setup.js";
import { run } from "../../models/simulation/simulate.js";
import { Collision } from "../../models/simulation/traffic.js";
import type { Scenario } from "./scenarios.js";

/** Robot-steps to spend on trying variations. Counting work, not time, keeps the result the same everywhere. */
const BUDGET = 6_000_000;

/** Makes a gridlock smaller. A gridlock depends on timing, so only dropping robots soon stops helping. */
class Shrinker {
  work = 0;
  /** A cycle needs as many robots as it is long, so a longer one is no progress, until the very end. */
  private longestCycle = Infinity;
  private anyCycle = false;
  private readonly docks: ReadonlySet<number>;

  constructor(
    private readonly site: Site,
    public best: Scenario,
  ) {
    this.docks = new Set(partsOf(best.network).largest.map(({ cell }) => cell));
  }

  /** Takes the jobs as the new best if they lock. */
  attempt(jobs: readonly Job[], breakdowns = this.best.breakdowns): boolean {
    if (jobs.length === 0) return false;
    const own = breakdowns?.filter(({ robot }) => jobs.some(({ id }) => id === robot));
    const scenario = { ...this.best, jobs, breakdowns: own?.length ? own : undefined };
    try {
      const { summary } = run(this.site, scenario);
      this.work += jobs.length * summary.makespan + this.best.network.cells.length;
      if (!summary.waiting || summary.waiting.length > this.longestCycle) return false;
      this.best = scenario;
      if (!this.anyCycle) this.longestCycle = summary.waiting.length;
      return true;
    } catch (error) {
      if (error instanceof Collision) return false;
      throw error;
    }
  }

  /** Drops runs of jobs, halving their length, until no single job can go. */
  drop(): void {
    for (let size = this.best.jobs.length >> 1; size >= 1;) {
      const before = this.best.jobs.length;
      for (let i = 0; i < this.best.jobs.length;)
        if (!this.attempt(this.best.jobs.toSpliced(i, size))) i += size;
      if (size > 1 || this.best.jobs.length === before) size >>= 1;
    }
  }

  /** Drops every job that the gridlock can do without, whatever cycle is left. */
  finish(): void {
    this.anyCycle = true;
    this.longestCycle = Infinity;
    this.drop();
  }

  /** Keeps only the robots nearest the waiting cycle, and starts each at a dock that it passed shortly before. */
  closeIn(): void {
    const { jobs, network } = this.best;
    const passed = new Map<number, { cell: number; t: number }[]>(jobs.map(({ id }) => [id, []]));
    const { summary } = run(this.site, {
      ...this.best,
      onStep: ({ t, at }) => {
        for (const [id, cell] of Object.entries(at)) {
          const path = passed.get(Number(id)) ?? [];
          if (path.at(-1)?.cell !== cell) path.push({ cell, t });
        }
      },
    });
    const cycle = summary.waiting ?? [];
    const lockedAt = Math.max(0, ...cycle.map(({ robot }) => passed.get(robot)?.at(-1)?.t ?? 0));
    const distance = (cell: number): number =>
      Math.min(
        ...cycle.map((wait) =>
          Math.hypot(
            network.cells[cell].x - network.cells[wait.cell].x,
            network.cells[cell].y - network.cells[wait.cell].y,
          ),
        ),
      );
    for (let count = cycle.length; count > 0 && count < 4 * jobs.length; count *= 2)
      for (const lead of [0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32]) {
        const restart = lockedAt - lead;
        const near = jobs.flatMap((job) => {
          const path = passed.get(job.id) ?? [];
          const stops = path.filter(({ cell }) => this.docks.has(cell));
          const stop = stops.findLast(({ t }) => t <= restart) ?? stops.at(0);
          const end = path.findLast(({ t }) => t <= lockedAt);
          if (!stop || !end || (end.cell === job.to && end.t < restart)) return [];
          return [
            {
              job: { ...job, from: stop.cell, start: Math.max(0, stop.t - restart) },
              away: distance(end.cell),
            },
          ];
        });
        const kept = near.sort((a, b) => a.away - b.away).slice(0, count);
        if (
          this.attempt(
            kept.map(({ job }) => job),
            [],
          )
        )
          return;
      }
  }

  /** Changes one job at random, keeps any change that still locks, and tries it with one robot fewer. */
  vary(): void {
    const random = seeded(1);
    const docks = [...this.docks];
    while (this.work < BUDGET && this.best.jobs.length > 1) {
      const { jobs } = this.best;
      const i = random(jobs.length);
      const [job, other] = [jobs[i], jobs[random(jobs.length)]];
      const beside =
        docks[(docks.indexOf(other.from) + docks.length + random(11) - 5) % docks.length] ?? other.from;
      const changes = [
        { from: beside },
        { from: other.from },
        { to: other.to },
        { from: beside, to: other.to },
        { start: random(4) },
        { start: 0 },
      ];
      const varied = jobs.with(i, { ...job, ...changes[random(changes.length)] });
      if (!this.attempt(varied.toSpliced(random(jobs.length), 1))) this.attempt(varied);
    }
  }
}

/** A scenario that locks too, with the fewest robots found. Without any one of them, it does not lock. */
export function shrinkGridlock(site: Site, scenario: Scenario): Scenario {
  const shrinker = new Shrinker(site, scenario);
  shrinker.attempt(scenario.jobs, []);
  shrinker.closeIn();
  shrinker.drop();
  shrinker.closeIn();
  shrinker.work = 0;
  shrinker.vary();
  shrinker.finish();
  // Ties go by the order of ids, which this keeps.
  const ranked = shrinker.best.jobs.toSorted((a, b) => a.id - b.id).map((job, i) => ({ ...job, id: i + 1 }));
  if (!shrinker.best.breakdowns) shrinker.attempt(ranked);
  return shrinker.best;
}
