import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { InputError } from "./input-error.js";
import { causeOf } from "./system-error.js";

/** The encoding that a file's first bytes show. UTF-16 without a mark has a zero beside each plain letter. */
export function encodingOf(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  const [a, b] = bytes;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) return "utf-16le";
  return (a === 0xfe && b === 0xff) || (a === 0 && b > 0) ? "utf-16be" : "utf-8";
}

/** Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. */
export function decodeText(bytes: Uint8Array, onGuess?: () => void): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(bytes);
  } catch {
    onGuess?.();
    // Streamed, since some Node 20 releases otherwise decode this as Latin-1.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

const CREATING = ["open", "mkdir"];

/** A file system error as bad input. Any other error is returned as it is. */
export function fileError(action: "read" | "write", path: string, error: unknown): unknown {
  const { syscall } = error as NodeJS.ErrnoException;
  return syscall
    ? new InputError(
        `cannot ${action} ${path}: ${causeOf(error as Error, action === "write" && CREATING.includes(syscall))}`,
      )
    : error;
}

export function onFile<T>(action: "read" | "write", path: string, use: () => T): T {
  try {
    return use();
  } catch (error) {
    throw fileError(action, path, error);
  }
}

/** What a file is, and what to do about it, if its first bytes show that it is no text. */
function binaryKind(bytes: Buffer): string | undefined {
  const start = bytes.toString("latin1", 0, 4);
  const workbook = "a spreadsheet's workbook; save the sheet as CSV, and give that file";
  if (start === "\xd0\xcf\x11\xe0") return workbook;
  if (start === "PK\x03\x04")
    return ["xl/workbook", "opendocument.spreadsheet", "Index/Document.iwa"].some((part) =>
      bytes.includes(part),
    )
      ? workbook
      : "a ZIP archive; unpack it, and give the file inside";
  if (start.startsWith("\x1f\x8b")) return "compressed with gzip; unpack it first";
  return ["\x89PNG", "%PDF", "\xff\xd8\xff", "P5\n"].some((sign) => start.startsWith(sign))
    ? "a picture, not a text file"
    : undefined;
}

/** Nothing if the file is larger. A pipe does not tell its size, so it is read only as far as the limit. */
function readAtMost(path: string, most: number): Buffer | undefined {
  const file = openSync(path, "r");
  try {
    const { size } = fstatSync(file);
    let [bytes, length] = [Buffer.allocUnsafe(size > most ? 0 : size + 2 ** 16), size > most ? size : 0];
    for (let more = 1; more > 0 && length <= most; length += more) {
      if (length === bytes.length) bytes = Buffer.concat([bytes], Math.min(2 * length, most + 1));
      more = readSync(file, bytes, length, bytes.length - length, null);
    }
    return length > most ? undefined : bytes.subarray(0, length);
  } finally {
    closeSync(file);
  }
}

export const readText = (path: string, maxMegabytes: number, warn?: (message: string) => void): string =>
  onFile("read", path, () => {
    const bytes = readAtMost(path, maxMegabytes * 2 ** 20);
    if (!bytes) throw new InputError(`${path}: the file is larger than the limit of ${maxMegabytes} MB`);
    const guess = `${path}: it is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8`;
    const kind = binaryKind(bytes);
    if (kind) throw new InputError(`${path}: it is ${kind}`);
    return decodeText(bytes, () => warn?.(guess));
  });
