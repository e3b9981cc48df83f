import { existsSync } from "node:fs";
import type * as Schema from "effect/Schema";
import { storedReader } from "../../models/io/format.js";
import { within } from "../../models/io/input-error.js";
import { readLines } from "../../models/io/lines.js";
import { appendToFile, replaceFile } from "./disk.js";
import { lock } from "./lock.js";

const VERSION = 1;
const MAX_LINE = 200 * 2 ** 20;
/** The file starts afresh after this many lines, or characters. */
const MOST_LINES = 64;
const MOST_CHARACTERS = 2 ** 22;

/** Where a role keeps what it must remember. */
export interface StateOptions {
  readonly folder: string;
  /** Whether each write waits for the disk, so as to outlive a power cut as well as a kill. */
  readonly flush: boolean;
}

/** The last whole state in a file, if there is one. It takes no lock. */
export function readState<T>(path: string, format: string, schema: Schema.Codec<T>): T | undefined {
  if (!existsSync(path)) return undefined;
  let last = "";
  readLines(path, MAX_LINE, (line) => (last = line.trim() === "" ? last : line));
  return within(path, () => storedReader({ format, version: VERSION }, schema)(last));
}

/**
 * A role's state, which this process alone may use until `close`. Each line is a whole state, and the last one
 * counts: adding a line costs a small part of what replacing a file does.
 */
export class StateFile<T extends object> {
  readonly close: () => void;
  private written = { lines: Infinity, characters: 0 };

  constructor(
    readonly path: string,
    private readonly format: string,
    private readonly schema: Schema.Codec<T>,
    private readonly flush: boolean,
  ) {
    this.close = lock(path);
  }

  read(): T | undefined {
    return readState(this.path, this.format, this.schema);
  }

  write(state: T): void {
    const line = `${JSON.stringify({ format: this.format, version: VERSION, ...state })}\n`;
    const isFull = this.written.lines >= MOST_LINES || this.written.characters > MOST_CHARACTERS;
    if (isFull) this.written = { lines: 0, characters: 0 };
    (isFull ? replaceFile : appendToFile)(this.path, line, this.flush);
    this.written.lines++;
    this.written.characters += line.length;
  }
}
