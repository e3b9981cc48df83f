import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "./input-error.js";
import { isRunning } from "./process-birth.js";
import type { Own } from "./scope.js";
import { causeOf } from "./system-error.js";

const NAME = /^sparcas-[a-z]+-(\d+)-([\da-f]{6})-\w{6}$/;
const DAY_MS = 24 * 3600 * 1000;

/** Names this process's namespace of process ids. Containers may share a temporary folder while their ids differ. */
function idSpace(): string {
  const link = "/proc/self/ns/pid";
  const space = `${hostname()} ${fs.existsSync(link) ? fs.readlinkSync(link) : ""}`;
  return createHash("sha256").update(space).digest("hex").slice(0, 6);
}

/** A folder that cannot be listed has nothing that could be cleared. */
function namesIn(root: string): string[] {
  try {
    return fs.readdirSync(root);
  } catch {
    return [];
  }
}

/** Removes the folders of processes that were killed. One from another container goes once it has lain untouched for a day. */
export function clearAbandonedFolders(): void {
  const [root, space] = [tmpdir(), idSpace()];
  for (const name of namesIn(root)) {
    const [, pid, theirs] = NAME.exec(name) ?? [];
    if (!pid) continue;
    const path = join(root, name);
    const isIdle = (it: string): boolean => Date.now() - fs.lstatSync(join(path, it)).mtimeMs > DAY_MS;
    try {
      if (theirs === space ? !isRunning(Number(pid)) : [".", ...fs.readdirSync(path)].every(isIdle))
        fs.rmSync(path, { recursive: true });
    } catch {
      // It is another user's, or another process has just removed it.
    }
  }
}

/** A new folder that goes with the scope, or with the process if that exits first, or after a kill with the next such call. */
export function temporaryFolder(own: Own, prefix: `sparcas-${string}-`): string {
  clearAbandonedFolders();
  const root = tmpdir();
  let folder: string;
  try {
    folder = fs.mkdtempSync(join(root, `${prefix}${process.pid}-${idSpace()}-`));
  } catch (error) {
    throw new InputError(
      `cannot make a temporary folder in ${root}: ${causeOf(error as Error, true)}; set TMPDIR to a folder that can be written`,
    );
  }
  const close = (): void => {
    process.off("exit", close);
    fs.rmSync(folder, { recursive: true, force: true });
  };
  process.on("exit", own({ close }).close);
  return folder;
}
