// Faults in the built kernel. Each makes a theorem of lean/Guard/Theorems.lean false.
export const faults = [
  {
    // A head from outside a cycle fills it, against `no_full_cycle`.
    name: "the last place of a cycle goes to any head",
    file: "guard.js",
    before: "money.and(hasHead, isDue)",
    after: "hasHead",
  },
  {
    // Every head on a nearly full cycle is barred, against `no_gridlock`.
    name: "the probe names the lane after the closer",
    file: "guard.js",
    before: "money.choose(closes, at, probe.closer)",
    after: "money.choose(closes, next, probe.closer)",
  },
  {
    // Departures alone fill a cycle, against `no_full_cycle`.
    name: "a robot from a dock takes a lane's last place",
    file: "guard.js",
    before: "money.and(isCellClear, isRoomy(money, free))",
    after: "money.and(isCellClear, money.atLeast(free, money.whole(1)))",
  },
];
