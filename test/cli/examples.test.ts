import { readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch, sparcas } from "../support/command.js";

const namesIn = (folder) => readdirSync(folder, { recursive: true }).sort();

test("it copies every example, and a second time only the missing ones", async () => {
  const cwd = scratch();
  const path = (name) => join(cwd, "examples", name);
  expect((await sparcas("examples", { cwd })).stdout).toMatch(/^copied \d+ files into examples\n$/);
  expect(namesIn(path("."))).toEqual(namesIn(join(ROOT, "examples")));

  writeFileSync(path("decide.py"), "mine");
  for (const name of ["library.ts", "site.lif.json"]) rmSync(path(name));
  symlinkSync(join(cwd, "elsewhere"), path("site.lif.json"));
  const { copied, kept } = JSON.parse((await sparcas("examples --json", { cwd })).stdout);
  expect(copied).toEqual(["examples/library.ts"]);
  expect(kept).toContain("examples/decide.py");
  expect(readFileSync(path("decide.py"), "utf8")).toBe("mine");
  expect(readFileSync(path("library.ts"))).toEqual(readFileSync(join(ROOT, "examples/library.ts")));
  expect(readdirSync(cwd)).toEqual(["examples"]);
});

test("in a clone it has nothing to do", async () =>
  expect((await sparcas("examples")).stdout).toMatch(/^copied 0 files into examples, and kept \d+ /));

test("a file in the folder's place is refused", async () =>
  expect(await sparcas("examples taken", { cwd: scratch({ taken: "" }) })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("cannot write taken"),
  }));
