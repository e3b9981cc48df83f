import { ESLint } from "eslint";
import ts from "typescript-eslint";
import { expect, test } from "vitest";
import { execute, ROOT } from "../support/command.js";

const eslint = new ESLint({ cwd: ROOT, overrideConfig: ts.configs.disableTypeChecked });
const refusals = async (filePath, code) =>
  (await eslint.lintText(code, { filePath }))[0].messages.filter(({ ruleId }) =>
    ruleId.startsWith("no-restricted"),
  ).length;

test.each([
  ["kernel/x.ts", 'import "node:fs";', 1],
  ["kernel/x.ts", 'import "../models/grid.js";', 1],
  ["kernel/x.ts", 'await import("effect");', 1],
  ["kernel/x.ts", "Math.random();", 1],
  ["kernel/x.ts", 'import "./best.js";', 0],
  ["models/x.ts", 'import "../properties/claims.js";', 1],
  ["models/x.ts", 'await import("../cli/main.js");', 1],
  ["properties/proof/x.ts", 'import "../../cli/shared/table.js";', 1],
  ["properties/x.ts", 'import "../models/grid.js";', 0],
])("the linter on %s: %s", async (file, code, expected) => expect(await refusals(file, code)).toBe(expected));

test("importing the kernel loads only the kernel", async () => {
  const hook =
    'import{writeSync}from"node:fs";export function load(url,c,next){writeSync(1,url+"\\n");return next(url,c)}';
  const script = `(await import("node:module")).register(${JSON.stringify(`data:text/javascript,${hook}`)}); await import("sparcas");`;
  const loaded = (await execute(process.execPath, ["--input-type=module", "-e", script])).stdout
    .trim()
    .split("\n");
  expect(loaded.length).toBeGreaterThan(5);
  expect(loaded.filter((url) => !url.includes("/dist/kernel/"))).toEqual([]);
});
