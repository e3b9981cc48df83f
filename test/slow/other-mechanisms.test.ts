import { describe, expect, test } from "vitest";
import { decide, naive, paper, secondPrice } from "../../kernel/index.js";
import { grid, parseJobs } from "../../models/index.js";
import { claims, verify } from "../../properties/index.js";
import { checkedRun } from "../support/checked-run.js";
import { named, ofOneRing, withVerdict } from "../support/reports.js";

describe("what is wrong with the others is found, and replays", () => {
  test.each([
    [naive, ["truthful", "fleet-truthful", "standing-value", "efficient", "deadlock-free"]],
    [secondPrice, ["efficient", "deadlock-free"]],
    [paper, ["fleet-truthful", "individually-rational"]],
  ])("$name", async (mechanism, expected) => {
    const report = await verify(mechanism, ofOneRing);
    expect(withVerdict(report, "refuted")).toEqual(expected);
    expect(withVerdict(report, "proved")).toHaveLength(claims.length - expected.length);
    for (const name of expected) {
      const { auction, outcome } = named(report, name).counterexample;
      expect(named(report, name).scope).toContain("found by Z3");
      expect(decide(auction, mechanism)).toEqual(outcome);
      expect(auction.bidders.length).toBeLessThanOrEqual(3);
      expect(Math.max(...auction.bidders.map(({ bid }) => bid))).toBeLessThanOrEqual(2);
    }
    // Its payment reads a family for each robot, which no contract covers.
    if (mechanism === paper) expect(named(report, "truthful").scope).not.toContain("every ring size");
  });

  test("paper's gridlock is shrunk, and its jobs file replays it", async () => {
    const network = grid(16);
    const report = await verify(paper, { network, claims: ["gridlock-free"], runs: 20 });
    const { jobsFile, waiting } = named(report, "gridlock-free").counterexample.run;
    const jobs = parseJobs(jobsFile, network);
    expect(jobs.length).toBeLessThanOrEqual(20);
    expect(checkedRun({ network, jobs, mechanism: paper }).summary.waiting).toEqual(waiting);
    for (const i of jobs.keys())
      expect(checkedRun({ network, jobs: jobs.toSpliced(i, 1), mechanism: paper }).summary.gridlock).toBe(
        false,
      );
    expect(checkedRun({ network, jobs, routes: "any", metering: false }).summary.gridlock).toBe(false);
  });
});
