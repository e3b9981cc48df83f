import type { OrderFault } from "./runs.js";

export interface AsBuiltClaim {
  readonly name: string;
  readonly sentence: string;
  /** The fault of a run that refutes it. */
  readonly fault: OrderFault["kind"];
}

export const asBuiltClaims: readonly AsBuiltClaim[] = [
  {
    name: "as-built-collision-free",
    sentence: "Robots keep to the edges released to them, and no two ever hold places or edges in conflict.",
    fault: "collision",
  },
  {
    name: "as-built-deadlock-free",
    sentence: "While a route is unfinished some robot is driving or may drive, so every accepted route ends.",
    fault: "deadlock",
  },
];
