import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ESLint } from "eslint";
import ts from "typescript-eslint";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../support/command.js";

const eslint = new ESLint({ cwd: ROOT, overrideConfig: ts.configs.disableTypeChecked });
const refusals = async (filePath, code) =>
  (await eslint.lintText(code, { filePath }))[0].messages.filter(({ ruleId }) =>
    ruleId.startsWith("no-restricted"),
  ).length;

test.each([
  ["kernel/x.ts", 'import "node:fs";', 1],
  ["kernel/x.ts", 'import "../models/network/grid.js";', 1],
  ["kernel/x.ts", 'await import("effect");', 1],
  ["kernel/x.ts", "Math.random();", 1],
  ["kernel/x.ts", 'import "./best.js";', 0],
  ["kernel/x.ts", 'import "./mutable-order-table.js";', 1],
  ["kernel/x.ts", 'import "./index.js";', 1],
  ["kernel/x.ts", "export let calls = 0;", 1],
  ["kernel/x.ts", "export class Cache {}", 1],
  ["kernel/index.ts", 'export * from "./mutable-order-table.js";', 0],
  ["kernel/mutable-order-table.ts", "export class Table {}", 0],
  ["kernel/mutable-order-table.ts", 'import "node:fs";', 1],
  ["kernel/x.ts", "export const f = (list) => (list.pop(), list);", 1],
  ["cli/x.ts", "export const f = (list) => (list.pop(), list);", 1],
  ["models/x.ts", "for (let i = 0, k = 0; i < 9; i++, k++);", 1],
  ["models/x.ts", 'import "../properties/claims.js";', 1],
  ["models/x.ts", 'await import("../cli/main.js");', 1],
  ["properties/proof/x.ts", 'import "../../cli/shared/table.js";', 1],
  ["properties/x.ts", 'import "../models/network/grid.js";', 0],
  ["models/x.ts", 'import type { Link } from "../fleet/mqtt/link.js";', 1],
  ["models/x.ts", 'export type X = import("../fleet/mqtt/link.js").Link;', 1],
  ["models/x.ts", 'export * from "../fleet/mqtt/link.js";', 1],
  ["properties/x.ts", 'import "../fleet/mqtt/link.js";', 1],
  ["fleet/mqtt/x.ts", 'import "../../properties/index.js";', 1],
  ["fleet/mqtt/x.ts", 'await import("../../cli/main.js");', 1],
  ["fleet/mqtt/x.ts", 'import "../../models/index.js";', 0],
])("the linter on %s: %s", async (file, code, expected) => expect(await refusals(file, code)).toBe(expected));

/** What the project's own configuration says of cycles among these files of `models/`. */
async function cyclesAmong(files) {
  const cwd = scratch();
  for (const [name, code] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, "models", name)), { recursive: true });
    writeFileSync(join(cwd, "models", name), code);
  }
  const overrideConfigFile = join(ROOT, "eslint.config.js");
  const linter = new ESLint({ cwd, overrideConfigFile, overrideConfig: ts.configs.disableTypeChecked });
  const results = await linter.lintFiles("models");
  expect(results).toHaveLength(Object.keys(files).length);
  return results
    .flatMap(({ messages }) => messages)
    .filter(({ ruleId }) => ruleId === "layout/no-cycles")
    .map(({ message }) => message.replace(/.*: |models\//g, ""))
    .sort();
}

test.each([
  'import "./a.js";',
  'import type { A } from "./a.js";',
  'export type { A } from "./a.js";',
  'export type B = import("./a.js").A;',
  'await import("./a.js");',
])("the linter finds a cycle of files that is closed by %s", async (code) =>
  expect(await cyclesAmong({ "a.ts": 'import "./b.js";', "b.ts": 'import "./c.js";', "c.ts": code })).toEqual(
    ["a.ts -> b.ts -> c.ts -> a.ts", "b.ts -> c.ts -> a.ts -> b.ts", "c.ts -> a.ts -> b.ts -> c.ts"],
  ),
);

test.each([
  [
    "side by side",
    { "x/a.ts": 'import "../y/b.js";', "y/c.ts": 'import type { D } from "../x/d.js";' },
    ["x/ -> y/ -> x/", "y/ -> x/ -> y/"],
  ],
  [
    "by way of those inside them",
    { "x/p/a.ts": 'import "../../y/b.js";', "y/c.ts": 'import "../x/q/d.js";' },
    ["x/ -> y/ -> x/", "y/ -> x/ -> y/"],
  ],
  [
    "one inside the other",
    { "a.ts": 'import "./x/b.js";', "x/c.ts": 'import "../d.js";' },
    ["* -> x/ -> *", "x/ -> * -> x/"],
  ],
  [
    "that import one way",
    { "a.ts": 'import "./x/b.js"; import "./y/c.js";', "x/b.ts": 'import "../y/c.js";' },
    [],
  ],
])("the linter on folders %s", async (_, files, cycles) => expect(await cyclesAmong(files)).toEqual(cycles));
