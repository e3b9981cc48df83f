import * as fs from "node:fs";
import { dirname } from "node:path";
import { clearLeftovers, createFolders } from "../../models/io/folders.js";
import { InputError } from "../../models/io/input-error.js";
import { birthOf } from "../../models/io/process-birth.js";
import { onFile } from "../../models/io/text.js";

/** A name that can be neither made nor read, such as a link to nowhere, is given up after this many tries. */
const MOST_TRIES = 10;

/** The process that a lock names, and whether it still runs; or nothing if there is no such lock. */
function holderOf(name: string): { pid: string; isRunning: boolean } | undefined {
  try {
    const [pid, birth] = fs.readFileSync(name, "utf8").split(" ");
    return { pid, isRunning: Number(pid) > 0 && birthOf(Number(pid)) === birth };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

/** Makes a lock unless there is one. A link gives it its name and text at once, so it is never seen empty. */
function create(name: string): boolean {
  const draft = `${name}.${process.pid}`;
  const text = `${process.pid} ${birthOf(process.pid)}`;
  try {
    fs.writeFileSync(draft, text);
    try {
      fs.linkSync(draft, name);
    } catch {
      // Some file systems have no links. Where the lock exists, this fails too.
      fs.writeFileSync(name, text, { flag: "wx" });
    }
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** The locks of this process. They go when it exits, as a child does whose parent was killed. */
const held = new Set<string>();
const drop = (name: string): void => void (held.delete(name) && fs.rmSync(name, { force: true }));
process.on("exit", () => held.forEach(drop));

function take(name: string, path: string): () => void {
  clearLeftovers(name, "");
  for (let tries = 0; !create(name); tries++) {
    if (tries === MOST_TRIES) throw new InputError(`cannot write ${path}: ${name} is in the way`);
    const holder = holderOf(name);
    if (holder?.isRunning) throw new InputError(`${path} is in use by process ${holder.pid}`);
    // Two starters may both find it stale, and the slower would remove the other's new one. So a stale lock is
    // removed only under a lock of its own, after a second look.
    const release = take(`${name}.lock`, path);
    try {
      if (holderOf(name)?.isRunning === false) fs.rmSync(name);
    } finally {
      release();
    }
  }
  held.add(name);
  return () => drop(name);
}

/** Claims a file for this process, by way of `path.lock`. Returns the function that lets it go. */
export const lock = (path: string): (() => void) =>
  onFile("write", path, () => {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) throw new InputError(`cannot write ${path}: it is not a regular file`);
    createFolders(dirname(path));
    const release = take(`${path}.lock`, path);
    // A kill may have left half a new version of the file, or the lock under which a stale lock was being removed.
    fs.rmSync(`${path}.part`, { force: true });
    clearLeftovers(`${path}.lock.lock`, "");
    if (holderOf(`${path}.lock.lock`)?.isRunning === false) fs.rmSync(`${path}.lock.lock`, { force: true });
    return release;
  });
