// What the manager tells the operator once a second, and of each change.
import type { Activity } from "../../../models/as-built/control/activity.js";
import { activityText, type Names } from "../../../models/as-built/control/activity-text.js";
import { PlaceNames } from "../../../models/as-built/control/place-names.js";
import { builtTraceHeader } from "../../../models/as-built/control/trace.js";
import type { HeldContest } from "../../../models/as-built/order/route-history.js";
import { clipped } from "../../../models/io/warn.js";
import { MAX_MESSAGE } from "../../mqtt/link.js";
import { activitiesOf, type Moment } from "./activities.js";
import { AlarmLog } from "./alarms.js";
import type { ManagerParts } from "./parts.js";
import { OPERATOR } from "./requests.js";

export const STATUS_TOPIC = `status/${OPERATOR}/manager`;

const STATUS_MS = 1000;
const MOST_ALARMS = 50;
/** In characters. With these, one vehicle's entry always fits beside the alarms and the closed edges. */
const LONGEST_TEXT = 400;
const LONGEST_NAME = 150;

const bytesOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

/** The first of the items that a JSON list of so many bytes has room for. */
function fitting<T, Entry>(items: readonly T[], bytes: number, entryOf: (item: T) => Entry): Entry[] {
  const entries: Entry[] = [];
  for (const item of items) {
    const entry = entryOf(item);
    bytes -= bytesOf(entry) + 1;
    if (bytes < 0) break;
    entries.push(entry);
  }
  return entries;
}

export class StatusReporter {
  private readonly log: AlarmLog;
  private readonly places: PlaceNames;
  private readonly names: Names<HeldContest>;
  private told = { at: -Infinity, arrived: 0 };
  /** A fleet that is too large for one message is listed in turns. This is the index of the next vehicle. */
  private next = 0;

  constructor(
    private readonly parts: ManagerParts,
    say: (alarm: string) => void,
  ) {
    const { site } = parts.deployment;
    this.log = new AlarmLog(say);
    this.places = new PlaceNames(builtTraceHeader(site.floor, []).cells, (name) =>
      clipped(name, LONGEST_NAME),
    );
    this.names = {
      robot: (id) => `robot ${clipped(`${parts.registry.of(id).listed?.name ?? id}`, LONGEST_NAME)}`,
      stretch: (places) => this.places.stretch(places),
      edge: (places) => this.places.edge(places),
      contest: ({ step, auction }) =>
        `the ${auction.rule === "auction" ? "auction" : "contest"} at step ${step}`,
    };
  }

  /** Sends the status if it is due. */
  report(moment: Moment, alarms: ReadonlyMap<string, string>): void {
    const { controller, ledger, channel, pauses, closures } = this.parts;
    const { now, step } = moment;
    const counts = controller.jobCounts;
    const { arrived } = counts;
    if (!this.log.update(alarms) && arrived === this.told.arrived && now - this.told.at < STATUS_MS) return;
    this.told = { at: now, arrived };
    const texts = fitting([...alarms].slice(0, MOST_ALARMS), MAX_MESSAGE / 2, (alarm) =>
      alarm.join(" ").slice(0, LONGEST_TEXT),
    );
    const activities = [...activitiesOf(this.parts, moment)];
    const closed = fitting(closures.all, MAX_MESSAGE / 4, (pair) => pair.map((it) => this.places.place(it)));
    const head = {
      step,
      ...counts,
      unbooked: ledger.backlog,
      paused: pauses.isSitePaused,
      closed,
      alarms: texts,
      fleet: activities.length,
    };
    const room = MAX_MESSAGE - bytesOf({ ...head, vehicles: [] });
    const inTurn = [...activities.slice(this.next), ...activities.slice(0, this.next)];
    const vehicles = fitting(inTurn, room, ([id, activity]) => this.entryOf(id, activity));
    this.next = vehicles.length < inTurn.length ? (this.next + vehicles.length) % inTurn.length : 0;
    channel.send(STATUS_TOPIC, JSON.stringify({ ...head, vehicles }));
  }

  private entryOf(id: number, activity: Activity): object {
    const { registry, controller } = this.parts;
    const { name, listed, saved } = registry.of(id);
    const { place, open } = controller.view(id);
    const named = (it?: number): string | undefined => (it === undefined ? it : this.places.place(it));
    const short = (text?: string): string | undefined => text && clipped(text, LONGEST_NAME);
    const job = open.at(0);
    return {
      id,
      name: short(listed?.name),
      agv: short(name),
      owner: short(saved.agv.owner),
      at: named(place),
      state: activity.state,
      reason: activityText(activity, this.names).slice(0, LONGEST_TEXT),
      waitsFor: activity.waitsFor,
      job: job && { id: job.id, number: job.number, from: named(job.via), to: named(job.to) },
      queued: Math.max(0, open.length - 1),
    };
  }
}
