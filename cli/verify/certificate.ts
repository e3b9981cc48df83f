// The manifest of `--smt2`, with the digests of the code that its queries were built from.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import type { Manifest } from "../../properties/index.js";
import { VERSION } from "../shared/version.js";

const sha256 = (data: string | Buffer): string => createHash("sha256").update(data).digest("hex");

/** Each file's digest, and the digest of the lines that `sha256sum` prints for them in this order. */
function digestsOf(
  folder: string,
  names: readonly string[],
): { sha256: string; files: Record<string, string> } {
  const files = names.toSorted().map((name) => [name, sha256(readFileSync(join(folder, name)))]);
  const lines = files.map(([name, digest]) => `${digest}  ${name}\n`);
  return { sha256: sha256(lines.join("")), files: Object.fromEntries(files) as Record<string, string> };
}

/** The user's files that were loaded, for the mechanism and for the claims. */
export interface Sources {
  readonly mechanism: Set<string>;
  readonly claims: Set<string>;
}

export function manifestText({ format, version, mechanism, ...rest }: Manifest, sources: Sources): string {
  const kernel = dirname(createRequire(import.meta.url).resolve("#dist/kernel/index.js"));
  const built = readdirSync(kernel).filter((name) => name.endsWith(".js"));
  const ofUser = (paths: ReadonlySet<string>): ReturnType<typeof digestsOf> =>
    digestsOf(
      ".",
      [...paths].map((path) => relative(".", path)),
    );
  const ofKernel = digestsOf(kernel, built);
  const manifest = {
    format,
    version,
    sparcas: VERSION,
    kernel: ofKernel,
    // A built-in mechanism is part of the kernel.
    mechanism: {
      name: mechanism,
      ...(sources.mechanism.size > 0 ? ofUser(sources.mechanism) : { sha256: ofKernel.sha256 }),
    },
    ...(sources.claims.size > 0 && { ownClaims: ofUser(sources.claims) }),
    ...rest,
  };
  return `${JSON.stringify(manifest, null, 1)}\n`;
}
