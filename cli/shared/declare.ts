// How a command is declared. Declarations import no more than this, so that `--help` starts fast.
import type { Command } from "commander";

export const MECHANISMS = "sparcas, paper, second-price, naive, or your own .ts or .js file";

/** Adds a command, with the example lines that end its help. */
export type Declare = (usage: string, description: string, ...examples: string[]) => Command;

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;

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
      outputError: (message, write) => write(`${message.trim().replace(/\.$/, "")}${accepted(message)}\n`),
    });
}

export const declarer =
  (root: Command): Declare =>
  (usage, description, ...lines) =>
    tersely(root.command(usage))
      .description(description)
      .addHelpText("after", examples(...lines));
