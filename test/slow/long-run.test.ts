import { expect, test } from "vitest";
import { sparcas } from "../support/command.js";

test("a run whose trips would fill the heap several times over ends well", async () => {
  const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=32" };
  const { code, stdout } = await sparcas("simulate --grid 16 --robots 50 --steps 250000 --json", { env });
  expect([code, JSON.parse(stdout).arrived > 300_000]).toEqual([0, true]);
});
