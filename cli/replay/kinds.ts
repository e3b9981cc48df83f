import { CLASS_WEIGHTS } from "../../models/simulation/classes.js";

/** A weight's class, or else the weight itself. */
export const kindOf = (weight: number = CLASS_WEIGHTS.regular): string =>
  Object.entries(CLASS_WEIGHTS).find(([, usual]) => usual === weight)?.[0] ?? `weight ${weight}`;
