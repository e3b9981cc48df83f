// What the manager tells the operator once a second, and of each change.
import * as Schema from "effect/Schema";
import { Whole } from "../../mqtt/wire.js";
import { AlarmLog } from "./alarms.js";
import type { ManagerParts } from "./inbox.js";
import { OPERATOR } from "./requests.js";

export const STATUS_TOPIC = `status/${OPERATOR}/manager`;

export const Status = Schema.Struct({
  step: Whole,
  arrived: Whole,
  dropped: Whole,
  open: Whole,
  unbooked: Whole,
  alarms: Schema.Array(Schema.String),
});

const STATUS_MS = 1000;
const MOST_ALARMS = 50;

export class StatusReporter {
  private readonly log: AlarmLog;
  private told = { at: -Infinity, arrived: 0 };

  constructor(
    private readonly parts: ManagerParts,
    say: (alarm: string) => void,
  ) {
    this.log = new AlarmLog(say);
  }

  /** Sends the status if it is due. */
  report(now: number, step: number, alarms: ReadonlyMap<string, string>): void {
    const { controller, ledger, channel } = this.parts;
    const counts = controller.jobCounts;
    const { arrived } = counts;
    if (!this.log.update(alarms) && arrived === this.told.arrived && now - this.told.at < STATUS_MS) return;
    this.told = { at: now, arrived };
    const texts = [...alarms].slice(0, MOST_ALARMS).map((alarm) => alarm.join(" ").slice(0, 400));
    channel.send(STATUS_TOPIC, JSON.stringify({ step, ...counts, unbooked: ledger.backlog, alarms: texts }));
  }
}
