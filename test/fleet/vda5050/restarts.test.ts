import { describe, expect, test } from "vitest";
import { grid, parseJobs, simulate } from "../../../models/index.js";
import { shareRings } from "../../../fleet/vda5050/ring-set.js";
import { rosterOf } from "../../../fleet/floor/roster.js";
import { read } from "../../support/transcripts.js";
import { at, bodyOf, one, ordersIn, waits } from "./probes.js";
import { crowd, World } from "./world.js";

describe("after a restart", () => {
  test("a manager needs no word from vehicles that are home and switched off", async () => {
    const world = await at(1);
    while (world.managers[0].machine.intersections.dispatcher.home < 2) await world.settle(1);
    await world.settle(4);
    const home = world.agvs.filter(({ agv }) => agv.currentState.nodeStates.length === 0);
    for (const party of home) party.isAway = true;
    await world.restart(world.managers[0]);
    await world.settle();
    world.expectSimulated();
    expect(home.length).toBeGreaterThan(1);
  });

  test("a manager that missed the others' last word gets it when they are run again", async () => {
    const world = await World.of(crowd(6, 1), shareRings(9, 2));
    const [first, second] = world.managers;
    const { makespan } = simulate(world.roster.simulation).summary;
    const { deliver } = world;
    world.deliver = (message) => {
      const isLastWord = message.topic === "turn/all/manager-0" && bodyOf(message).t > makespan + 1;
      if (!(isLastWord && message.to === second)) deliver.call(world, message);
    };
    while (!first.machine.isDone) await world.settle(6);
    expect(waits(world)).toEqual(["no word from a manager of rings 0-3"]);
    world.deliver = deliver;
    await world.restart(first);
    await world.settle();
    world.expectSimulated();
  });

  test("a manager without its journal moves nobody", async () => {
    const world = await at(4);
    world.managers[0].lines.length = 1;
    world.history = [];
    await world.restart(world.managers[0]);
    await world.settle(30);
    expect(ordersIn(world)).toEqual([]);
    expect(waits(world)[0]).toContain("which was not given in this run");
  });

  test("a new run on an old ledger is refused", async () => {
    const [old, world] = [await at(6), await World.of(crowd(6, 1), one)];
    world.accountant.lines = old.accountant.lines;
    await world.restart(world.accountant);
    await expect(world.settle()).rejects.toThrow("a new run needs a new ledger");
    expect(ordersIn(world)).toEqual([]);
  });

  test.each([
    [
      "another run",
      (lines) => lines.with(0, lines[0].replace(/"fingerprint":"./, '"fingerprint":"x')),
      "another layout",
    ],
    ["other rings", (lines) => lines.with(0, lines[0].replace("0-8", "0-3")), "the manager of rings 0-3"],
    [
      "a later release",
      (lines) => lines.with(0, lines[0].replace('"version":1', '"version":2')),
      "reads version 1",
    ],
    ["a missing line", (lines) => lines.toSpliced(2, 1), "does not fit step 1"],
    [
      "a changed outcome",
      (lines) => lines.map((line) => line.replace('"go":[true', '"go":[false')),
      "does not fit",
    ],
  ])("a journal with %s is refused", async (_, spoil, message) => {
    const world = await at(8);
    world.managers[0].lines = spoil(world.managers[0].lines);
    expect(() => world.restart(world.managers[0])).toThrow(message);
  });

  test("a version 1 journal opens", async () => {
    const network = grid(16);
    const world = await World.of(
      rosterOf({ network, jobs: parseJobs(read("test/fixtures/journal-v1-jobs.csv"), network) }),
      one,
    );
    world.managers[0].lines = read("test/fixtures/journal-v1.jsonl").trim().split("\n");
    await world.restart(world.managers[0]);
    expect(world.managers[0].machine.intersections.isOver).toBe(true);
  });
});
