#!/usr/bin/env node
import { CommanderError } from "commander";
import { addClaimsToHelp } from "./help.js";
import { program } from "./program.js";
import { Exit } from "./shared/exit.js";
import { reportFailure, takeTerminal } from "./shared/terminal.js";

takeTerminal();
try {
  const root = program();
  await addClaimsToHelp(root, process.argv.slice(2));
  await root.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? Exit.held : Exit.badInput;
  else process.exitCode = reportFailure(error);
}
