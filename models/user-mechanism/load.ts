import { relative, resolve } from "node:path";
import { createJiti, type TransformOptions } from "jiti";
import * as kernel from "../../kernel/index.js";
import { InputError, within } from "../input-error.js";
import { readText } from "../text.js";
import { requireAgreement } from "./agreement.js";
import { requireMechanism } from "./screen.js";
import { inspectSource } from "./source.js";

/** The default export, or else the only export that has a `pay`. */
function exportOf(module: Record<string, unknown>): unknown {
  const hasPay = (value: unknown): boolean => typeof value === "object" && value !== null && "pay" in value;
  const candidates = [module, module.default].find(hasPay) ?? Object.values(module).filter(hasPay);
  if (!Array.isArray(candidates)) return candidates;
  if (candidates.length === 1) return candidates[0];
  if (module.default !== undefined) return module.default;
  throw new InputError("expected the mechanism as the default export");
}

/** Loads a TypeScript or JavaScript module from anywhere, with `sparcas` meaning this very kernel. */
export async function loadModule(path: string): Promise<kernel.Mechanism> {
  const options = {
    fsCache: false,
    moduleCache: false,
    interopDefault: false,
    virtualModules: { sparcas: kernel, "sparcas/kernel": kernel },
  };
  const compiler = createJiti(import.meta.url, options);
  const constants: number[] = [];
  const transform = (source: TransformOptions): { code: string } => {
    const code = compiler.transform({ ...source, retainLines: true });
    // The compiler appends helpers of its own, which are not the user's to answer for.
    const own = code.replace(/function _interopRequire(Wildcard|Default)\(.*?\}\)?(\(e, t\);\}|;\})/g, "");
    constants.push(...inspectSource(own, relative(".", source.filename ?? path)));
    return { code };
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
  return within(path, () => {
    const mechanism = exportOf(module);
    requireMechanism(mechanism);
    requireAgreement(mechanism, constants);
    return mechanism;
  });
}
