// Outcomes of the untouched kernel on integers, which Lean must get from the generated definitions too.
// They test the printing of lists and loops, which cannot see a branch such as `length === 2`.
import fc from "fast-check";

const SEED = 1;
/** How many auctions of each size are drawn, to find one in which somebody pays. */
const DRAWS = 50;
/** Each number of bidders and of sets up to this one is tried. Lean is slow to compute more. */
const FEW = 7;
/** A ring of 12 slots has at most 11 robots inside and 12 that enter. */
const MOST_BIDDERS = 23;

const print = (value) => (Array.isArray(value) ? `[${value.map(print).join(", ")}]` : String(value));

/** Bids and owners are few, so that sets tie and owners have several bidders. */
function auctions(bidders, sets) {
  const indices = Array.from({ length: bidders }, (_, i) => i);
  const exactly = (length) => ({ minLength: length, maxLength: length });
  const set = fc.array(fc.boolean(), exactly(bidders)).map((has) => indices.filter((i) => has[i]));
  return fc.record({
    plan: fc.array(set, exactly(sets)),
    bids: fc.array(fc.nat(3), exactly(bidders)),
    ids: fc.shuffledSubarray(indices, exactly(bidders)),
    owners: fc.array(fc.nat(2), exactly(bidders)),
  });
}

export function examples({ integers, sparcas, settle, agentsOf }) {
  const sizes = [[MOST_BIDDERS, 2]];
  for (let bidders = 0; bidders <= FEW; bidders++) sizes.push([bidders, 3]);
  for (let sets = 0; sets <= FEW; sets++) sizes.push([5, sets]);
  const settled = (auction) => {
    const { plan, bids, ids, owners } = auction;
    const agents = agentsOf(owners.map((owner) => ({ owner: String(owner) })));
    return { ...auction, ...settle(integers, sparcas, { plan, bids, ids, inputs: {} }, agents) };
  };
  return sizes.map((size) => {
    const drawn = fc.sample(auctions(...size), { seed: SEED, numRuns: DRAWS, unbiased: true }).map(settled);
    const { plan, bids, ids, owners, go, pay } = drawn.find((it) => it.pay.some(Boolean)) ?? drawn[0];
    const call = `settle ${[plan, bids, ids].map(print).join(" ")} (agentsOf ${print(owners)})`;
    return `example : ${call} = ⟨${print(go)}, ${print(pay)}⟩ := by decide +kernel`;
  });
}
