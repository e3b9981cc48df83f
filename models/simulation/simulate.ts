import type { Outcome } from "../../kernel/index.js";
import type { Run } from "../results/summary.js";
import { reporting } from "./auction-record.js";
import { policyOf } from "./driving.js";
import { supplyingInputs } from "./inputs.js";
import { RunLifecycle } from "./run-lifecycle.js";
import { setUp, type Simulation, type Site } from "./setup.js";
import { Traffic, type OpenAuction } from "./traffic.js";

/**
 * Drives the robots to their goals, or until they lock. The same input gives the same run.
 * @throws InputError if the network or a job is invalid, or a goal cannot be reached.
 */
export const simulate = (simulation: Simulation): Run => run(setUp(simulation), simulation);

type OnSite = Omit<Simulation, "network" | "mechanism" | "routes">;

function ending(lifecycle: RunLifecycle, { ledger }: Traffic, { keepTrips = true }: OnSite): Run {
  ledger.creditAll();
  const trips = lifecycle.trips();
  return { summary: lifecycle.summary(trips, ledger.held), trips: keepTrips ? trips : [] };
}

export function run(site: Site, simulation: OnSite): Run {
  const { onAuction, onDockHold, metering } = simulation;
  const reported = onAuction
    ? reporting(site.decide, site.roads, () => traffic.time, onAuction)
    : site.decide;
  const decide = supplyingInputs(reported, site.mechanism, simulation.seed);
  const traffic: Traffic = new Traffic(site.roads, decide, policyOf(site.mechanism, metering), onDockHold);
  const lifecycle = new RunLifecycle(site, simulation, traffic);
  while (!lifecycle.isOver) {
    lifecycle.begin();
    lifecycle.end(traffic.step());
  }
  return ending(lifecycle, traffic, simulation);
}

/** A run that pauses at each step: it yields the step's auctions, and goes on when given their outcomes. */
export function* stepping(
  site: Site,
  simulation: Omit<OnSite, "onAuction" | "onDockHold">,
): Generator<readonly OpenAuction[], Run, readonly Outcome[]> {
  const traffic = new Traffic(site.roads, site.decide, policyOf(site.mechanism, simulation.metering));
  const lifecycle = new RunLifecycle(site, simulation, traffic);
  while (!lifecycle.isOver) {
    lifecycle.begin();
    const auctions = traffic.open();
    lifecycle.end(traffic.close(auctions, yield auctions));
  }
  return ending(lifecycle, traffic, simulation);
}
