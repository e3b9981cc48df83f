// Compiles the source into a clean dist/, so that no file of an older build is packed.
import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { buildSync } from "esbuild";

rmSync("dist", { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
// Standard output belongs to `npm pack`, which runs this too.
const { status } = spawnSync(process.execPath, [tsc], { stdio: ["ignore", 2, 2] });
if (status !== 0) process.exit(status ?? 1);
chmodSync("dist/cli/main.js", 0o755);

// The parts of the replay page, which cli/replay/html.ts joins with a run.
buildSync({
  entryPoints: ["main.ts", "style.css", "body.html"].map((name) => `cli/replay/page/${name}`),
  outdir: "dist/cli/replay/page",
  loader: { ".html": "copy" },
  bundle: true,
  minify: true,
  target: "es2023",
  logLevel: "warning",
});
