import { InputError, within } from "../../models/io/input-error.js";
import { loadWatched, type LoadOptions } from "../../models/user-mechanism/load.js";
import { requireClaim } from "../../properties/auction/user-claim.js";
import * as properties from "../../properties/index.js";

/** The claims that a module exports by default: one, or a list of them. */
export async function loadClaims(path: string, options: LoadOptions): Promise<properties.Claim[]> {
  const { module, watch } = await loadWatched(path, {
    ...options,
    modules: { "sparcas/properties": properties },
  });
  // CommonJS gives what was assigned to `module.exports`.
  const exported = module.default ?? (Array.isArray(module) || "holds" in module ? module : undefined);
  return within(path, () => {
    const list: unknown[] = [exported ?? []].flat();
    if (list.length === 0)
      throw new InputError("expected a claim, or a list of claims, as the default export");
    return list.map((claim) => {
      requireClaim(claim);
      watch.covers(claim);
      return claim;
    });
  });
}
