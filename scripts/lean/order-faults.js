// Each of these makes a theorem of lean/Order/Theorems.lean false.
export const faults = [
  {
    // A new robot is sent first through a place that another holds, and both are released onto it.
    name: "a released stay may be put last",
    file: "passing-order.js",
    before: "arithmetic.and(a.ends, b.isAhead)",
    after: "a.ends",
  },
  {
    // Two robots can then wait for each other.
    name: "turns need not rise",
    file: "passing-order.js",
    before: "above(arithmetic, to.turn, from.turn)",
    after: "arithmetic.truth(true)",
  },
  {
    // Robots 1 and 2 can then be put on one place.
    name: "only a robot with a lower id is a rival",
    file: "passing-order.js",
    before: "arithmetic.not(equal(arithmetic, other, robot))",
    after: "above(arithmetic, robot, other)",
  },
];
