// The fixtures were written by the first release of each format. They must open in every later one.
import { expect, test } from "vitest";
import { sparcas } from "../support/command.js";
import { read } from "../support/transcripts.js";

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

test("a version 2 trace of a manager", async () =>
  expect(JSON.parse((await sparcas("check test/fixtures/close-trace-v2.jsonl --json")).stdout)).toMatchObject(
    {
      robots: 2,
      violations: [],
    },
  ));

test("a version 1 summary as built, whose keys the same command still gives", async () => {
  const line =
    "simulate examples/site.lif.json --as-built --robots 4 --steps 300 --dwell 3 --traffic first-come --json";
  const stored = JSON.parse(read("test/fixtures/summary-as-built-v1.json"));
  expect(JSON.parse((await sparcas(line)).stdout)).toMatchObject(stored);
});

test("a version 1 network, with a jobs file", async () => {
  const { stdout } = await sparcas(
    "simulate test/fixtures/network-v1.json --jobs test/fixtures/jobs.csv --json",
  );
  expect(JSON.parse(stdout)).toMatchObject({ robots: 3, arrived: 3 });
});
