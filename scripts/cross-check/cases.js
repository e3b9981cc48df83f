// Random mechanisms and claims, as the text that a user would write. A fault bites only under narrow conditions.

const pick = (random, list) => list[random(list.length)];
const sometimes = (random, make) => (random(2) ? make() : undefined);

/** A few neighbouring bids, small or far from anything that sampling would draw. */
function rangeOfBids(random) {
  const low = pick(random, [1 + random(5), 100 + random(900), 10 ** 9 + random(10 ** 6), 10 ** 12 - 3]);
  return [low, low + random(3)];
}

const inRange = (amount, [low, high]) =>
  `money.and(money.atLeast(${amount}, money.whole(${low})), money.atLeast(money.whole(${high}), ${amount}))`;

/** Ways to compare two values by identity. On tokens and terms they find no two numbers equal. */
const IN_COLLECTIONS = [
  (a, b) => `new Set([${a}, ${b}]).size === 1`,
  (a, b) => `new Map().set(${a}, 0).set(${b}, 0).size === 1`,
];
const BY_IDENTITY = [
  ...IN_COLLECTIONS,
  (a, b) => `Reflect.apply(Object.is, null, [${a}, ${b}])`,
  (a, b) => `[].indexOf.call([${a}], ${b}) === 0`,
];

/** A test that the amount is in the range. Now and then it is one for the lowest bid alone, by identity. */
function testOf(random, ways, range) {
  if (random(2) > 0) return { range, isIn: (amount) => inRange(amount, range) };
  const [way, [low]] = [pick(random, ways), range];
  // The bid itself is nowhere in the text.
  const isIn = (amount) => `money.truth(${way(amount, `${low + 77} - 77`)})`;
  return { range: [low, low], isIn, byIdentity: true };
}

const PAYMENTS = {
  vcg: "sparcas.pay(money, bidding, go, payer)",
  "first-price": "money.subtract(money.worth(go, bids), money.worth(go, money.silence(bids, payer)))",
  groves: "money.subtract(money.zero, money.worth(go, money.silence(bids, payer)))",
  free: "money.zero",
};

/** Ways in which code can learn the ring's size: the plan, and a test of it. */
const BY_SIZE = [
  (slots) => [
    `(shape) => ({ sets: largestSets(shape), slots: shape.slots })`,
    "plan.sets",
    `plan.slots === ${slots}`,
  ],
  (slots) => [
    `(shape) => shape.slots === ${slots} ? { sets: largestSets(shape) } : largestSets(shape)`,
    "(Array.isArray(plan) ? plan : plan.sets)",
    "!Array.isArray(plan)",
  ],
];

export function randomMechanism(random) {
  const payment = pick(random, ["vcg", "vcg", "vcg", "vcg", ...Object.keys(PAYMENTS)]);
  const fault = pick(random, ["none", "toll", "toll", "refund", "stop"]);
  const narrow = (make) => (fault === "none" ? undefined : sometimes(random, make));
  const slots = narrow(() => pick(random, [3, 3, 4, 5, 9, 12]));
  const owners = fault === "stop" ? undefined : narrow(() => 2 + random(3));
  const test = narrow(() => testOf(random, IN_COLLECTIONS, rangeOfBids(random)));
  const [plan, sets, isSize] = slots ? pick(random, BY_SIZE)(slots) : ["largestSets", "plan", "true"];
  const bites = (amount) =>
    `(${isSize}${owners ? ` && payer.length === ${owners}` : ""} ? ${test?.isIn(amount) ?? "money.truth(true)"} : money.truth(false))`;
  const extra = { toll: 1, refund: -1 }[fault];
  const text = `{
  name: "random", guarded: true, plan: ${plan},
  allocate(money, { plan, bids, ids }) {
    const go = money.bestOf(${sets}, bids, ids);
    return ${fault === "stop" ? `go.map((moves, i) => money.and(moves, money.not(${bites("bids[i]")})))` : "go"};
  },
  pay(money, { plan, bids, ids }, go, payer) {
    const bidding = { plan: ${sets}, bids, ids };
    const own = ${PAYMENTS["first-price"]};
    return money.add(${PAYMENTS[payment]}, ${extra ? `money.choose(${bites("own")}, money.whole(${extra}), money.zero)` : "money.zero"});
  },
}`;
  return { text, slots, owners, bids: test?.range, byIdentity: test?.byIdentity };
}

/** Amounts and comparisons, each as a claim would write it, and as plain JavaScript on two auctions' results. */
const AMOUNTS = [
  ["money.zero", () => 0],
  ["values[0]", ({ values }) => values[0]],
  ["sum(money, values)", ({ values }) => values.reduce((a, b) => a + b)],
  ["run(values).pays", ({ honest }) => honest.pays],
  ["run(lies).pays", ({ lying }) => lying.pays],
  ["run(values).revenue", ({ honest }) => honest.revenue],
  ["money.worth(run(values).go, values)", ({ honest }) => honest.gain],
  [
    "money.subtract(money.worth(run(values).go, values), run(values).pays)",
    ({ honest }) => honest.gain - honest.pays,
  ],
  [
    "money.subtract(money.worth(run(lies).go, values), run(lies).pays)",
    ({ lying }) => lying.gain - lying.pays,
  ],
];
/** Pairs of those of which the first is no less than the second under VCG, so that true claims are common. */
const TRUE_PAIRS = [
  [3, 0],
  [2, 3],
  [5, 3],
  [6, 3],
  [7, 8],
  [7, 0],
  [2, 6],
  [4, 0],
];

const BUILT_IN = [
  ["truthful", "robot", 7, 8],
  ["fleet-truthful", "owner", 7, 8],
  ["individually-rational", "robot", 6, 3],
  ["non-negative-surplus", "owner", 5, 0],
  ["no-negative-payment", "owner", 3, 0],
];

export function randomClaim(random) {
  if (random(6) === 0)
    return { text: '"efficient"', about: "robot", holds: ({ honest }) => honest.isEfficient };
  if (random(2)) {
    const [name, about, a, b] = pick(random, BUILT_IN);
    return { text: `"${name}"`, about, holds: (seen) => AMOUNTS[a][1](seen) >= AMOUNTS[b][1](seen) };
  }
  const pair = random(4) ? pick(random, TRUE_PAIRS) : [random(AMOUNTS.length), random(AMOUNTS.length)];
  const [a, b] = pair.map((k) => AMOUNTS[k]);
  const about = pick(random, ["robot", "owner"]);
  // The claim may be wrong by one, but only for some values or one size of owner.
  const test = sometimes(random, () => testOf(random, BY_IDENTITY, rangeOfBids(random)));
  const bids = test?.range;
  const owners = about === "owner" && bids ? sometimes(random, () => 2 + random(3)) : undefined;
  const isOff =
    bids && `${owners ? `values.length !== ${owners} ? money.truth(false) : ` : ""}${test.isIn("values[0]")}`;
  const right = bids ? `money.add(${b[0]}, money.choose(${isOff}, money.whole(1), money.zero))` : b[0];
  const off = ({ values }) =>
    Number(
      !!bids && values[0] >= bids[0] && values[0] <= bids[1] && values.length === (owners ?? values.length),
    );
  return {
    text: `{ name: "random", sentence: "", about: "${about}", holds: ({ money, run, values, lies }) => money.atLeast(${a[0]}, ${right}) }`,
    holds: (seen) => a[1](seen) >= b[1](seen) + off(seen),
    about,
    bids,
    owners,
    byIdentity: test?.byIdentity,
  };
}
