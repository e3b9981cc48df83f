import { readFileSync, statSync } from "node:fs";
import { InputError } from "./input-error.js";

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

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  EEXIST: "a file is in the way",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
};

/** A file system error as bad input. Any other error is returned as it is. */
export function fileError(action: "read" | "write", path: string, error: unknown): unknown {
  const { syscall, code = "", message } = error as NodeJS.ErrnoException;
  return syscall ? new InputError(`cannot ${action} ${path}: ${CAUSES[code] ?? message}`) : error;
}

export function readText(path: string, maxMegabytes: number, warn?: (message: string) => void): string {
  try {
    if (statSync(path).size > maxMegabytes * 2 ** 20)
      throw new InputError(`${path}: the file is larger than the limit of ${maxMegabytes} MB`);
    const guess = `${path}: it is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8`;
    return decodeText(readFileSync(path), () => warn?.(guess));
  } catch (error) {
    throw fileError("read", path, error);
  }
}
