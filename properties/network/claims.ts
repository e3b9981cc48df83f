import type { Fault } from "./judge.js";

export interface NetworkClaim {
  readonly name: string;
  readonly sentence: string;
  /** The faults that refute it. */
  readonly faults: readonly Fault["kind"][];
  /** Whether it covers robots that join late, break down or are lifted off. */
  readonly comings: boolean;
}

export const networkClaims: readonly NetworkClaim[] = [
  {
    name: "network-collision-free",
    sentence: "No two robots meet on a cell, in a ring, on a lane or coming out of a dock.",
    faults: ["collision"],
    comings: true,
  },
  {
    name: "gridlock-free",
    sentence: "While robots are on the road some robot moves, so every robot gets home, whatever the bids.",
    faults: ["gridlock"],
    comings: false,
  },
  {
    name: "entry-exit-robust",
    sentence:
      "Robots may join at a dock or be lifted off at any step: none collide, and the others get home.",
    faults: ["gridlock", "collision"],
    comings: true,
  },
];

/** The claims about one ring on which the network's proofs rest. */
export const PREMISES = ["collision-free", "deadlock-free"];
