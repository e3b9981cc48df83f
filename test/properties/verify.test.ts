import { expect, test } from "vitest";
import { decide, paper, sparcas } from "../../kernel/index.js";
import { grid } from "../../models/index.js";
import { claims, requestedClaims, verify } from "../../properties/index.js";
import { allClaims } from "../../properties/options.js";
import { named, ofOneRing, withVerdict } from "../support/reports.js";
import { read } from "../support/transcripts.js";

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

test("the claims on request are proved or refuted, and each counterexample replays", async () => {
  const report = await verify(sparcas, { claims: requestedClaims, samples: 20 });
  expect(withVerdict(report, "proved")).toEqual(["no-negative-payment", "monotone"]);
  const refuted = withVerdict(report, "refuted");
  expect(refuted).toEqual(["revenue-monotone", "collusion-proof", "false-name-proof", "exit-truthful"]);
  for (const { name, verdict } of report.claims)
    expect(read("docs/spec.md")).toMatch(new RegExp(`\\| \`${name}\` .*\\| ${verdict} +\\|`));
  for (const { counterexample } of refuted.map((name) => named(report, name)))
    for (const { auction, outcome } of [counterexample, counterexample.alternative])
      expect(decide(auction)).toEqual(outcome);
});

test("the same search finds no gridlock for sparcas, and calls that tested", async () =>
  expect(withVerdict(await verify(sparcas, { network: grid(16), runs: 8 }), "tested")).toHaveLength(3));

test("sampling alone never says proved, and can refute", async () => {
  const report = await verify(paper, { ...ofOneRing, slots: [8], sampleOnly: true });
  expect(withVerdict(report, "proved")).toEqual([]);
  expect(withVerdict(report, "refuted")).toContain("individually-rational");
});
