import { existsSync, rmSync } from "node:fs";
import type * as Schema from "effect/Schema";
import { decoder, parseJson } from "../decode.js";
import { within } from "../input-error.js";
import { readText } from "../text.js";
import { lock, replaceFile } from "./disk.js";
import { checkFormat } from "./ledger-file.js";

const VERSION = 1;

/** Where a role keeps what it must remember. */
export interface Keeping {
  readonly folder: string;
  /** Whether each write waits for the disk, so as to outlive a power cut as well as a kill. */
  readonly flush: boolean;
}

/** A role's state as one JSON object, which this process alone may use until `close`. */
export class StateFile<T extends object> {
  readonly close: () => void;

  constructor(
    readonly path: string,
    private readonly format: string,
    private readonly schema: Schema.Codec<T>,
    private readonly flush: boolean,
  ) {
    this.close = lock(path);
  }

  read(): T | undefined {
    if (!existsSync(this.path)) return undefined;
    const text = readText(this.path, 200);
    return within(this.path, () => {
      const value = parseJson(text);
      checkFormat(value, this.format, VERSION);
      return decoder(this.schema, "ignore")(value);
    });
  }

  write(state: T): void {
    replaceFile(
      this.path,
      `${JSON.stringify({ format: this.format, version: VERSION, ...state })}\n`,
      this.flush,
    );
  }

  remove(): void {
    rmSync(this.path, { force: true });
  }
}
