// Runs the blocks of the manual. What follows a block's opening fence says how:
//   console          runs each `$` line and compares standard output. A line `...` stands for any lines, and a last
//                    line `[exit 1]` gives the exit code, which must otherwise be 0.
//   LANG file=NAME   writes that file.
//   diff file=NAME   changes that file. The lines that start with a space or `-` must stand in it once.
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { execute, MAIN, ROOT, scratch } from "./command.js";

export const PAGES = [
  ...["README.md", "CONTRIBUTING.md"].filter((page) => existsSync(join(ROOT, page))),
  ...readdirSync(join(ROOT, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md") && !name.startsWith("api/"))
    .sort()
    .map((name) => `docs/${name}`),
];

export const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** Every fenced block of the manual. `info` is what follows the opening fence. */
export const BLOCKS = PAGES.flatMap((page) =>
  [...read(page).matchAll(/^```(.*)\n([^]*?)^```$/gm)].map(([, info, text]) => ({
    page,
    info,
    text,
    title: `${page}: ${text.slice(0, 60).split("\n")[0]}`,
  })),
);

const EXIT = /^\[exit (\d+)\]\n?/gm;

/** Checks output against what the manual shows. */
export function expectShown(output, shown) {
  const escape = (line) => line.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  const lines = shown.replace(EXIT, "").trimEnd();
  const pattern = (lines === "" ? [] : lines.split("\n")).map((line) =>
    line === "..." ? "(?:.*\n)*?" : `${escape(line)}\n`,
  );
  expect(output).toMatch(new RegExp(`^${pattern.join("")}$`));
}

/** A new folder that holds the examples, and where the package, `sparcas` and `npx sparcas` are this build. */
function newShell() {
  const programs = { sparcas: `"${process.execPath}" "${MAIN}"`, npx: "" };
  const [bin, cwd] = [scratch(), scratch()];
  for (const [name, program] of Object.entries(programs)) {
    writeFileSync(join(bin, name), `#!/bin/sh\nexec ${program} "$@"\n`);
    chmodSync(join(bin, name), 0o755);
  }
  cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/sparcas"));
  return { cwd, env: { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}` } };
}

/** Runs each `$` line of a transcript. */
export async function runTranscript(text, shell = newShell()) {
  for (const entry of text.split(/^\$ /m).slice(1)) {
    const [command, ...lines] = entry.split("\n");
    const shown = lines.join("\n");
    const { stdout, stderr, code } = await execute("sh", ["-c", command], shell);
    expect(code, `${command}\n${stdout}${stderr}`).toBe(Number([...shown.matchAll(EXIT)][0]?.[1] ?? 0));
    expectShown(stdout, shown);
  }
}

function patched(text, diff) {
  const without = (sign) => diff.replace(new RegExp(`^[${sign}].*\n`, "gm"), "").replace(/^[-+ ]/gm, "");
  const parts = `\n${text}`.split(`\n${without("+")}`);
  expect(parts, `the file must hold these lines once:\n${without("+")}`).toHaveLength(2);
  return parts.join(`\n${without("-")}`).slice(1);
}

/** Follows a page as a reader would: its blocks in order, in one new folder, which is returned. */
export async function runPage(page) {
  const shell = newShell();
  for (const { info, text } of BLOCKS.filter((block) => block.page === page)) {
    const [, language, name] = /^(\w+) file=(.+)$/.exec(info) ?? [];
    if (info === "console") await runTranscript(text, shell);
    else if (name) {
      const path = join(shell.cwd, name);
      writeFileSync(path, language === "diff" ? patched(readFileSync(path, "utf8"), text) : text);
    }
  }
  return shell.cwd;
}
