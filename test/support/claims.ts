import { join } from "node:path";
import { loadClaims } from "../../cli/verify/claims-file.js";
import { sparcas } from "../../kernel/index.js";
import { verify } from "../../properties/index.js";
import { scratch } from "./command.js";

export const claimWith = (
  body,
  about = "robot",
  before = "",
) => `import { all, equal, implies } from "sparcas/kernel";
import { payoff, type Claim } from "sparcas/properties";
${before}
export default { name: "mine", sentence: "Mine.", about: "${about}", holds(scene) { const { money, run, values, lies } = scene; ${body} } } satisfies Claim;`;

export async function check(text, options = {}) {
  const claims = await loadClaims(join(scratch({ "claims.ts": text }), "claims.ts"), {});
  return (await verify(sparcas, { claims, slots: [3], samples: 0, workers: 1, ...options })).claims[0];
}
