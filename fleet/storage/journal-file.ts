import * as fs from "node:fs";
import { InputError } from "../../models/io/input-error.js";
import { readLines } from "../../models/io/lines.js";
import { encodingOf, onFile } from "../../models/io/text.js";
import { replaceFile } from "./disk.js";
import { lock } from "./lock.js";

/** For whoever reads a journal without opening it, too. */
export const MAX_LINE = 2 ** 20;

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
    replay: (line: string) => void,
  ) {
    this.unlock = lock(path);
    try {
      if (!fs.statSync(path, { throwIfNoEntry: false })?.size) replaceFile(path, `${header}\n`, true);
      this.file = onFile("write", path, () => fs.openSync(path, "a+"));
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
    if (this.file !== undefined) fs.closeSync(this.file);
    this.unlock();
  }

  private recover(replay: (line: string) => void): void {
    const start = Buffer.alloc(2);
    if (encodingOf(start.subarray(0, fs.readSync(this.file, start, 0, 2, 0))) !== "utf-8")
      throw new InputError(`${this.path}: it is saved as UTF-16, and can be continued only as UTF-8`);
    const { ended, rest } = readLines(this.path, MAX_LINE, replay);
    if (rest === "whole") fs.writeFileSync(this.file, "\n");
    if (rest === "torn") fs.ftruncateSync(this.file, ended);
    // A killed writer may have left lines that it had not flushed, and they are about to be acknowledged.
    fs.fdatasyncSync(this.file);
  }
}
