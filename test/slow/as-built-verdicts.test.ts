import { expect, test } from "vitest";
import { sparcas } from "../../kernel/index.js";
import { verify } from "../../properties/index.js";

const claims = ["as-built-collision-free", "as-built-deadlock-free"];

test("both claims are proved for any site, and sampling alone only tests them", async () => {
  const files = [];
  const proved = await verify(sparcas, { claims, workers: 1, onQuery: (file) => files.push(file) });
  const covers = { slots: "any", places: "any", robots: "any" };
  expect(proved.claims).toMatchObject([5, 8].map((queries) => ({ verdict: "proved", covers, queries })));
  expect(proved.claims[0].scope).toMatch(
    /^any graph, fleet, conflicts and delays .*order table is only tested/,
  );
  expect(files.filter((file) => file.startsWith("passing-"))).toHaveLength(8);
  expect(proved.claims[0].sampled.contested).toBeGreaterThan(10);

  const tested = await verify(sparcas, { claims, sampleOnly: true, runs: 20 });
  expect(tested.claims.map(({ verdict, covers }) => [verdict, covers])).toEqual(
    Array(2).fill(["tested", undefined]),
  );
});
