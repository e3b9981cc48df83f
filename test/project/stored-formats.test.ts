// The fixtures were written by the first release of each format. They must open in every later one.
import { expect, test } from "vitest";
import { sparcas } from "../support/command.js";

test("a version 1 trace", async () =>
  expect(JSON.parse((await sparcas("check test/fixtures/trace-v1.jsonl --json")).stdout)).toMatchObject({
    ok: true,
    robots: 6,
    arrived: 5,
  }));

test("a version 2 trace, with auctions of single offers", async () => {
  const { code, stdout } = await sparcas("check test/fixtures/trace-v2.jsonl --json");
  expect([code, JSON.parse(stdout)]).toMatchObject([0, { ok: true, robots: 5, steps: 30 }]);
});

test("a version 1 network, with a jobs file", async () => {
  const { stdout } = await sparcas(
    "simulate test/fixtures/network-v1.json --jobs test/fixtures/jobs.csv --json",
  );
  expect(JSON.parse(stdout)).toMatchObject({ robots: 3, arrived: 3 });
});
