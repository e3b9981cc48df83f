// What managers tell each other. A turn for step t says: "my vehicles have reported the moves of step t - 1, and
// these are the outcomes at my rings for step t, which are in the ledger". Nobody starts a step without every turn.
import * as Schema from "effect/Schema";
import { MAX_SLOTS } from "../../kernel/index.js";
import { reader, Step, Whole } from "../mqtt/wire.js";
import type { OpenAuction } from "../../models/simulation/traffic.js";
import { MAX_VEHICLES } from "../floor/roster.js";

const oneForEachBidder = Schema.isMaxLength(2 * MAX_SLOTS);

export const RingOutcome = Schema.Struct({
  ring: Whole,
  go: Schema.Array(Schema.Boolean).check(oneForEachBidder),
  pay: Schema.Array(Schema.Int).check(oneForEachBidder),
});
export type RingOutcome = typeof RingOutcome.Type;

const Turn = Schema.Struct({
  fingerprint: Schema.String,
  rings: Schema.String,
  t: Step,
  outcomes: Schema.Array(RingOutcome).check(Schema.isMaxLength(MAX_VEHICLES)),
});
export type Turn = typeof Turn.Type;

export const readTurn = reader(Turn);

export const answers = ({ ring, go, pay }: RingOutcome, auction: OpenAuction): boolean =>
  ring === auction.ring && [go, pay].every(({ length }) => length === auction.bidders.length);

/** The turns of one step. */
export class Round {
  private turns: { rings: ReadonlySet<number>; turn: Turn }[] = [];

  constructor(private readonly ringCount: number) {}

  get isComplete(): boolean {
    return this.turns.reduce((sum, { rings }) => sum + rings.size, 0) === this.ringCount;
  }

  get unheard(): Set<number> {
    const all = Array.from({ length: this.ringCount }, (_, ring) => ring);
    return new Set(all.filter((ring) => !this.turns.some(({ rings }) => rings.has(ring))));
  }

  /** A later turn for a ring replaces the earlier one, which also bounds the memory used. */
  add(turn: Turn, rings: ReadonlySet<number>): void {
    const others = this.turns.filter((old) => ![...rings].some((ring) => old.rings.has(ring)));
    this.turns = [...others, { rings, turn }];
  }

  /** An outcome for each auction, once every ring's manager has spoken. A turn that lacks one is forgotten. */
  outcomes(auctions: readonly OpenAuction[]): RingOutcome[] | undefined {
    if (!this.isComplete) return undefined;
    const outcomes: RingOutcome[] = [];
    for (const auction of auctions) {
      const at = this.turns.findIndex(({ rings }) => rings.has(auction.ring));
      const outcome = this.turns[at].turn.outcomes.find((given) => answers(given, auction));
      if (!outcome) return void this.turns.splice(at, 1);
      outcomes.push(outcome);
    }
    return outcomes;
  }
}
