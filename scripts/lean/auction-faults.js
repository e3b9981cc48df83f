// Faults in the built kernel, each of which makes a theorem of lean/Auction false.
export const faults = [
  {
    // Nobody pays, so a loser gains by overbidding: `truthful` is false.
    name: "the payer's bids are not set to zero",
    file: "best.js",
    before: "rest[i] = money.zero",
    after: "rest[i] = bids[i]",
  },
  {
    // A robot may pay more than its move is worth: `individually_rational` is false.
    name: "a set with a lower sum displaces the best one",
    file: "best.js",
    before: "above(money, next.total, best.total)",
    after: "above(money, best.total, next.total)",
  },
  {
    // More is rebated and held than was paid: `budget_balanced` is false.
    name: "a remainder is both given and held",
    file: "rebate.js",
    before: "money.choose(hasOutsider, books.held, shared.held)",
    after: "shared.held",
  },
];
