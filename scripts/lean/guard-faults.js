// Faults in the built kernel. Each makes a theorem of lean/Guard/Theorems.lean false.
export const faults = [
  {
    // A head from outside a cycle fills it, against `no_full_cycle`.
    name: "the last place of a cycle goes to any head",
    file: "guard.js",
    before: "arithmetic.and(hasHead, isDue)",
    after: "hasHead",
  },
  {
    // Every head on a nearly full cycle is barred, against `no_gridlock`.
    name: "the probe names the lane after the closer",
    file: "guard.js",
    before: "arithmetic.choose(closes, at, probe.closer)",
    after: "arithmetic.choose(closes, next, probe.closer)",
  },
  {
    // Departures alone fill a cycle, against `no_full_cycle`.
    name: "a robot from a dock takes a lane's last place",
    file: "guard.js",
    before: "arithmetic.and(isCellClear, isRoomy(arithmetic, free))",
    after: "arithmetic.and(isCellClear, arithmetic.atLeast(free, arithmetic.whole(1)))",
  },
];
