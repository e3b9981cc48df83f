import { expect, test } from "vitest";
import { execute } from "../support/command.js";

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
