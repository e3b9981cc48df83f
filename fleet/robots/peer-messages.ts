import { InputError } from "../../models/io/input-error.js";
import type { Network } from "../../models/network/network.js";
import { readNote, type Note, type NoteOf, type AddressedNote, type Seal } from "./messages.js";
import { BadMessage, digestOf, idOf, reading, robotName, senderOf, type Port } from "../mqtt/wire.js";

export interface Heard<N extends Note = Note> {
  readonly place: string;
  readonly id: number;
  readonly note: N;
}

/** Far more notes than the places that a robot reads can hold. A note that a flood of others displaces is sent again. */
const MOST_NOTES = 10_000;

const keyOf = (topic: string, digest: string): string => `${topic} ${digest}`;

/** Throws an `InputError` if a note names what is not on the map, or another robot than its sender. */
function checkNote({ cells, lanes }: Network, id: number, note: Note): void {
  const named = note.kind === "at" ? [note.next] : note.kind === "probe" ? [note.asked, note.at] : [];
  if (named.some((lane) => lane >= lanes.length)) throw new InputError("there is no such lane");
  if (note.kind === "at" && note.cell >= cells.length) throw new InputError("there is no such cell");
  if (note.kind === "bid" && note.bidder.id !== id) throw new InputError("it bids for another robot");
}

/** The notes that one robot has heard, and the messages that it keeps sending. */
export class PeerMessages {
  /** By topic and digest, so that two different notes from one robot are both kept. */
  private readonly heard = new Map<string, Heard>();
  private readonly outbox = new Map<string, [string, string]>();
  private readonly name: string;

  constructor(
    private readonly id: number,
    private readonly network: Network,
    private readonly port: Port,
  ) {
    this.name = robotName(id);
  }

  /** The notes that it has sent since `forget`. */
  get told(): [string, string][] {
    return [...this.outbox.values()].filter(([topic]) => !topic.startsWith("to/"));
  }

  /** Sends a message now, and at each retry until `forget`. */
  keep(topic: string, text: string): void {
    if (this.outbox.has(topic + text) || this.outbox.size >= MOST_NOTES) return;
    this.outbox.set(topic + text, [topic, text]);
    this.port.send(topic, text);
  }

  say({ place, note }: AddressedNote): void {
    const [topic, text] = [`${place}/${this.name}`, JSON.stringify(note)];
    this.keep(topic, text);
    this.heard.set(keyOf(topic, digestOf(text)), { place, id: this.id, note });
  }

  retry(): void {
    for (const [topic, text] of this.outbox.values()) this.port.send(topic, text);
  }

  /** Stops sending the message on this topic, or all. */
  forget(only?: string): void {
    for (const [key, [topic]] of this.outbox) if (topic === (only ?? topic)) this.outbox.delete(key);
  }

  /** Drops the notes of other steps. */
  turnTo(t: number): void {
    for (const [key, { note }] of this.heard) if (note.t !== t) this.heard.delete(key);
  }

  hear(topic: string, text: string): void {
    const key = keyOf(topic, digestOf(text));
    if (this.heard.has(key)) return;
    const id = idOf(senderOf(topic));
    if (id === undefined) throw new BadMessage("its sender is no robot");
    const note = reading(() => readNote(text));
    reading(() => checkNote(this.network, id, note));
    if (this.heard.size >= MOST_NOTES) this.heard.delete(this.heard.keys().next().value as string);
    this.heard.set(key, { place: topic.slice(0, topic.lastIndexOf("/")), id, note });
  }

  all<Kind extends Note["kind"]>(t: number, kind: Kind): Heard<NoteOf<Kind>>[] {
    return [...this.heard.values()].filter(
      (it): it is Heard<NoteOf<Kind>> => it.note.kind === kind && it.note.t === t,
    );
  }

  /** The notes that a seal vouches for, and the robots whose note, with that very digest, it has not heard. */
  match({ t, round, voices }: Seal, reads: readonly string[]): { notes: Heard[]; missing: number[] } {
    const notes: Heard[] = [];
    const missing: number[] = [];
    for (const place of reads) {
      const kind = round === 1 ? "at" : place.startsWith("ring") ? "bid" : "turn";
      for (const [id, digest] of voices[place]) {
        const heard = this.heard.get(keyOf(`${place}/${robotName(id)}`, digest));
        if (heard?.note.kind === kind && heard.note.t === t) notes.push(heard);
        else missing.push(id);
      }
    }
    return { notes, missing };
  }
}
