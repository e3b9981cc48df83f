import { closeSync, existsSync, openSync, writeSync } from "node:fs";
import * as Schema from "effect/Schema";
import { decoder, parseJson } from "../../models/io/decode.js";
import { within } from "../../models/io/input-error.js";
import { lock, replaceFile } from "../storage/disk.js";
import { checkFormat } from "../accounting/ledger-file.js";
import { readText } from "../../models/io/text.js";
import type { Point } from "../../models/math/geometry.js";

const FORMAT = "sparcas-position";
const VERSION = 1;

const decode = decoder(Schema.Struct({ x: Schema.Finite, y: Schema.Finite }), "ignore");

/** Every text has one length, so that a single write in place replaces it whole. */
const textOf = ({ x, y }: Point): string =>
  `${JSON.stringify({ format: FORMAT, version: VERSION, x, y }).padEnd(127)}\n`;

function read(path: string): Point {
  const text = readText(path, 1);
  return within(path, () => {
    const value = parseJson(text);
    checkFormat(value, FORMAT, VERSION);
    return decode(value);
  });
}

/** Where a virtual AGV stands. A real one is still there after its software is killed. */
export class PositionFile {
  /** What the file held, or else `start`. */
  readonly found: Point;
  private file: number | undefined;
  private readonly unlock: () => void;

  constructor(path: string, start: Point) {
    this.unlock = lock(path);
    try {
      this.found = existsSync(path) ? read(path) : start;
      replaceFile(path, textOf(this.found), false);
      this.file = openSync(path, "r+");
    } catch (error) {
      this.unlock();
      throw error;
    }
  }

  write(position: Point): void {
    if (this.file !== undefined) writeSync(this.file, textOf(position), 0);
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
    this.unlock();
  }
}
