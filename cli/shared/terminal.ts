// All output to the terminal goes through this file, and so does the report of a failed command.
import { Console } from "node:console";
import { fstatSync, writeFileSync } from "node:fs";
import { Writable } from "node:stream";
import { causeOf } from "../../models/io/system-error.js";
import { clipped, inert, visible } from "../../models/io/warn.js";
import { Exit } from "./exit.js";

export const printError = (text: string): void => void process.stderr.write(inert(text));

/** A reader that closes the pipe early, such as `head`, does not make the command fail. */
function outputFailed(error: NodeJS.ErrnoException): never {
  if (error.code === "EPIPE") process.exit();
  printError(`error: cannot write to standard output: ${causeOf(error)}\n`);
  process.exit(Exit.badInput);
}

let isFile: boolean | undefined;

/** Writes to standard output as it is. Returns false if the reader is behind, until the stream's `drain`. */
export function writeOut(text: string): boolean {
  if (!(isFile ??= fstatSync(1).isFile())) return process.stdout.write(text);
  try {
    // Node's own stream does not notice when a disk takes only part of a write.
    writeFileSync(1, text);
    return true;
  } catch (error) {
    return outputFailed(error as Error);
  }
}

export const print = (text: string): boolean => writeOut(inert(text));

/** Says why a command failed, and returns its exit code. Node's code for a crash is 1, which here means a counterexample. */
export function reportFailure(error: unknown): Exit {
  const { _tag: tag, syscall, path, message } = Object(error) as NodeJS.ErrnoException & { _tag?: string };
  if (tag !== "InputError" && syscall === undefined) {
    console.error(error);
    return Exit.undecided;
  }
  const text =
    syscall === undefined
      ? message
      : `cannot ${syscall}${path ? ` ${path}` : ""}: ${causeOf(error as Error)}`;
  const lines = clipped(text).split("\n");
  printError(
    `error: ${visible(
      lines
        .map((line) => line.trim())
        .filter(Boolean)
        .join(" "),
    )}\n`,
  );
  return Exit.badInput;
}

/** From now on, all that goes to the console is made inert, and no failure ends the process with Node's own report. */
export function takeTerminal(): void {
  const through = (write: (text: string) => unknown): Writable =>
    new Writable({
      decodeStrings: false,
      write(text: string, _, done) {
        write(text);
        done();
      },
    });
  globalThis.console = new Console({ stdout: through(print), stderr: through(printError), colorMode: false });
  process.stdout.on("error", outputFailed);
  // A lost warning or progress line is no reason to stop the work.
  process.stderr.on("error", () => undefined);
  process.on("uncaughtException", (error) => process.exit(reportFailure(error)));
}
