import { parseJson } from "../../models/io/decode.js";
import { readReceipt } from "../accounting/entries.js";
import { MAX_MESSAGE } from "../mqtt/link.js";
import { BadMessage, letterTo, reading, senderOf, type Machine, type Port } from "../mqtt/wire.js";
import { Intersections } from "./intersections.js";
import { checkHeader, readEntry } from "./journal.js";
import { Messages, type Dialect, type Message } from "./messages.js";
import type { Roster, Vehicle } from "../floor/roster.js";
import { readTurn } from "./manager-sync.js";

/** One manager's share of a site. */
export interface Assignment {
  readonly roster: Roster;
  readonly rings: ReadonlySet<number>;
  readonly dialect: Dialect;
}

/** When the run is over, a manager leaves without the others' goodbye once the broker has carried this many of its turns. */
const GOODBYES = 40;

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
  private readonly byTopic: Map<string, Vehicle>;
  private hasHeader = false;
  private goodbyes = 0;

  /** `append` returns when the line is on disk. Pass the journal so far to `replay` before the start. */
  constructor(
    private readonly assignment: Assignment,
    private readonly port: Port,
    append: (line: string) => void,
  ) {
    const { roster, rings, dialect } = assignment;
    const name = (this.name = managerName(assignment));
    const messages = (this.messages = new Messages(dialect));
    // A leading slash puts a topic outside the site's own prefix.
    const send = ({ topic, body }: Message): void => port.send(`/${topic}`, JSON.stringify(body));
    const ours = roster.vehicles.filter((vehicle) => vehicle.rings.some((ring) => rings.has(ring)));
    this.byTopic = new Map(ours.map((vehicle) => [`/${messages.stateTopic(vehicle.agv)}`, vehicle]));
    this.intersections = new Intersections(roster, rings, {
      order: ({ agv }, order) => send(messages.order(agv, order)),
      askState: ({ agv }) => send(messages.stateRequest(agv)),
      tell: (turn) => port.send(turnsOf(name), JSON.stringify(turn)),
      book: (text) => port.send(letterTo("accountant", name), text),
      record: (entry) => append(JSON.stringify(entry)),
    });
  }

  get progress(): number {
    return this.intersections.progress;
  }

  get isDone(): boolean {
    return this.intersections.isDismissed || this.goodbyes >= GOODBYES;
  }

  replay(line: string): void {
    if (line.trim() === "") return;
    if (this.hasHeader) this.intersections.recall(readEntry(line));
    else checkHeader(line.trim(), this.assignment.roster, this.assignment.rings);
    this.hasHeader = true;
  }

  start(): void {
    const each = [...this.byTopic.keys()];
    // A subscription is a packet too, and a broker may limit its size.
    const fits = Buffer.byteLength(each.join("___")) <= MAX_MESSAGE / 2;
    const states = fits ? each : [`/${this.messages.stateTopic({ manufacturer: "+", serialNumber: "+" })}`];
    this.port.listen([...states, turnsOf("+"), letterTo(this.name, "accountant")]);
    this.retry();
  }

  hear(topic: string, text: string): void {
    const { intersections, messages, name } = this;
    const vehicle = this.byTopic.get(topic);
    if (vehicle) {
      const state = reading(() => messages.readState(vehicle.agv, parseJson(text)));
      intersections.hearState(vehicle, state);
    } else if (topic === letterTo(name, "accountant"))
      intersections.hearReceipt(reading(() => readReceipt(text)));
    else if (topic === turnsOf(name)) this.goodbyes += intersections.isOver ? 1 : 0;
    else if (/^manager(-\d+)?$/.test(senderOf(topic))) intersections.hearTurn(reading(() => readTurn(text)));
    else if (!topic.startsWith("/")) throw new BadMessage("its sender is no manager");
  }

  retry(): void {
    this.intersections.retry();
  }
}
