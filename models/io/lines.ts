import { closeSync, openSync, readSync } from "node:fs";
import { InputError, within } from "./input-error.js";
import { encodingOf, onFile } from "./text.js";

/** Cuts UTF-8 or UTF-16 into lines. One longer than `maxLength` is not kept in memory, and comes as `null`. */
class LineSplitter {
  /** What has come since the last line end. */
  rest: string | null = "";
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private afterReturn = false;

  constructor(private readonly maxLength: number) {}

  *split(chunk: Uint8Array): Generator<string | null> {
    const text = (this.decoder ??= new TextDecoder(encodingOf(chunk))).decode(chunk, { stream: true });
    const pieces = (this.afterReturn ? text.replace(/^\n/, "") : text).split(/\r\n?|\n/);
    this.afterReturn = text.endsWith("\r");
    for (const [i, piece] of pieces.entries()) {
      if (i > 0) yield this.rest;
      const start = i > 0 ? "" : this.rest;
      this.rest = start === null || start.length + piece.length > this.maxLength ? null : start + piece;
    }
  }
}

/** The lines of a stream, each as soon as it ends, or `null` for one that is too long. */
export async function* linesOf(
  input: AsyncIterable<Uint8Array>,
  maxLength: number,
): AsyncGenerator<string | null> {
  const splitter = new LineSplitter(maxLength);
  for await (const chunk of input) yield* splitter.split(chunk);
  if (splitter.rest !== "") yield splitter.rest;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/**
 * Passes each line of a file of JSON lines to `onLine`, and puts its place before any `InputError`.
 * @param mayBeTorn Says, by its number, whether a kill may have cut the last line short. If so, and it has no line
 * end and is no JSON, it is left out. No part of a JSON object parses, so a tear always shows.
 * @returns The bytes up to the last line end, and what follows them.
 */
export function readLines(
  path: string,
  maxLength: number,
  onLine: (line: string, number: number) => void,
  mayBeTorn = (number: number): boolean => number > 1,
): { ended: number; rest: "nothing" | "whole" | "torn" } {
  const splitter = new LineSplitter(maxLength);
  let [number, ended] = [0, 0];
  const pass = (line: string | null): void =>
    within(`${path}, line ${++number}`, () => {
      if (line === null) throw new InputError(`it is longer than ${maxLength} characters`);
      onLine(line, number);
    });
  onFile("read", path, () => {
    const [file, buffer] = [openSync(path, "r"), Buffer.allocUnsafe(2 ** 16)];
    try {
      for (
        let at = 0, chunk;
        (chunk = buffer.subarray(0, readSync(file, buffer))).length;
        at += chunk.length
      ) {
        for (const line of splitter.split(chunk)) pass(line);
        const end = Math.max(chunk.lastIndexOf("\n"), chunk.lastIndexOf("\r"));
        if (end >= 0) ended = at + end + 1;
      }
    } finally {
      closeSync(file);
    }
  });
  const { rest } = splitter;
  if (rest?.trim() && mayBeTorn(number + 1) && !isJson(rest)) return { ended, rest: "torn" };
  if (rest !== "") pass(rest);
  return { ended, rest: rest === "" ? "nothing" : "whole" };
}
