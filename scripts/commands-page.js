// Writes docs/reference/commands.md, or a copy of it, from the declarations that `--help` prints.
import { Help } from "commander";
import { commandsByTask, flagsByTopic } from "../dist/cli/help.js";
import { program } from "../dist/cli/program.js";
import { allClaims, claimsOnRequest } from "../dist/properties/options.js";
import { DOCS, OUR_WORDS, table, writePart } from "./manual.js";

const help = new Help();
const code = (text) => `\`${text}\``;
const link = (command) => `[${code(command.name())}](#${command.name()})`;
const prose = (text) => text.replace(/[<*_[\]]/g, "\\$&").replace(/(?<![\w-])--[a-z][a-z0-9-]*/g, code);
const sentence = (text) => `${text[0].toUpperCase()}${prose(text.slice(1))}.`;
const names = (claims) => claims.map(({ name }) => code(name)).join(", ");

function examplesOf(command) {
  let text = "";
  command.configureOutput({ writeOut: (part) => (text += part) }).outputHelp();
  return text.split("Examples:\n")[1].replace(/^ {2}/gm, "").trim();
}

/** For each flag and its meaning, the first command that has it. Later commands refer to that one. */
const firstWith = new Map();

function flagsOf(command) {
  return [...flagsByTopic(command)].flatMap(([heading, all], i) => {
    const rows = [];
    const shared = new Map();
    for (const flag of all.filter(({ long }) => long !== "--help")) {
      const row = [code(flag.flags), prose(help.optionDescription(flag))];
      const first = firstWith.get(row.join()) ?? command;
      firstWith.set(row.join(), first);
      if (i === 0 || first === command) rows.push(row);
      else shared.set(first, [...(shared.get(first) ?? []), code(flag.long)]);
    }
    const topic = heading.slice(0, -1);
    const references = [...shared].map(([first, flags]) => `${flags.join(", ")}, as in ${link(first)}`);
    return [
      ...(rows.length > 0 ? [table([topic, "Meaning"], rows)] : []),
      ...(shared.size > 0 ? [`${rows.length > 0 ? "Also" : `**${topic}:**`} ${references.join("; ")}.`] : []),
    ];
  });
}

function sectionOf(command) {
  const parameters = help
    .visibleArguments(command)
    .map((it) => [code(it.name()), prose(help.argumentDescription(it))]);
  return [
    `## ${command.name()}`,
    sentence(command.description()),
    `\`\`\`sh\n${help.commandUsage(command)}\n\n${examplesOf(command)}\n\`\`\``,
    ...(parameters.length > 0 ? [table(["Argument", "Meaning"], parameters)] : []),
    ...flagsOf(command),
    ...(command.name() === "verify"
      ? [
          `These claims are checked by default: ${names(allClaims)}.`,
          `These are checked when \`--claim\` names them: ${names(claimsOnRequest)}. [The spec](../spec.md) states each claim.`,
        ]
      : []),
  ];
}

const tasks = [...commandsByTask([...program().commands])];
const contents = tasks.map(([task, commands]) => [task.slice(0, -1), commands.map(link).join(", ")]);
const sections = tasks.flatMap(([, commands]) => commands.flatMap(sectionOf));
const used = OUR_WORDS.filter(({ pattern }) => sections.some((text) => pattern.test(text)));
const words = `The help uses these words of ours: ${used.map((it) => `[${it.word}](${it.link})`).join(", ")}.`;
await writePart(
  process.argv[2] ?? `${DOCS}/reference/commands.md`,
  "commands",
  [words, table(["Task", "Commands"], contents), ...sections].join("\n\n"),
);
