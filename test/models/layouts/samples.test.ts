// Other people's layouts, where a folder of them lies beside the project.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { randomJobs } from "../../../models/index.js";
import { readGraph } from "../../../models/layouts/read-graph.js";
import { readSite } from "../../../models/layouts/read.js";
import { readJobs } from "../../../models/layouts/site-jobs.js";
import { readText } from "../../../models/io/text.js";
import { checkedRun } from "../../support/checked-run.js";
import { ROOT } from "../../support/command.js";

const FOLDER = join(ROOT, "../shared/layouts");
const present = existsSync(FOLDER);
if (!present) console.warn(`skipping the public layouts, as there is no folder ${FOLDER}`);

const text = (path) => readText(join(FOLDER, path), 10);
const site = (path) => readSite(text(path), path);
const paths = present
  ? readdirSync(FOLDER, { recursive: true }).filter((path) => /\.(json|yaml|xml|map)$/.test(path))
  : [];
/** These have no way back anywhere, so only given trips can run. */
const ONE_WAY = { "lif/fzi-4x4.json": "N_0_2,N_3_3", "lif/jjtc-quirks-legacy.lif.json": "q1,q2" };
const NO_AISLES = "movingai/random-32-32-10.map";

describe.skipIf(!present)("public layouts", () => {
  test.each(paths.filter((path) => path !== NO_AISLES))("%s runs to the end", (path) => {
    const read = site(path);
    const { network } = read;
    const jobs = ONE_WAY[path]
      ? readJobs(`from,to${`\n${ONE_WAY[path]}`.repeat(40)}`, read, "jobs")
      : randomJobs(network, { robots: 40 });
    expect(checkedRun({ network, jobs }).summary.arrived).toBe(40);
  });

  test.each(paths)("%s is read as built, with no key of its format unknown", (path) => {
    const { graph, notes } = readGraph(text(path), path, { level: "all", graph: "all", driven: true });
    expect(graph.edges.length).toBeGreaterThan(0);
    expect(notes.filter((note) => /unknown key "(?!x-vendor)/.test(note.text))).toEqual([]);
  });

  test("a scattered map is refused", () => expect(() => site(NO_AISLES)).toThrow("no aisles"));

  test("the scenario runs on its map", () => {
    const read = site("movingai/warehouse-10-20-10-2-2.map");
    const jobs = readJobs(text("movingai/warehouse-10-20-10-2-2-random-1.scen"), read, "scenario");
    expect(checkedRun({ network: read.network, jobs }).summary.arrived).toBe(1000);
  });

  test("a building and the nav graph made from it give one network", () =>
    expect(site("rmf/inorbit-warehouse.building.yaml").network).toEqual(
      site("rmf/inorbit-warehouse.nav.yaml").network,
    ));
});
