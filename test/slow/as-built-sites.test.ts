import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { buildFloor } from "../../models/as-built/floor/build.js";
import { allParking } from "../../models/as-built/floor/parking.js";
import { planningClaim } from "../../properties/floor/site-claims.js";
import { randomGraph } from "../models/as-built/floor/graphs.js";
import { scratch, sparcas } from "../support/command.js";
import { read } from "../support/transcripts.js";

const SITE = read("examples/site.lif.json");

test("with as many robots as verify promises, the planner gets every job done on random floors", () => {
  const fleets = Array.from({ length: 60 }, (_, seed) => {
    const graph = randomGraph(seed, 10 + (seed % 12), 20);
    const floor = buildFloor(graph, { clearance: [0.3, 0.5, 1.2][seed % 3], cellSize: seed % 2 ? 2 : 5 });
    const robots = allParking(floor).places.length;
    if (robots > 0)
      expect([seed, planningClaim(floor, robots, { runs: 4, seed }).verdict]).toEqual([seed, "tested"]);
    return robots;
  });
  expect(fleets.filter((robots) => robots > 3).length).toBeGreaterThan(20);
});

test("verify gives the number of robots with its grounds, and gives none when a claim is left open", async () => {
  const cwd = scratch({ site: SITE });
  const run = (flags) => sparcas(`verify --layout site --as-built ${flags}`, { cwd });
  const sure = await run("--runs 2 --json");
  const { claims, asBuilt } = JSON.parse(sure.stdout);
  expect([sure.code, asBuilt.robots, asBuilt.parking.length]).toEqual([0, 6, 6]);
  expect(claims.map(({ verdict }) => verdict)).toEqual(["proved", "proved", "proved", "tested"]);

  const open = await run("--time-limit 0.01");
  expect([open.code, open.stdout.includes("is sure")]).toEqual([3, false]);
  const crowded = await run("--robots 7");
  expect([crowded.code, crowded.stdout]).toEqual([2, ""]);
  expect(crowded.stderr).toMatch(/7 robots are too many .* would cut off .* add a bay/);
});

test("the experiment resumes, gathers sites, and keeps an edited file's rows apart", async () => {
  const cwd = scratch({ "=my site": SITE });
  const args = ["experiment", "as-built", "--out", "out", "--runs", "2", "--workers", "1", "--json"];
  const run = (site) => sparcas([...args, "--site", site], { cwd });
  const rows = () => parse(readFileSync(join(cwd, "out/runs.csv")), { columns: true });
  const first = await run("=my site --robots 4 --cell-size 2");
  expect([first.code, JSON.parse(first.stdout).experiments[0].runs]).toMatchObject([
    0,
    { done: 18, gridlock: 2, rejected: 0 },
  ]);
  expect(rows()[0].site).toBe("'=my site --cell-size 2");

  const { method, seed, arrived, weightedDelay } = rows().find((row) => row.method === "auction");
  const flags = `--as-built --robots 4 --cell-size 2 --steps 1000 --dwell 3 --traffic ${method} --seed ${seed} --json`;
  const summary = JSON.parse((await sparcas(["simulate", "=my site", ...flags.split(" ")], { cwd })).stdout);
  expect([+arrived, +weightedDelay]).toEqual([summary.arrived, expect.closeTo(summary.weightedDelay)]);

  expect((await run("=my site --robots 4 --cell-size 2")).stderr).toContain(
    "20 of 20 runs are in out already",
  );
  writeFileSync(join(cwd, "=my site"), SITE.replaceAll("press-1", "press-9"));
  await run("=my site --robots 4 --cell-size 2");
  expect([rows().length, new Set(rows().map(({ floorId }) => floorId)).size]).toEqual([40, 2]);
  expect(readFileSync(join(cwd, "out/index.html"), "utf8").match(/<svg/g).length).toBe(4);

  const refused = await Promise.all(
    ["=my site --robots 40", "=my site --late 2", "=my site --runs 0"].map(run),
  );
  expect(refused.map(({ code }) => code)).toEqual([2, 2, 2]);
  expect(refused[1].stderr).toMatch(/^error: --site =my site: unknown option '--late/);
});
