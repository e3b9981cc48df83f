import { chmodSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { execute, MAIN, ROOT, scratch } from "./command.js";

export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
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

/** Checks output against what the manual shows, where a line of `...` stands for any lines. */
export function expectShown(output, shown) {
  const escape = (line) => line.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  const pattern = shown
    .trimEnd()
    .split("\n")
    .map((line) => (line === "..." ? "(?:.*\n)*?" : `${escape(line)}\n`));
  expect(output).toMatch(new RegExp(`^${pattern.join("")}$`));
}

/** Runs each `$` line of a transcript in one new folder. */
export async function runTranscript(text) {
  const cwd = scratch({ sparcas: `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n` });
  chmodSync(join(cwd, "sparcas"), 0o755);
  symlinkSync(join(ROOT, "examples"), join(cwd, "examples"));
  const env = { ...process.env, PATH: `${cwd}${delimiter}${process.env.PATH}` };
  for (const entry of text.split(/^\$ /m).slice(1)) {
    const [command, ...shown] = entry.split("\n");
    const { stdout, stderr, code } = await execute("sh", ["-c", command], { cwd, env });
    expect(code, stderr).toBeLessThan(2);
    expectShown(stdout, shown.join("\n"));
  }
}
