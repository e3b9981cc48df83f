import type { Mechanism } from "../kernel/index.js";
import { mechanisms } from "../kernel/mechanisms.js";
import { InputError } from "../models/input-error.js";

export function loadMechanism(name: string): Promise<Mechanism> {
  const builtIn = mechanisms.find((mechanism) => mechanism.name === name);
  if (builtIn) return Promise.resolve(builtIn);
  const known = mechanisms.map((mechanism) => mechanism.name).join(", ");
  throw new InputError(`unknown mechanism ${JSON.stringify(name)}; expected one of ${known}`);
}
