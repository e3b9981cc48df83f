// Files that outlive a kill at any moment.
import * as fs from "node:fs";
import { dirname } from "node:path";
import { onFile } from "../../models/io/text.js";

/** A new name lasts through a power cut only once its folder is flushed. Windows has no such call. */
function flushFolder(path: string): void {
  if (process.platform === "win32") return;
  const folder = fs.openSync(dirname(path), "r");
  fs.fsyncSync(folder);
  fs.closeSync(folder);
}

/** Replaces a file whole. Without `flush` it outlives a kill, but perhaps not a power cut. */
export function replaceFile(path: string, text: string, flush: boolean): void {
  onFile("write", path, () => {
    const file = fs.openSync(`${path}.part`, "w");
    fs.writeFileSync(file, text);
    if (flush) fs.fsyncSync(file);
    fs.closeSync(file);
    fs.renameSync(`${path}.part`, path);
    if (flush) flushFolder(path);
  });
}

export function appendToFile(path: string, text: string, flush: boolean): void {
  onFile("write", path, () => {
    const file = fs.openSync(path, "a");
    fs.writeFileSync(file, text);
    if (flush) fs.fdatasyncSync(file);
    fs.closeSync(file);
  });
}
