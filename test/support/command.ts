import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname, "../..");
export const MAIN = join(ROOT, "dist/cli/main.js");

const folders = [];
export const removeScratch = () =>
  folders.splice(0).forEach((folder) => rmSync(folder, { recursive: true, force: true }));

/** A new folder with these files in it. It goes when the test file ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "sparcas-"));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export function execute(program, args, { input = "", ...options } = {}) {
  const child = spawn(program, args, { cwd: ROOT, ...options });
  const text = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (data) => (text[stream] += data));
  child.stdin.on("error", () => undefined).end(input);
  return new Promise((done) => child.on("close", (code) => done({ code, ...text })));
}

/** Runs the built command. `args` is a list, or a string of words. */
export const sparcas = (args, { main = MAIN, ...options } = {}) =>
  execute(process.execPath, [main, ...(Array.isArray(args) ? args : args.split(" "))], options);
