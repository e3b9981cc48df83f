import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseXml } from "@rgrove/parse-xml";
import { expect, test } from "vitest";
import { drawLayout } from "../../cli/layout/drawing.js";
import { readSite } from "../../models/layouts/read.js";
import { scratch, sparcas } from "../support/command.js";
import { read } from "../support/transcripts.js";
import { lif, SITE } from "../models/layouts/sites.js";

test.concurrent("layout reports, draws and saves; names stay text; no input is overwritten", async () => {
  const name = '</text><script>alert("&")</script>\x1b[2J\uFFFF';
  const site = lif(SITE, { stations: [{ stationId: name, interactionNodeIds: ["east"] }] });
  const cwd = scratch({ site });
  const { code, stdout, stderr } = await sparcas("layout site --svg site.svg --save network.json", { cwd });
  expect(code).toBe(0);
  expect(stdout).toContain("2 rings, 5 lanes, 6 docks; 70 cells of 1 m");
  expect(stdout).not.toContain("\x1b");
  expect(stderr).toMatch(/two-way edge for two lanes.*\n.*dock holds any number/);
  const svg = readFileSync(join(cwd, "site.svg"), "utf8");
  expect(svg).not.toContain("<script");
  expect(parseXml(svg).root.text).toContain('east / </text><script>alert("&")</script>');

  const [fromSite, fromSaved] = await Promise.all(
    ["site", "network.json"].map((file) => sparcas(`simulate ${file} --robots 30 --json`, { cwd })),
  );
  expect(JSON.parse(fromSite.stdout).arrived).toBe(30);
  expect(fromSaved.stdout).toBe(fromSite.stdout);

  const refused = await sparcas("layout site --svg ./site", { cwd });
  expect([refused.code, refused.stderr]).toEqual([
    2,
    "error: cannot write ./site: it is an input of this run\n",
  ]);
  expect(readFileSync(join(cwd, "site"), "utf8")).toBe(site);
});

test.concurrent(
  "an error shows a file's control characters, and does not send them to the terminal",
  async () => {
    const cwd = scratch({ site: lif({ nodes: {}, oneWay: [["\x1b[2J", "B"]] }) });
    expect((await sparcas("simulate site", { cwd })).stderr).toMatch(
      /^error: site: edge \\x1b\[2J>B, startNodeId: .*\n$/,
    );
  },
);

test("the manual's picture is what the command draws", () => {
  const path = "examples/site.lif.json";
  expect(drawLayout(readSite(read(path), path), path)).toBe(read("docs/images/site.svg"));
});
