import { readReceipt } from "../accounting/entries.js";
import { BadMessage, topicTo, reading, senderOf, type Machine, type Port } from "../mqtt/wire.js";
import { Contact } from "./contact.js";
import type { Dialect } from "./dialect.js";
import { Intersections } from "./intersections.js";
import { checkHeader, readEntry } from "./journal.js";
import { Messages } from "./messages.js";
import { OrderSender } from "./order-sender.js";
import type { Roster, Vehicle } from "../floor/roster.js";
import { readTurn } from "./manager-sync.js";
import { onMap } from "./state.js";

/** One manager's share of a site. */
export interface Assignment {
  readonly roster: Roster;
  readonly rings: ReadonlySet<number>;
  readonly dialect: Dialect;
  /** Milliseconds of silence before a vehicle is asked for its state. */
  readonly silence: number;
  /** Milliseconds before it is asked again for its factsheet. Default: the silence. */
  readonly retry?: number;
}

/**
 * When the run is over, a manager stops waiting for the others to confirm once the broker has carried this many of its
 * turns.
 */
const MOST_FINAL_TURNS = 40;

const turnsOf = (sender: string): string => `turn/all/${sender}`;

/** Its name in topics, in the ledger and for credentials. */
export function managerName({ roster, rings }: Assignment): string {
  const all = roster.simulation.network.rings;
  return rings.size === all.length ? "manager" : `manager-${all.findIndex((_, ring) => rings.has(ring))}`;
}

/** A manager as it meets the broker: every message is checked here before `Intersections` hears of it. */
export class ManagerRole implements Machine {
  readonly intersections: Intersections;
  private readonly name: string;
  private readonly messages: Messages;
  private readonly byTopic = new Map<string, Vehicle>();
  private readonly contacts = new Map<Vehicle, Contact>();
  private readonly senders = new Map<Vehicle, OrderSender>();
  private hasHeader = false;
  private goodbyes = 0;

  /** `append` returns when the line is on disk. Pass the journal so far to `replay` before the start. */
  constructor(
    private readonly assignment: Assignment,
    private readonly port: Port,
    append: (line: string) => void,
    private readonly now: () => number,
  ) {
    const { roster, rings, dialect, silence, retry = silence } = assignment;
    const name = (this.name = managerName(assignment));
    const messages = (this.messages = new Messages(dialect));
    for (const vehicle of roster.vehicles.filter((it) => it.rings.some((ring) => rings.has(ring)))) {
      this.contacts.set(
        vehicle,
        new Contact(vehicle.agv, messages, silence, (state) => onMap(state, roster.floor.mapId)),
      );
      this.senders.set(vehicle, new OrderSender(vehicle.agv, messages, retry, (it) => port.send(...it)));
      for (const topic of messages.filters([vehicle.agv])) this.byTopic.set(topic, vehicle);
    }
    this.intersections = new Intersections(roster, rings, {
      order: (vehicle, order, state) => this.senderTo(vehicle).send(order, state, now()),
      limitsOf: (vehicle) => this.senderTo(vehicle),
      askState: (vehicle) => {
        const request = this.contactOf(vehicle).request(now());
        if (request) port.send(...request);
      },
      absence: (vehicle) => this.contactOf(vehicle).absence,
      tell: (turn) => port.send(turnsOf(name), JSON.stringify(turn)),
      book: (text) => port.send(topicTo("accountant", name), text),
      record: (entry) => append(JSON.stringify(entry)),
    });
  }

  get progress(): number {
    return this.intersections.progress;
  }

  get isDone(): boolean {
    return this.intersections.isDismissed || this.goodbyes >= MOST_FINAL_TURNS;
  }

  replay(line: string): void {
    if (line.trim() === "") return;
    if (this.hasHeader) this.intersections.recall(readEntry(line));
    else checkHeader(line.trim(), this.assignment.roster, this.assignment.rings);
    this.hasHeader = true;
  }

  start(): void {
    const states = this.messages.filters([...this.contacts.keys()].map(({ agv }) => agv));
    this.port.listen([...states, turnsOf("+"), topicTo(this.name, "accountant")]);
    this.retry();
  }

  hear(topic: string, text: string, isRetained = false): void {
    const { intersections, name } = this;
    const vehicle = this.byTopic.get(topic);
    if (vehicle) {
      const contact = this.contactOf(vehicle);
      const state = contact.hear(topic, text, isRetained, this.now());
      if (state) this.senderTo(vehicle).note(state, this.now());
      intersections.hearState(vehicle, contact.state);
    } else if (topic === topicTo(name, "accountant"))
      intersections.hearReceipt(reading(() => readReceipt(text)));
    else if (topic === turnsOf(name)) this.goodbyes += intersections.isOver ? 1 : 0;
    else if (/^manager(-\d+)?$/.test(senderOf(topic))) intersections.hearTurn(reading(() => readTurn(text)));
    else if (!topic.startsWith("/")) throw new BadMessage("its sender is no manager");
  }

  retry(): void {
    this.intersections.retry();
  }

  private senderTo(vehicle: Vehicle): OrderSender {
    return this.senders.get(vehicle) as OrderSender;
  }

  private contactOf(vehicle: Vehicle): Contact {
    return this.contacts.get(vehicle) as Contact;
  }
}
