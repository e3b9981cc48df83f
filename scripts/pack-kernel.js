// Packs the built kernel by itself, as sparcas-kernel: node scripts/pack-kernel.js [FOLDER]
import { execSync } from "node:child_process";
import { copyFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const { version, license, type } = JSON.parse(readFileSync("package.json", "utf8"));
const manifest = {
  name: "sparcas-kernel",
  description: "The proved auction kernel of sparcas, with no dependencies",
  version,
  license,
  type,
  sideEffects: false,
  types: "./index.d.ts",
  exports: { ".": { types: "./index.d.ts", default: "./index.js" }, "./package.json": "./package.json" },
};

const folder = mkdtempSync(join(tmpdir(), "sparcas-kernel-"));
try {
  cpSync("dist/kernel", folder, { recursive: true });
  copyFileSync("LICENSE", join(folder, "LICENSE"));
  copyFileSync("docs/reference/kernel-package.md", join(folder, "README.md"));
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  const [{ filename }] = JSON.parse(
    execSync("npm pack --json --loglevel=error", { cwd: folder, encoding: "utf8" }),
  );
  const tarball = resolve(process.argv[2] ?? ".", filename);
  copyFileSync(join(folder, filename), tarball);
  console.log(tarball);
} finally {
  rmSync(folder, { recursive: true });
}
