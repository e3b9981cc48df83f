import type { Mechanism, RightOfWayRule } from "../kernel/index.js";
import { mechanisms } from "../kernel/mechanisms.js";
import { rightOfWayRules } from "../kernel/right-of-way.js";
import { InputError } from "./io/input-error.js";
import { isModulePath } from "./io/module-path.js";
import { withConstantInputs } from "./simulation/inputs.js";
import type { LoadOptions } from "./user-mechanism/load.js";
import { isRule, screenedRule } from "./user-mechanism/rule.js";
import { warn, type Warn } from "./io/warn.js";

/** A built-in mechanism or rule by name, or what a user's module exports, as it was written. */
export async function findMechanismOrRule(
  name: string,
  options?: LoadOptions,
  say: Warn = warn,
): Promise<Mechanism | RightOfWayRule> {
  const builtIn = [...mechanisms, ...rightOfWayRules].find((it) => it.name === name);
  if (builtIn) return builtIn;
  if (isModulePath(name)) return (await import("./user-mechanism/load.js")).loadModule(name, say, options);
  const known = mechanisms.map((mechanism) => mechanism.name).join(", ");
  throw new InputError(
    `unknown mechanism ${JSON.stringify(name)}; expected one of ${known}, or a .ts or .js file`,
  );
}

/** The mechanism in the form that `verify` proves. */
export async function loadMechanismWithInputs(name: string, say: Warn = warn): Promise<Mechanism> {
  const found = await findMechanismOrRule(name, undefined, say);
  if (isRule(found))
    throw new InputError(`${name}: it is a rule for right of way, which goes with --as-built --traffic`);
  return mechanisms.includes(found)
    ? found
    : (await import("./user-mechanism/purity-check.js")).screened(found);
}

/** The same for a command that decides from the bids alone, and so takes only constant inputs. */
export const loadMechanism = async (name: string, say: Warn = warn): Promise<Mechanism> =>
  withConstantInputs(await loadMechanismWithInputs(name, say));

/** A user's rule for right of way, in the form that `verify` proves. Loading tries it on every number of robots. */
export async function loadRule(path: string): Promise<RightOfWayRule> {
  const found = await findMechanismOrRule(path);
  if (isRule(found)) return screenedRule(found);
  throw new InputError(`${path}: it is a ring's mechanism; a rule for right of way has the function score`);
}
