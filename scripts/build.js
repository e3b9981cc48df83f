// Compiles the source into a clean dist/, so that no file of an older build is packed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

const STAMP = "dist/.sources";
const sources = ["kernel", "models", "properties", "fleet", "cli"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => /\.(ts|css|html|json)$/.test(path))
  .concat("tsconfig.json", "package-lock.json", "scripts/build.js", "scripts/bundle-effect.js")
  .filter(existsSync)
  .sort();
const digest = sources
  .reduce((hash, path) => hash.update(`\0${path}\0`).update(readFileSync(path)), createHash("sha256"))
  .digest("hex");
// `npx sparcas` in a clone runs this before every command, and must not pull dist/ from under a running one.
if (process.argv.includes("--if-changed") && existsSync(STAMP) && readFileSync(STAMP, "utf8") === digest)
  process.exit(0);

rmSync("dist", { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
// Standard output belongs to `npm pack`, which runs this too.
const { status } = spawnSync(process.execPath, [tsc], { stdio: ["ignore", 2, 2] });
if (status !== 0) process.exit(status ?? 1);
chmodSync("dist/cli/main.js", 0o755);
(await import("./bundle-effect.js")).bundleEffect();

// The parts of the replay page, which cli/replay/html.ts joins with a run.
const { buildSync } = await import("esbuild");
buildSync({
  entryPoints: ["main.ts", "built/main.ts", "live/main.ts", "style.css", "body.html"].map(
    (name) => `cli/replay/page/${name}`,
  ),
  outdir: "dist/cli/replay/page",
  loader: { ".html": "copy" },
  bundle: true,
  minify: true,
  target: "es2023",
  logLevel: "warning",
});
writeFileSync(STAMP, digest);
