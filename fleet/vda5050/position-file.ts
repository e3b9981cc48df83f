import { closeSync, existsSync, openSync, writeSync } from "node:fs";
import * as Schema from "effect/Schema";
import { storedReader } from "../../models/io/format.js";
import { within } from "../../models/io/input-error.js";
import { readText } from "../../models/io/text.js";
import type { Point } from "../../models/math/geometry.js";
import { replaceFile } from "../storage/disk.js";
import { lock } from "../storage/lock.js";

const FORMAT = { format: "sparcas-position", version: 1 };
const readPosition = storedReader(FORMAT, Schema.Struct({ x: Schema.Finite, y: Schema.Finite }));

/** Every text has one length, so that a single write in place replaces it whole. */
const textOf = ({ x, y }: Point): string => `${JSON.stringify({ ...FORMAT, x, y }).padEnd(127)}\n`;

/** Where a virtual AGV stands. A real one is still there after its software is killed. */
export class PositionFile {
  /** What the file held, or else `start`. */
  readonly found: Point;
  private file: number | undefined;
  private readonly unlock: () => void;

  constructor(path: string, start: Point) {
    this.unlock = lock(path);
    try {
      const text = existsSync(path) ? readText(path, 1) : undefined;
      this.found = text === undefined ? start : within(path, () => readPosition(text));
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
