import { extname, relative, resolve } from "node:path";
import { createJiti, type TransformOptions } from "jiti";
import * as kernel from "../../kernel/index.js";
import { InputError, within } from "../io/input-error.js";
import { readText } from "../io/text.js";
import { agreementChecks, ruleAgreementChecks } from "./agreement.js";
import { instrument } from "./instrument.js";
import { placeOf } from "./own-code.js";
import { requireMechanism, screened } from "./purity-check.js";
import { isRule, requireRule, RULE_MEMBERS, screenedRule } from "./rule.js";
import { LoadingTimeout, Watch } from "./watch.js";
import { watchedCopy } from "./watched-copy.js";

const hasPay = (value: unknown): boolean => typeof value === "object" && value !== null && "pay" in value;

/** The default export, or else the only export that has a `pay` or a `score`. */
function exportOf(module: Record<string, unknown>): unknown {
  const fits = (value: unknown): boolean => hasPay(value) || isRule(value);
  const named = [hasPay, isRule].map((test) => Object.values(module).filter(test));
  const candidates = [module, module.default].find(fits) ?? named.find(({ length }) => length > 0) ?? [];
  if (!Array.isArray(candidates)) return candidates;
  if (candidates.length === 1) return candidates[0];
  if (module.default !== undefined) return module.default;
  throw new InputError("expected the mechanism or rule as the default export");
}

const MEMBERS = ["name", "guarded", "inputs", "plan", "allocate", "pay", "next"];

/** The name under which the rewritten code asks for its `Watch`. */
const WATCH_MODULE = "sparcas/watch";
const PRELUDE = `"use strict"; const $watch = require("${WATCH_MODULE}"), { console } = $watch; $watch.modules.push(module);`;

export interface LoadOptions {
  /** Further modules that it may import, by name. */
  readonly modules?: Readonly<Record<string, object>>;
  /**
   * Set when it is loaded to be verified. The JavaScript that it imports is then watched too, and loading ends
   * with a `LoadingTimeout` at the deadline, on the clock of `performance.now`.
   */
  readonly verifying?: { readonly deadline: number };
  /** Told of each file that is compiled: the module, and the TypeScript that it imports. */
  readonly onFile?: (path: string) => void;
}

/** Loads a TypeScript or JavaScript module from anywhere, with `sparcas` meaning this very kernel, and watches it. */
export async function loadWatched(
  path: string,
  { modules, verifying, onFile }: LoadOptions = {},
): Promise<{ module: Record<string, unknown>; watch: Watch; constants: number[] }> {
  const watch = new Watch(verifying?.deadline);
  const virtualModules = { ...modules, sparcas: kernel, "sparcas/kernel": kernel, [WATCH_MODULE]: watch };
  watch.modules.push(...Object.values(virtualModules).map((exports) => ({ exports })));
  // Node loads some JavaScript by itself, past the transform.
  const watchedToo = <T>(it: T): T =>
    Object(it) !== it || watch.isWatched(it as object) ? it : watchedCopy(it, watch);
  if (verifying)
    watch.imported = (it) => (it instanceof Promise ? (it.then(watchedToo) as typeof it) : watchedToo(it));
  const options = { fsCache: false, moduleCache: false, interopDefault: false, virtualModules };
  const compiler = createJiti(import.meta.url, options);
  const constants: number[] = [];
  const files: string[] = [];
  const transform = (source: TransformOptions): { code: string } => {
    const compiled = compiler.transform({ ...source, retainLines: true });
    const file = relative(".", source.filename ?? path);
    files.push(file);
    const watched = instrument(compiled, file);
    constants.push(...watched.constants);
    onFile?.(source.filename ?? path);
    return { code: PRELUDE + watched.code };
  };
  const text = readText(path, 10);
  try {
    const loader = createJiti(import.meta.url, { ...options, transform });
    const module = await loader.evalModule(text, {
      filename: resolve(path),
      ext: extname(path).toLowerCase(),
      async: true,
      forceTranspile: true,
    });
    watch.loading = false;
    return { module: module as Record<string, unknown>, watch, constants };
  } catch (error) {
    if (error instanceof InputError || error instanceof LoadingTimeout) throw error;
    const said = error instanceof Error ? error.message : String(error);
    const place = placeOf(error);
    // The stack also has the loader and its callers.
    const where = files.some((file) => place?.startsWith(`${file},`)) ? ` (${place})` : "";
    throw new InputError(`cannot load ${path}: ${said.split("\nRequire stack")[0]}${where}`);
  }
}

/** The ring's mechanism or the rule for right of way that a user's module exports. */
export async function loadModule(
  path: string,
  warn?: (message: string) => void,
  options: LoadOptions = {},
): Promise<kernel.Mechanism | kernel.RightOfWayRule> {
  const { module, watch, constants } = await loadWatched(path, options);
  const cover = (exported: object, members: readonly string[]): void => {
    watch.covers(exported);
    for (const key of Object.keys(exported).filter((name) => !members.includes(name)))
      warn?.(`${path}: ${key} is no part of the interface, which has ${members.join(", ")}`);
  };
  return within(path, () => {
    const exported = exportOf(module);
    // The verifier makes these checks itself, within its time limit.
    const runAll = (checks: () => (() => void)[]): void => {
      if (!options.verifying) for (const check of checks()) check();
    };
    if (isRule(exported)) {
      requireRule(exported);
      cover(exported, RULE_MEMBERS);
      runAll(() => ruleAgreementChecks(exported, screenedRule(exported), constants));
      return exported;
    }
    requireMechanism(exported);
    cover(exported, MEMBERS);
    if (exported.next && !exported.inputs)
      warn?.(`${path}: next is never called, since no inputs are declared`);
    runAll(() => agreementChecks(exported, screened(exported), constants));
    return exported;
  });
}
