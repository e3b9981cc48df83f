import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { scoped } from "../../../models/io/scope.js";
import { temporaryFolder } from "../../../models/io/temporary-folder.js";

test("a scope closes the last thing first, waits for each, and goes on past one that fails", async () => {
  const closed = [];
  const failure = new Error("stuck");
  const run = scoped(async (own) => {
    own({ close: () => closed.push("broker") });
    own({ close: () => Promise.reject(failure) });
    own({ close: () => sleep(20).then(() => closed.push("children")) });
  });
  await expect(run).rejects.toBe(failure);
  expect(closed).toEqual(["children", "broker"]);
});

test("work that fails keeps its own error, and loses its temporary folder", async () => {
  const failure = new Error("bad input");
  let folder;
  const run = scoped(async (own) => {
    folder = temporaryFolder(own, "sparcas-");
    expect(existsSync(folder)).toBe(true);
    own({ close: () => Promise.reject(new Error("stuck")) });
    throw failure;
  });
  await expect(run).rejects.toBe(failure);
  expect(existsSync(folder)).toBe(false);
});
