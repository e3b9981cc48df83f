import {
  closeSync,
  mkdirSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../models/input-error.js";
import { fileError } from "../models/text.js";

type Write = (data: string | Uint8Array) => void;

function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** Opens a scratch file beside `path`, and removes it afterwards unless `use` has renamed it. */
function withScratch<T>(path: string, suffix: string, use: (file: number, name: string) => T): T {
  const name = `${path}.${process.pid}.${suffix}`;
  const file = openSync(name, "wx+");
  try {
    return use(file, name);
  } finally {
    closeSync(file);
    rmSync(name, { force: true });
  }
}

export const makeFolder = (path: string): void =>
  void writing(path, () => mkdirSync(path, { recursive: true }));

/** Writes a file whole or not at all, and never over one of `inputs`. Bad paths fail before `produce` starts. */
export function writeWhole<T>(
  path: string,
  inputs: readonly (string | undefined)[],
  produce: (write: Write, target: string) => T,
): T {
  return writing(path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile())
      throw new InputError(
        `cannot write ${path}: it is ${old.isDirectory() ? "a folder" : "not a regular file"}`,
      );
    for (const input of inputs) {
      const source = input === undefined ? undefined : statSync(input, { throwIfNoEntry: false });
      if (old && source?.dev === old.dev && source.ino === old.ino)
        throw new InputError(`cannot write ${path}: it is an input of this run`);
    }
    const target = old ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    return withScratch(target, "part", (file, name) => {
      const result = produce((data) => writeFileSync(file, data), target);
      renameSync(name, target);
      return result;
    });
  });
}

/** As `writeWhole`, for a file whose first line is known only when the rest is. */
export function writeHeadLast<T>(
  path: string,
  inputs: readonly (string | undefined)[],
  produce: (write: Write) => T,
  headOf: (result: T) => string,
): T {
  return writeWhole(path, inputs, (write, target) =>
    withScratch(target, "rest", (rest) => {
      const result = produce((data) => writeFileSync(rest, data));
      write(headOf(result));
      const buffer = new Uint8Array(2 ** 20);
      for (let at = 0, size; (size = readSync(rest, buffer, 0, buffer.length, at)) > 0; at += size)
        write(buffer.subarray(0, size));
      return result;
    }),
  );
}
