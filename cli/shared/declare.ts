// How a command is declared. Declarations import no more than this, so that `--help` starts fast.
import type { Command } from "commander";
import { clipped, visible } from "../../models/io/warn.js";
import { print, printError } from "./terminal.js";

export const MECHANISMS = "sparcas, paper, second-price, naive, or your own .ts or .js file";

/** Adds a command, with the example lines that end its help. */
export type Declare = (usage: string, description: string, ...examples: string[]) => Command;

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;

type Action<Flags> = (flags: Flags) => number | Promise<number>;

/** An action whose code is loaded when it runs. It gets the flags and, by name, the arguments, and returns the exit code. */
export const lazily = <Flags>(load: (flags: Flags) => Promise<Action<Flags>>) =>
  async function (this: Command): Promise<void> {
    const named = this.registeredArguments.map(
      (it, i) => [it.name(), this.processedArgs[i] as unknown] as const,
    );
    const flags = { ...this.opts(), ...Object.fromEntries(named) } as Flags;
    process.exitCode = await (await load(flags))(flags);
  };

/** Usage errors take one line, and say what would be accepted. */
export function tersely(command: Command): Command {
  const accepted = (message: string): string => {
    if (message.includes("unknown option"))
      return `; expected ${command.options.map(({ long }) => long).join(", ")} or --help`;
    if (message.includes("unknown command"))
      return `; expected ${command.commands.map((it) => it.name()).join(", ")}`;
    return /too many arguments|missing/.test(message)
      ? `; usage: sparcas ${command.name()} ${command.usage()}`
      : "";
  };
  return command
    .exitOverride()
    .showSuggestionAfterError(false)
    .configureOutput({
      writeOut: print,
      writeErr: printError,
      outputError: (message, write) =>
        write(`${visible(clipped(message.trim())).replace(/\.$/, "")}${accepted(message)}\n`),
    });
}

export const declarer =
  (root: Command): Declare =>
  (usage, description, ...lines) =>
    tersely(root.command(usage))
      .description(description)
      .addHelpText("after", examples(...lines));
