// Effect comes as some 150 modules, and Node takes a fifth of a second to find and load them at every start.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, posix, relative, sep } from "node:path";
import { buildSync } from "esbuild";

const FOLDER = "dist/vendor/effect";
const IMPORT = /(?<=^import .* from ")effect\/(\w+)(?=";$)/gm;

/** Joins the modules of Effect that dist/ imports into a few files, and points the imports at those. */
export function bundleEffect() {
  const entryPoints = {};
  for (const name of readdirSync("dist", { recursive: true }).filter((it) => it.endsWith(".js"))) {
    const path = join("dist", name);
    const folder = relative(dirname(path), FOLDER).replaceAll(sep, posix.sep);
    const code = readFileSync(path, "utf8");
    const changed = code.replace(IMPORT, (specifier, module) => {
      entryPoints[module] = specifier;
      return `${folder}/${module}.js`;
    });
    if (changed !== code) writeFileSync(path, changed);
  }
  buildSync({
    entryPoints,
    outdir: FOLDER,
    bundle: true,
    splitting: true,
    format: "esm",
    minifyWhitespace: true,
    logLevel: "warning",
  });
  copyFileSync("node_modules/effect/LICENSE", join(FOLDER, "LICENSE"));
}
