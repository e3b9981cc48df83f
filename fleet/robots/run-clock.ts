import { join } from "node:path";
import { requireWhole } from "../../models/io/input-error.js";
import { MAX_ROBOTS } from "../../models/simulation/jobs.js";
import { ClockState, NEW_CLOCK } from "./clock-state.js";
import { Clock, type ClockRules } from "./clock.js";
import { host, type Connection } from "../mqtt/host.js";
import { StateFile, type StateOptions } from "../storage/state-file.js";

export interface ClockOptions extends ClockRules, StateOptions {
  /** The fewest milliseconds from the start of one step to that of the next. */
  readonly period: number;
}

export const checkPeriod = (period: number): void => requireWhole("--period", period, 0, 3_600_000);

/** Runs the clock until the connection's signal ends it, and returns its last state. */
export async function runClock(options: ClockOptions, connection: Connection): Promise<ClockState> {
  const { folder, flush, period, quorum } = options;
  requireWhole("--robots", quorum, 0, MAX_ROBOTS);
  checkPeriod(period);
  let state = NEW_CLOCK;
  await host("clock", connection, (port, own, act) => {
    const file = own(new StateFile(join(folder, "clock.jsonl"), "sparcas-clock-state", ClockState, flush));
    state = file.read() ?? state;
    let timer: NodeJS.Timeout | undefined;
    own({ close: () => clearTimeout(timer) });
    const pause = (resume: () => void): void => void (timer = setTimeout(() => act(resume), period));
    const save = (next: ClockState): void => file.write((state = next));
    return new Clock(options, { ...port, save, ...(period > 0 && { pause }) }, state);
  });
  return state;
}
