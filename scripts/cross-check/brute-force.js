// A claim on plain integers, through `decide` alone. It shares no code with the verifier.
import { decide, MAX_BID } from "../../dist/kernel/index.js";

const total = (amounts) => amounts.reduce((a, b) => a + b, 0);

/** What the agent, a list of indices, gets from an auction, with `values` as its true values. */
function resultOf(mechanism, auction, agent, values) {
  const { go, pay } = decide(auction, mechanism);
  const worth = (movers) => total(auction.bidders.map(({ bid }, i) => (movers[i] ? bid : 0)));
  return {
    pays: total(agent.map((i) => pay[i])),
    gain: total(agent.map((i, k) => (go[i] ? values[k] : 0))),
    revenue: total(pay),
    get isEfficient() {
      return worth(go) === worth(decide(auction).go);
    },
  };
}

export function holdsIn(claim, mechanism, auction, agent, lies) {
  const values = agent.map((i) => auction.bidders[i].bid);
  const bidders = auction.bidders.map((it, i) => ({ ...it, bid: lies[agent.indexOf(i)] ?? it.bid }));
  const [honest, lying] = [auction, { ...auction, bidders }].map((it) =>
    resultOf(mechanism, it, agent, values),
  );
  return claim.holds({ values, honest, lying });
}

/** The agent's first robot and a rival, who want one slot or do not, or of whom one is barred. */
const PAIRS = [
  [
    { move: "circle", slot: 0 },
    { move: "enter", slot: 1 },
  ],
  [
    { move: "enter", slot: 0 },
    { move: "circle", slot: 0 },
  ],
  [
    { move: "leave", slot: 0 },
    { move: "enter", slot: 0 },
  ],
  [
    { move: "leave", slot: 0, barred: true },
    { move: "enter", slot: 1 },
  ],
];
const FURTHER = [
  { move: "leave", slot: 2 },
  { move: "enter", slot: 2 },
  { move: "enter", slot: 1 },
  { move: "enter", slot: 0 },
];

/** Tries each pair with each of the bids as its value, its lie and the rival's bid. The agent's other robots bid 0. */
export function counterexampleOn(claim, mechanism, slots, owners, ranges) {
  const edges = ranges.flatMap(([low, high]) => [low - 1, low, high, high + 1]);
  const bids = [...new Set([0, 1, 2, ...edges])].filter((bid) => bid <= MAX_BID);
  for (const [first, rival] of PAIRS) {
    const isFree = (it) => [first, rival].every(({ move, slot }) => move !== it.move || slot !== it.slot);
    const own = [first, ...FURTHER.filter(isFree)].slice(0, owners);
    const agent = own.map((_, i) => i);
    for (const value of bids)
      for (const other of bids) {
        const bidders = [
          ...own.map((it, i) => ({ ...it, id: i, bid: i === 0 ? value : 0, owner: "a" })),
          { ...rival, id: 9, bid: other },
        ];
        const lie = bids.find((it) => !holdsIn(claim, mechanism, { slots, bidders }, agent, [it]));
        if (lie !== undefined) return { slots, bidders, lie };
      }
  }
  return undefined;
}
