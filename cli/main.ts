#!/usr/bin/env node
import { CommanderError } from "commander";
import { Exit } from "./shared/exit.js";
import { program } from "./program.js";
import { visible } from "../models/io/warn.js";

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

// Nor is a lost warning or progress line any reason to stop the work.
process.stderr.on("error", () => undefined);

try {
  await program().parseAsync();
} catch (error) {
  const { InputError } = await import("../models/io/input-error.js");
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? Exit.held : Exit.badInput;
  else {
    // Node's own exit code for a crash is 1, which here would claim a counterexample.
    process.exitCode = error instanceof InputError ? Exit.badInput : Exit.undecided;
    console.error(
      error instanceof InputError ? `error: ${visible(error.message.replace(/\s*\n\s*/g, " "))}` : error,
    );
  }
}
