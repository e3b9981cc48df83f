import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, scratch } from "./command.js";

/** A copy of the built package with pieces of one file replaced. Returns its command, and a loader for its modules. */
export function mutant(file, ...edits) {
  // Below node_modules, so that vitest leaves the loading to Node.
  const folder = join(scratch(), "node_modules/sparcas");
  for (const name of ["dist", "package.json"])
    cpSync(join(ROOT, name), join(folder, name), {
      recursive: true,
      filter: (path) => !path.endsWith(".d.ts"),
    });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  const path = join(folder, "dist", file);
  let code = readFileSync(path, "utf8");
  for (const [before, after] of edits) {
    if (code.split(before).length !== 2) throw new Error(`${file} does not hold exactly one ${before}`);
    code = code.replace(before, after);
  }
  writeFileSync(path, code);
  return { main: join(folder, "dist/cli/main.js"), load: (name) => import(join(folder, "dist", name)) };
}

/** The edit to kernel/rebate.js by which each step shares the held money among all. */
export const SHARES_HELD = [
  "return { fleet, everyone: money.zero, forgone: money.zero, held };",
  "return openBooks(money, fleet, held);",
];
