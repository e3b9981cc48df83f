// Installs the dependencies if they are missing or older than the lock file, and builds if the source has changed.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const installed =
  changed("node_modules/typescript") > 0 &&
  changed("node_modules/.package-lock.json") >= changed("package-lock.json");

const install = installed ? [] : ["npm ci --include=dev --ignore-scripts --no-audit --no-fund"];
for (const command of [...install, "node scripts/build.js --if-changed"]) {
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
