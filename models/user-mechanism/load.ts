import { relative, resolve } from "node:path";
import { createJiti, type TransformOptions } from "jiti";
import * as kernel from "../../kernel/index.js";
import { InputError, within } from "../io/input-error.js";
import { readText } from "../io/text.js";
import { requireAgreement } from "./agreement.js";
import { instrument, WATCH_MODULE } from "./instrument.js";
import { requireMechanism } from "./purity-check.js";
import { Watch } from "./watch.js";

/** The default export, or else the only export that has a `pay`. */
function exportOf(module: Record<string, unknown>): unknown {
  const hasPay = (value: unknown): boolean => typeof value === "object" && value !== null && "pay" in value;
  const candidates = [module, module.default].find(hasPay) ?? Object.values(module).filter(hasPay);
  if (!Array.isArray(candidates)) return candidates;
  if (candidates.length === 1) return candidates[0];
  if (module.default !== undefined) return module.default;
  throw new InputError("expected the mechanism as the default export");
}

const MEMBERS = ["name", "guarded", "plan", "allocate", "pay"];

/** Loads a TypeScript or JavaScript module from anywhere, with `sparcas` meaning this very kernel. */
export async function loadModule(path: string, warn?: (message: string) => void): Promise<kernel.Mechanism> {
  const watch = new Watch();
  const virtualModules = { sparcas: kernel, "sparcas/kernel": kernel, [WATCH_MODULE]: watch };
  const options = { fsCache: false, moduleCache: false, interopDefault: false, virtualModules };
  const compiler = createJiti(import.meta.url, options);
  const constants: number[] = [];
  const transform = (source: TransformOptions): { code: string } => {
    const compiled = compiler.transform({ ...source, retainLines: true });
    const watched = instrument(compiled, relative(".", source.filename ?? path));
    constants.push(...watched.constants);
    return watched;
  };
  const text = readText(path, 10);
  let module: Record<string, unknown>;
  try {
    const loader = createJiti(import.meta.url, { ...options, transform });
    module = (await loader.evalModule(text, {
      filename: resolve(path),
      async: true,
      forceTranspile: true,
    })) as typeof module;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const said = error instanceof Error ? error.message : String(error);
    throw new InputError(`cannot load ${path}: ${said.split("\nRequire stack")[0]}`);
  }
  watch.loading = false;
  return within(path, () => {
    const mechanism = exportOf(module);
    requireMechanism(mechanism);
    for (const key of Object.keys(mechanism).filter((name) => !MEMBERS.includes(name)))
      warn?.(`${path}: ${key} is no part of the interface, which has ${MEMBERS.join(", ")}`);
    requireAgreement(mechanism, constants);
    return mechanism;
  });
}
