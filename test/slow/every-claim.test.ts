import { expect, test } from "vitest";
import { sparcas } from "../../kernel/index.js";
import { claims, verify } from "../../properties/index.js";
import { allClaims } from "../../properties/options.js";
import { named, withVerdict } from "../support/reports.js";

test("every claim is proved for sparcas, for every ring size and any number of lanes", async () => {
  const streamed = [];
  const report = await verify(sparcas, { runs: 10, lanes: 3, onVerdict: ({ name }) => streamed.push(name) });
  expect(withVerdict(report, "proved")).toEqual(allClaims.map(({ name }) => name));
  expect(streamed.sort()).toEqual(allClaims.map(({ name }) => name).sort());
  expect(report.partial).toBe(false);
  const slots = [3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
  for (const { name, about } of claims) {
    expect(named(report, name).covers).toEqual({ slots: about === "moves" ? slots : "any" });
    expect(named(report, name).sampled.contested).toBeGreaterThan(100);
  }
  for (const name of ["network-collision-free", "gridlock-free", "entry-exit-robust"])
    expect(named(report, name).covers).toEqual({ slots, lanes: "any" });
});
