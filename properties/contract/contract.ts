import type { Prover } from "../proof/prover.js";
import { inputChecks } from "./input-checks.js";
import { listObligations } from "./list-obligations.js";
import { loopChecks } from "./loop-checks.js";
import { wiringChecks } from "./wiring-checks.js";

/** The kernel cannot change within a process, so a later call need not prove this again. */
let isKept = false;

/** Nothing if the kernel keeps the contract on which every proof rests; otherwise what is missing. */
export async function gapInContract(prover: Prover): Promise<string | undefined> {
  if (isKept && !prover.sink) return undefined;
  const gap =
    (await prover.gapIn("contract", loopChecks)) ??
    (await prover.gapIn("contract", [...listObligations, ...wiringChecks, ...inputChecks]));
  isKept = gap === undefined;
  return gap && `in the kernel, ${gap}`;
}
