import * as fs from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { clearLeftovers, createFolders } from "../../models/io/folders.js";
import { InputError } from "../../models/io/input-error.js";
import { onFile } from "../../models/io/text.js";
import { catchSignals } from "./signals.js";

type Write = (data: string | Uint8Array) => void;
type Paths = readonly (string | undefined)[];

const writing = <T>(path: string, action: () => T): T => onFile("write", path, action);

const find = (path: string): fs.Stats | undefined => fs.statSync(path, { throwIfNoEntry: false });
const isSame = (a?: fs.Stats, b?: fs.Stats): boolean => !!a && !!b && a.dev === b.dev && a.ino === b.ino;

/** A path with its links followed, as far as it exists. */
const realPath = (path: string): string =>
  find(path) || dirname(path) === path
    ? fs.realpathSync.native(path)
    : join(realPath(dirname(path)), basename(path));

/**
 * Calls `use` with a temporary name beside `target`. Synchronous code cannot clean up after a signal, so signals are
 * ignored while the name exists. After a kill, the next run removes the file.
 */
function withScratchName<T>(target: string, use: (name: string) => T): T {
  const ignoring = catchSignals(() => undefined);
  try {
    return use(`${target}.${process.pid}.part`);
  } finally {
    ignoring.close();
  }
}

const nearestExisting = (path: string): string =>
  find(path) || dirname(path) === path ? path : nearestExisting(dirname(path));

function checkOutput(path: string, inputs: Paths): void {
  if (path === "") throw new InputError("expected the name of a file to write, got an empty one");
  const old = find(path);
  if (old ? !old.isFile() : path.endsWith("/") || path.endsWith(sep))
    throw new InputError(
      `cannot write ${path}: it is ${!old || old.isDirectory() ? "a folder" : "not a regular file"}`,
    );
  if (inputs.some((input) => input !== undefined && isSame(old, find(input))))
    throw new InputError(`cannot write ${path}: it is an input of this run`);
  if (old && isSame(old, fs.fstatSync(1)))
    throw new InputError(`cannot write ${path}: standard output goes there too`);
  const folder = nearestExisting(dirname(realPath(path)));
  if (!fs.statSync(folder).isDirectory())
    throw new InputError(`cannot write ${path}: part of the path is not a folder`);
  fs.accessSync(folder, fs.constants.W_OK);
}

/** Refuses outputs that are no files, or would replace an input or each other. It writes nothing. */
export function checkOutputs(outputs: Paths, inputs: Paths): void {
  const taken = new Map<string, string>();
  for (const path of outputs.filter((output) => output !== undefined))
    writing(path, () => {
      checkOutput(path, inputs);
      // The usual file systems of macOS and Windows ignore letter case.
      const place = `${process.platform === "linux" ? realPath(path) : realPath(path).toLowerCase()}${sep}`;
      for (const [otherPlace, other] of taken)
        if (place.startsWith(otherPlace) || otherPlace.startsWith(place))
          throw new InputError(
            `cannot write ${path}: this run also writes ${other}; give each output a path of its own`,
          );
      taken.set(place, path);
    });
}

/** An output under way. It has no name until `finish`, so a process that ends early leaves no part of it. */
export class Draft {
  private readonly target: string;
  private readonly file: number;

  /** @throws InputError if the path cannot be written, or is one of `inputs`. */
  constructor(
    private readonly path: string,
    inputs: Paths,
  ) {
    checkOutputs([path], inputs);
    this.target = writing(path, () => realPath(path));
    this.file = writing(path, () => {
      createFolders(dirname(this.target));
      clearLeftovers(this.target, ".part");
      return withScratchName(this.target, (name) => {
        const file = fs.openSync(name, "wx+");
        fs.rmSync(name);
        return file;
      });
    });
  }

  readonly write: Write = (data) => writing(this.path, () => fs.writeFileSync(this.file, data));

  private copyInto(file: number): void {
    const buffer = Buffer.allocUnsafe(2 ** 16);
    for (let at = 0, size; (size = fs.readSync(this.file, buffer, 0, buffer.length, at)) > 0; at += size)
      fs.writeFileSync(file, buffer.subarray(0, size));
  }

  /** Puts the file in place: the `head`, of texts and other drafts, and then all that was written. */
  finish(...head: (string | Draft)[]): void {
    const copyTo = (name: string): void => {
      const copy = fs.openSync(name, "wx");
      try {
        for (const part of [...head, this])
          if (typeof part === "string") fs.writeFileSync(copy, part);
          else part.copyInto(copy);
      } finally {
        fs.closeSync(copy);
      }
    };
    writing(this.path, () =>
      withScratchName(this.target, (name) => {
        try {
          copyTo(name);
          fs.renameSync(name, this.target);
        } finally {
          fs.rmSync(name, { force: true });
        }
      }),
    );
  }

  /** Call it once, finished or not. */
  close(): void {
    fs.closeSync(this.file);
  }
}

/** Writes a file whole or not at all, and never over one of `inputs`. Bad paths fail before `produce` starts. */
export function writeWhole<T>(path: string, inputs: Paths, produce: (write: Write) => T): T {
  const draft = new Draft(path, inputs);
  try {
    const result = produce(draft.write);
    draft.finish();
    return result;
  } finally {
    draft.close();
  }
}
