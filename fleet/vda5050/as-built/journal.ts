// The manager's journal: a whole state, and then a line for each change of it.
import { parseJson } from "../../../models/io/decode.js";
import { storedReader } from "../../../models/io/format.js";
import { applyChanges, changesFrom } from "../../storage/changes.js";
import { Saved } from "./saved.js";
import { fromVersion1, SavedVersion1 } from "./saved-version-1.js";

const FORMAT = { format: "sparcas-as-built-journal", version: 3 };
/** The file starts afresh once its changes are so many times as long as a whole state. */
const MOST_GROWTH = 32;

export interface JournalLine {
  readonly text: string;
  /** Whether it takes the place of all lines before it. */
  readonly isWhole: boolean;
}

export class JournalWriter {
  private last?: Saved;
  private room = 0;

  /** The line that stores this state, unless nothing but the clock has changed. It keeps the state, which must not change. */
  lineFor(state: Saved): JournalLine | undefined {
    const { last } = this;
    const changes = changesFrom(last, state);
    if (!changes) return undefined;
    const text = `${JSON.stringify({ changes })}\n`;
    if (text === `{"changes":{"controller":{"now":[${state.controller.now}]}}}\n`) return undefined;
    this.last = state;
    this.room -= text.length;
    if (this.room > 0) return { text, isWhole: false };
    const whole = `${JSON.stringify({ ...FORMAT, ...state })}\n`;
    this.room = MOST_GROWTH * whole.length;
    return { text: whole, isWhole: true };
  }
}

/** Takes a journal's lines in turn. In version 1 each is a whole state. */
export class JournalReader {
  private value: unknown;

  line(text: string): void {
    if (text.trim() === "") return;
    const line = parseJson(text);
    const { changes } = Object(line) as { changes?: unknown };
    this.value = changes === undefined ? line : applyChanges(this.value, changes);
  }

  /** @throws InputError if the lines come to no state of a known version. */
  get state(): Saved {
    const text = JSON.stringify(this.value ?? {});
    const { version } = Object(this.value) as { version?: unknown };
    if (version === 1) return fromVersion1(storedReader(FORMAT, SavedVersion1)(text));
    return storedReader(FORMAT, Saved)(text);
  }
}
