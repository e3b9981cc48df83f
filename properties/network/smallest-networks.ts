import type { Auction, Group, Mechanism } from "../../kernel/index.js";
import { decideIn, integersFor } from "../../kernel/decide.js";
import { declaredValue, withValues } from "../../kernel/inputs.js";
import { fromSketch, type Sketch } from "../../models/network/sketch.js";
import type { Counterexample } from "../report/counterexample.js";
import { rulesOf } from "../contract/rules.js";
import { explore, type ExploreOptions, type Failure } from "./explore.js";

const lane = (from: [number, number], to: [number, number], length = 2): Sketch["lanes"][number] => ({
  from,
  to,
  length,
});

/** Networks of up to three lanes on rings of one size. */
export const smallestNetworks = (slots: number): Sketch[] => [
  // A loop with no junction, in two lengths.
  { rings: [slots], lanes: [lane([0, 0], [0, 1])] },
  { rings: [slots], lanes: [lane([0, 0], [0, 1], 3)] },
  // Two loops that share a ring.
  { rings: [slots], lanes: [lane([0, 0], [0, 1]), lane([0, 1], [0, 0])] },
  { rings: [slots], lanes: [lane([0, 0], [0, 1], 3), lane([0, 1], [0, 0])] },
  // A two-way road between two dead ends, and the same with a parallel lane.
  { rings: [slots, slots], lanes: [lane([0, 0], [1, 0]), lane([1, 2], [0, 1])] },
  { rings: [slots, slots], lanes: [lane([0, 0], [1, 0]), lane([0, 1], [1, 1]), lane([1, 2], [0, 2])] },
];

/** Whatever a collision-free, deadlock-free mechanism might decide, with any bids. */
function anyOutcome(auction: Auction): readonly Group[] {
  const { feasible } = rulesOf(auction);
  return feasible.length > 1 ? feasible.filter((set) => set.length > 0) : feasible;
}

/** What this mechanism does decide, when each robot bids 0 or 1 and each random input is at its lowest. */
const realOutcomes =
  (mechanism: Mechanism) =>
  (auction: Auction): Group[] => {
    const sets = Array.from({ length: 2 ** auction.bidders.length }, (_, ones) => {
      const bidders = auction.bidders.map((bidder, i) => ({ ...bidder, bid: (ones >> i) & 1 }));
      const valued = withValues(
        mechanism.inputs ?? {},
        { ...auction, bidders },
        declaredValue(() => 0),
      );
      const { go } = decideIn(integersFor(mechanism), mechanism, valued);
      return go.flatMap((moves, i) => (moves ? [i] : []));
    });
    return [...new Map(sets.map((set) => [set.join(), set])).values()];
  };

export interface Explored {
  readonly states: number;
  readonly failure?: Failure;
  /** Set if the mechanism itself can reach the failure. */
  readonly counterexample?: Counterexample;
}

/** Explores the smallest networks with every feasible outcome of every auction. */
export function exploreSmallest(
  mechanism: Mechanism,
  options: Pick<ExploreOptions, "lifts" | "mayLock">,
  sketches: readonly Sketch[],
): Explored {
  const guard = mechanism.guarded ?? false;
  let states = 0;
  let failure: Failure | undefined;
  for (const network of sketches.map(fromSketch)) {
    const result = explore(network, { ...options, guard, outcomes: anyOutcome });
    states += result.states;
    failure ??= result.failure?.kind;
    const real =
      result.failure && explore(network, { ...options, guard, outcomes: realOutcomes(mechanism) }).failure;
    if (!real || real.kind === "refinement") continue;
    const what = real.kind === "gridlock" ? "no robot can move" : "the next step can end in a collision";
    const explanation = `After ${real.path.length - 1} steps from empty roads, ${what}.`;
    return {
      states,
      failure: real.kind,
      counterexample: { explanation, exploration: { network, path: real.path } },
    };
  }
  return { states, failure };
}
