import { InputError } from "../../models/io/input-error.js";
import { booking, misfit, readReceipt, type Receipt } from "../accounting/entries.js";
import type { RobotState } from "./robot-state.js";
import { readDispatch, readFromClock, type Dispatch, type Report, type Seal } from "./messages.js";
import type { Waiting } from "./move.js";
import type { PeerMessages } from "./peer-messages.js";
import { BadMessage, topicTo, reading, robotName, senderOf } from "../mqtt/wire.js";

export const THE_CLOCK = "the clock";

/** The clock has refused to admit this robot. */
export class Refusal extends InputError {}

/** A robot's dealings with the clock, the accountant and the recorder. Each request is sent until it is answered. */
export class ServiceRequests {
  private readonly name: string;
  private seal: Seal | undefined;
  private receipt: Receipt | undefined;
  private job: Dispatch | undefined;

  constructor(
    private readonly id: number,
    private readonly peers: PeerMessages,
    private readonly mechanism: string,
  ) {
    this.name = robotName(id);
  }

  /** Returns `end` when the clock lets the robot go. */
  hear(topic: string, text: string, state: RobotState): "end" | undefined {
    const sender = senderOf(topic);
    if (sender === "clock") return this.hearClock(text, state);
    if (sender === "accountant") this.receipt = reading(() => readReceipt(text));
    else if (sender === "recorder") this.job = reading(() => readDispatch(text));
    else throw new BadMessage("a robot expects no letter from this sender");
    return undefined;
  }

  /** The recorder hears of a step only when the ledger has it, so that it can end the run there. */
  *account({ owed, status, stage }: RobotState): Waiting {
    if (owed.length > 0) {
      const { text, ref } = booking(owed);
      const topic = topicTo("accountant", this.name);
      this.peers.keep(topic, text);
      while (this.receipt?.ref !== ref) yield "the accountant";
      // The ledger may be past the step of a robot that has left the fleet, but not past that of one that still drives.
      const reason = misfit(this.receipt, this.mechanism, stage === "driving" ? owed[0].t : Infinity);
      if (reason) throw this.error(reason);
      if (this.receipt.refused)
        throw this.error(`the accountant refuses its entries: ${this.receipt.refused}`);
      this.peers.forget(topic);
    }
    if (status) this.peers.keep(topicTo("recorder", this.name), JSON.stringify(status));
  }

  *nextJob(t: number): Waiting<Dispatch> {
    while (this.job?.t !== t) yield "a job from the recorder";
    return this.job;
  }

  *report(report: Report): Waiting<Seal> {
    const { t, round, joins, reads } = report;
    const fits = (seal: Seal): boolean =>
      seal.round === round &&
      (joins ? seal.admitted === true : seal.t === t) &&
      reads.every((place) => place in seal.voices);
    this.peers.keep(topicTo("clock", this.name), JSON.stringify(report));
    while (!this.seal || !fits(this.seal))
      yield `${THE_CLOCK} to ${joins ? "admit it" : `go on from step ${t}`}`;
    return this.seal;
  }

  private hearClock(text: string, { life, t, round, stage }: RobotState): "end" | undefined {
    const word = reading(() => readFromClock(text));
    if (word.life !== life) return undefined;
    if (word.kind === "end") return "end";
    if (word.kind === "refused") throw new Refusal(`robot ${this.id}: the clock refuses it: ${word.reason}`);
    // The clock cannot be ahead of the saved state: it seals no round without this robot's report, which follows the save.
    if (stage === "joining" ? !word.admitted : word.t > t || (word.t === t && word.round > round))
      throw this.error(`its state is of step ${t}, but it has since reported for step ${word.t}`);
    this.seal = word;
    return undefined;
  }

  private error(message: string): InputError {
    return new InputError(`robot ${this.id}: ${message}`);
  }
}
