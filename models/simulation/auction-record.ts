import type { Auction, Outcome } from "../../kernel/index.js";
import type { Auctioneer } from "./adapter.js";
import type { Roads } from "../network/roads.js";
import type { Robot } from "./robot.js";

/** One ring's auction at one step, in the format of `decide`. */
export interface HeldAuction {
  /** The step that it decided: its movers stand on their new cells in that line of the trace. */
  readonly t: number;
  /** An index into the network's rings. */
  readonly ring: number;
  readonly auction: Auction;
  readonly outcome: Outcome;
}

/** Wraps an auctioneer so that it reports a copy of each auction. */
export const reporting =
  (
    decide: Auctioneer,
    { ringOf, ahead }: Roads,
    now: () => number,
    report: (held: HeldAuction) => void,
  ): Auctioneer =>
  (live) => {
    const outcome = decide(live);
    const { slots, room, inputs } = live;
    const bidders = live.bidders.map(({ id, move, slot, bid, barred, exit, owner, inputs }) => ({
      id,
      move,
      slot,
      bid,
      ...(barred && { barred }),
      ...(exit !== undefined && { exit }),
      ...(owner !== undefined && { owner }),
      ...(inputs && { inputs }),
    }));
    const ring = ringOf[ahead[(live.bidders[0] as Robot).cell]];
    report({
      t: now(),
      ring,
      auction: { slots, bidders, ...(room && { room }), ...(inputs && { inputs }) },
      outcome,
    });
    return outcome;
  };
