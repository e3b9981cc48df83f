import type { Counterexample } from "./counterexample.js";

/** How many cases were tried, and in how many the robots were in each other's way, so that bids decided. */
export interface Sampled {
  readonly runs: number;
  readonly contested: number;
}

/** The scope of a proof, for programs. It is computed from the cases that were solved. */
export interface Covers {
  /** The ring sizes for which every case is proved. */
  readonly slots: "any" | readonly number[];
  /** For a claim about networks, how many lanes they may have. */
  readonly lanes?: "any" | number;
  /** For a claim about sites as built, how many places and robots they may have. */
  readonly places?: "any";
  readonly robots?: "any";
  /** For a claim about right of way, how many options besides the standing order, and how many yielders. */
  readonly options?: number;
  readonly yielders?: number;
  /** For a mechanism with inputs, their ranges. Every value in them is covered. */
  readonly inputs?: readonly {
    readonly name: string;
    readonly of: "auction" | "bidder";
    readonly min: number;
    readonly max: number;
  }[];
  /** Ring sizes that are proved only in part: for one shard, or for owners of up to `ownersUpTo` bidders. */
  readonly partly?: readonly {
    readonly slots: number;
    readonly shapes: number;
    readonly ownersUpTo?: number;
  }[];
}

/** `tested` means that no failure was found, and nothing was proved. */
export type Verdict = "proved" | "tested" | "refuted" | "undecided";

/** What is known about one claim. */
export interface ClaimReport {
  readonly name: string;
  readonly sentence: string;
  readonly verdict: Verdict;
  /** For which cases the verdict holds, and by what method. */
  readonly scope: string;
  /** Given exactly when the claim is proved. */
  readonly covers?: Covers;
  /** How many distinct Z3 queries stand behind a proof. */
  readonly queries?: number;
  readonly sampled?: Sampled;
  readonly counterexample?: Counterexample;
}

/** What `verify` found. */
export interface Report {
  readonly format: "sparcas-report";
  readonly version: 1;
  readonly mechanism: string;
  readonly seed: number;
  /** True for a shard: other shards must be run before the claims hold for all shapes. */
  readonly partial: boolean;
  readonly claims: readonly ClaimReport[];
}

/** "3 and 4 slots", or "3 to 8 slots" for a longer run. */
export function slotsText(slots: readonly number[]): string {
  const isRun = slots.length > 2 && slots.every((size, i) => size === slots[0] + i);
  return `${isRun ? `${slots[0]} to ${slots.at(-1)}` : slots.join(", ").replace(/, (\d+)$/, " and $1")} slots`;
}
