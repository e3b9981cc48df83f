import type { Mechanism } from "../kernel/index.js";
import { mechanisms } from "../kernel/mechanisms.js";
import { InputError } from "./io/input-error.js";
import type { LoadOptions } from "./user-mechanism/load.js";
import { warn } from "./io/warn.js";

/** A built-in mechanism by name, or a user's module by path, as it was written. */
export async function findMechanism(name: string, options?: LoadOptions): Promise<Mechanism> {
  const builtIn = mechanisms.find((mechanism) => mechanism.name === name);
  if (builtIn) return builtIn;
  if (/\.[cm]?[jt]s$/i.test(name))
    return (await import("./user-mechanism/load.js")).loadModule(name, warn, options);
  const known = mechanisms.map((mechanism) => mechanism.name).join(", ");
  throw new InputError(
    `unknown mechanism ${JSON.stringify(name)}; expected one of ${known}, or a .ts or .js file`,
  );
}

/** The mechanism in the form that `verify` proves. */
export async function loadMechanism(name: string): Promise<Mechanism> {
  const found = await findMechanism(name);
  return mechanisms.includes(found)
    ? found
    : (await import("./user-mechanism/purity-check.js")).screened(found);
}
