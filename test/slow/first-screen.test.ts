import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { execute, ROOT, scratch } from "../support/command.js";
import { BLOCKS, expectShown } from "../support/transcripts.js";

test("npm start on a fresh clone of HEAD prints what the README shows", async () => {
  const cwd = join(scratch(), "clone");
  expect((await execute("git", ["clone", ROOT, cwd])).code).toBe(0);
  const { code, stdout, stderr } = await execute("npm", ["start", "--silent"], { cwd });
  expect(code, stderr).toBe(0);
  expectShown(stdout.replace(/^\n(?=\$ )/gm, ""), BLOCKS.find(({ info }) => info === "console slow").text);
  expect(
    stdout.match(/proved +(every ring size|every shape of 3 to 12 slots|any |one contest)/g),
  ).toHaveLength(21);
  const page = new URL(stdout.trim().split("\n").at(-1));
  expect(readFileSync(page, "utf8")).toContain('<script id="recording"');
  expect((await execute("git", ["status", "--porcelain"], { cwd })).stdout).toBe("");
});
