// Folders to write in, and what a killed process may have left there.
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { isRunning } from "./process-birth.js";
import { onFile } from "./text.js";

/** Makes a folder and its parents, one by one: Node's recursive call reports a read-only disk as a missing file. */
export function createFolders(path: string): void {
  if (fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) return;
  if (dirname(path) !== path) createFolders(dirname(path));
  try {
    fs.mkdirSync(path);
  } catch (error) {
    // Another process may have been faster.
    if (!fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw error;
  }
}

/** Makes a folder, and refuses one in which no file can be made. Only a trial shows that on every file system. */
export const makeFolder = (path: string): void =>
  onFile("write", path, () => {
    createFolders(path);
    const trial = join(path, ".sparcas");
    clearLeftovers(trial, ".part");
    fs.writeFileSync(`${trial}.${process.pid}.part`, "");
    fs.rmSync(`${trial}.${process.pid}.part`);
  });

/** A listing serves this long, so that writing many files in one folder does not take quadratic time. */
const LISTING_MS = 1000;
let listing = { folder: "", at: 0, names: [] as string[] };

function numberedIn(folder: string): string[] {
  if (listing.folder !== folder || performance.now() - listing.at > LISTING_MS) {
    const names = fs.readdirSync(folder).filter((name) => /\.\d+(\.part)?$/.test(name));
    listing = { folder, at: performance.now(), names };
  }
  return listing.names;
}

/** Removes each file `stem.PID` with this ending whose process is gone. Call it before this process makes its own. */
export function clearLeftovers(stem: string, ending: "" | ".part"): void {
  const [folder, start] = [dirname(stem), `${basename(stem)}.`];
  try {
    for (const name of numberedIn(folder).filter((it) => it.startsWith(start) && it.endsWith(ending))) {
      const pid = name.slice(start.length, name.length - ending.length);
      if (/^[1-9]\d*$/.test(pid) && (Number(pid) === process.pid || !isRunning(Number(pid))))
        fs.rmSync(join(folder, name), { force: true });
    }
  } catch {
    // What cannot be listed or removed stays, and is no reason to stop.
  }
}
