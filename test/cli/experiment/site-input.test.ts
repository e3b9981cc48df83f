import { join } from "node:path";
import { expect, test } from "vitest";
import { floorKindOf } from "../../../cli/experiment/sections/site-runs.js";
import { loadSites } from "../../../cli/experiment/site-input.js";
import { nav } from "../../models/as-built/simulation/runs.js";
import { scratch } from "../../support/command.js";

const folder = scratch({
  site: nav({ a: [0, 0], b: [9, 0] }, [["a-b", { speed_limit: 0.5 }]]),
  fleet: "id,manufacturer,serialNumber,owner\n1,Acme,A-1,Acme",
});
const [path, fleet] = ["site", "fleet"].map((name) => join(folder, name));

test("a floor keeps the id under which the last release stored its rows", async () => {
  expect(await loadSites([`${path} --cell-size 2`], null)).toMatchObject([{ floorId: "12e2fa59" }]);
});

test("a site takes the flags of its floor, and else those of the command", async () => {
  const texts = [path, `${path} --own-nodes --speed 3`, `${path} --vehicles ${fleet}`];
  const sites = await loadSites(texts, null, { speed: 2 });
  expect(sites.map(({ site, floor }) => [site, floorKindOf(site), floor.places.length])).toEqual([
    ["site --speed 2", "simulator", 10],
    ["site --own-nodes --speed 3", "manager", 2],
    ["site --vehicles fleet --speed 2", "manager", 2],
  ]);
});
