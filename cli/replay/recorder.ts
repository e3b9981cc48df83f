import { basename } from "node:path";
import { mechanisms } from "../../kernel/mechanisms.js";
import { figure } from "../../models/io/figure.js";
import type { HeldAuction, Job, Network, Run, TraceStep } from "../../models/index.js";
import type { DockRule } from "../../models/simulation/driving.js";
import type { DockHold } from "../../models/simulation/traffic.js";
import type { RunFlags } from "../shared/run-input.js";
import { summaryText } from "../shared/summary-text.js";
import { kindOf } from "./kinds.js";
import { checkFits, MAX_POSITIONS, tooLarge } from "./limits.js";
import { NumberWriter } from "./numbers.js";
import { writeAuction, writeTrip, type Facts, type RecordedRobot, type RecordedTrip } from "./recording.js";
import { stoppagesOf } from "./stoppages.js";

const robotOf = ({ id, name, weight, owner }: Job): RecordedRobot => ({
  id,
  name,
  kind: kindOf(weight),
  owner,
});

/** Watches a run, and packs it for a page. */
export class ReplayRecorder {
  private readonly auctions = new NumberWriter();
  private readonly paths = new Map<number, { first: number; cells: number[] }>();
  private readonly dockHolds: Record<number, [since: number, rule: DockRule][]> = {};
  private positions = 0;

  constructor(
    private readonly network: Network,
    private readonly flags: Partial<Pick<RunFlags, "layout" | "mechanism" | "breakdown">>,
  ) {
    checkFits({ network, jobs: [] });
  }

  readonly onAuction = (held: HeldAuction): void => writeAuction(this.auctions, held);

  readonly onDockHold = ({ t, cell, rule }: DockHold): void => {
    const changes = (this.dockHolds[cell] ??= []);
    if (changes.at(-1)?.[1] !== rule) changes.push([t, rule]);
  };

  /** @throws InputError as soon as the run is too large. */
  readonly onStep = ({ t, at }: TraceStep): void => {
    for (const key in at) {
      const trip = Number(key);
      if (!this.paths.get(trip)?.cells.push(at[key])) this.paths.set(trip, { first: t, cells: [at[key]] });
      this.positions++;
    }
    if (this.positions > MAX_POSITIONS)
      throw tooLarge(MAX_POSITIONS, "robot positions", `this run passed that at step ${figure(t)}`);
  };

  /** A line of JSON, and then the numbers. */
  finish({ summary, trips }: Run): Uint8Array {
    const { layout, mechanism, breakdown = [] } = this.flags;
    const { cells, rings, lanes, docks, yUp } = this.network;
    const steps = summary.makespan;
    const recorded = trips.map(({ key, job, arrivedAt }): RecordedTrip => {
      const { id: robot, from, to, start = 0 } = job;
      const path = this.paths.get(key) ?? { first: steps + 1, cells: [] };
      return { robot, from, to, start, arrived: arrivedAt !== null, ...path };
    });
    const facts: Facts = {
      layout: layout && basename(layout),
      mechanism: summary.mechanism,
      isBuiltIn: mechanisms.some(({ name }) => name === mechanism),
      headline: summaryText(summary).split("\n")[0],
      steps,
      isContinuous: summary.throughput !== undefined,
      network: { cells, rings, lanes, docks: docks.map(({ cell, name }) => ({ cell, name })), yUp },
      robots: trips.filter(({ key, job }) => key === job.id).map(({ job }) => robotOf(job)),
      stoppages: stoppagesOf(breakdown, recorded, steps),
      dockHolds: this.dockHolds,
      waiting: summary.waiting,
      trips: trips.length,
    };
    const numbers = new NumberWriter();
    for (const trip of recorded) writeTrip(numbers, trip);
    return Buffer.concat([Buffer.from(`${JSON.stringify(facts)}\n`), numbers.bytes, this.auctions.bytes]);
  }
}
