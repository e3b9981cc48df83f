// Files that outlive a kill at any moment.
import * as fs from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../models/io/input-error.js";
import { encodingOf, fileError } from "../../models/io/text.js";

function onFile<T>(action: "read" | "write", path: string, use: () => T): T {
  try {
    return use();
  } catch (error) {
    throw fileError(action, path, error);
  }
}

/** A new name lasts through a power cut only once its folder is flushed. Windows has no such call. */
function flushFolder(path: string): void {
  if (process.platform === "win32") return;
  const folder = fs.openSync(dirname(path), "r");
  fs.fsyncSync(folder);
  fs.closeSync(folder);
}

/** Tells a process from a later one with its id, where the system says when each began. */
function birthOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return undefined;
  }
  if (!fs.existsSync(`/proc/${pid}/stat`)) return "";
  const [state, ...fields] = fs
    .readFileSync(`/proc/${pid}/stat`, "utf8")
    .replace(/^.*\) /s, "")
    .split(" ");
  return state === "Z" ? undefined : fields[18];
}

/** Claims a file for this process, by way of `path.lock`. Returns the function that lets it go. */
export function lock(path: string): () => void {
  const name = `${path}.lock`;
  onFile("write", path, () => {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) throw new InputError(`cannot write ${path}: it is not a regular file`);
    fs.mkdirSync(dirname(path), { recursive: true });
    if (fs.existsSync(name)) {
      const [pid, birth] = fs.readFileSync(name, "utf8").split(" ");
      if (Number(pid) > 0 && birthOf(Number(pid)) === birth)
        throw new InputError(`${path} is in use by process ${pid}`);
      fs.rmSync(name);
    }
    fs.writeFileSync(name, `${process.pid} ${birthOf(process.pid)}`, { flag: "wx" });
  });
  return () => fs.rmSync(name, { force: true });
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

const MAX_LINE = 2 ** 20;

/** A file of lines that only grows. One process at a time may have it open. */
export class Journal {
  private readonly file: number;
  private readonly unlock: () => void;

  /**
   * Passes each line to `replay`, and writes `header` if there is none. A last line that a kill cut short was
   * never acknowledged, and is cut off, but only after `replay` has accepted the lines before it.
   */
  constructor(
    private readonly path: string,
    header: string,
    replay: (line: string, number: number) => void,
  ) {
    this.unlock = lock(path);
    try {
      if (!fs.statSync(path, { throwIfNoEntry: false })?.size) replaceFile(path, `${header}\n`, true);
      this.file = onFile("write", path, () => fs.openSync(path, "a+"));
    } catch (error) {
      this.unlock();
      throw error;
    }
    try {
      onFile("read", path, () => this.recover(replay));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Returns when the lines are on the disk. */
  append(lines: readonly string[]): void {
    onFile("write", this.path, () => {
      fs.writeFileSync(this.file, lines.map((line) => `${line}\n`).join(""));
      fs.fdatasyncSync(this.file);
    });
  }

  close(): void {
    fs.closeSync(this.file);
    this.unlock();
  }

  private recover(replay: (line: string, number: number) => void): void {
    const chunk = Buffer.alloc(MAX_LINE);
    let [rest, at, number] = [Buffer.alloc(0), 0, 0];
    for (let size; (size = fs.readSync(this.file, chunk, 0, chunk.length, at)) > 0; at += size) {
      if (at === 0 && encodingOf(chunk.subarray(0, size)) !== "utf-8")
        throw new InputError(`${this.path}: it is saved as UTF-16, and can be continued only as UTF-8`);
      rest = Buffer.concat([rest, chunk.subarray(0, size)]);
      for (let end; (end = rest.indexOf("\n")) >= 0; rest = rest.subarray(end + 1))
        replay(rest.toString("utf8", 0, end), ++number);
      if (rest.length > MAX_LINE) throw new InputError(`${this.path}, line ${number + 1}: it is too long`);
    }
    if (rest.length > 0 && (number === 0 || isJson(rest.toString()))) {
      replay(rest.toString(), number + 1);
      fs.writeFileSync(this.file, "\n");
    } else if (rest.length > 0) fs.ftruncateSync(this.file, at - rest.length);
    // A killed writer may have left lines that it had not flushed, and they are about to be acknowledged.
    fs.fdatasyncSync(this.file);
  }
}

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
