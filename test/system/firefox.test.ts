// Each page once in real Firefox, which must be on PATH. The tests in Chromium go into the details.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchFirefox } from "../../scripts/browser.js";
import { LOOP } from "../models/sizing/sites.js";
import { ROOT, scratch, sparcas } from "../support/command.js";
import { frozenSite } from "../support/live-site.js";

let browser;
beforeAll(async () => void (browser = await launchFirefox()));
afterAll(() => browser?.close());

async function open(url) {
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  onTestFinished(() => page.close().then(() => expect(faults).toEqual([])));
  await page.setViewport({ width: 1200, height: 800 });
  await page.goto(url);
  const shown = (selector) => expect.poll(() => page.$eval(selector, (it) => it.textContent));
  /** Whether both layers of the map have something on them. */
  const isDrawn = () =>
    page.$$eval("canvas", (all) =>
      all.map((it) => it.getContext("2d").getImageData(0, 0, it.width, it.height).data.some(Boolean)),
    );
  const plots = (selector) =>
    page.$$eval(selector, (all) => all.filter((it) => it.getBBox().width > 100).length);
  return { page, shown, isDrawn, plots };
}

async function written(args, file, cwd = scratch()) {
  const { code, stderr } = await sparcas(args, { cwd });
  expect(code, stderr).toBe(0);
  return `${pathToFileURL(join(cwd, file))}`;
}

test("the replay of rings plays, and explains an auction", async () => {
  const url = await written("simulate --grid 16 --robots 60 --html run.html", "run.html");
  const { page, shown, isDrawn } = await open(url);
  await shown("#clock").toMatch(/^step ([2-9]|\d\d+) of/);
  await page.keyboard.press("Home");
  await page.click("#later");
  await shown("#auction").toContain("no allowed set is worth more");
  expect(await isDrawn()).toEqual([true, true]);
});

test("the replay as built says why a robot waits", async () => {
  const site = `${join(ROOT, "examples/site.lif.json")} --as-built --robots 5 --steps 200 --dwell 3`;
  const { page, shown, isDrawn } = await open(
    `${await written(`simulate ${site} --html run.html`, "run.html")}#step=0`,
  );
  await shown("#clock").toBe("step 0 of 200");
  const rowOf = () => page.$("::-p-text(in the auction at step)");
  for (let step = 1; step <= 200 && !(await rowOf()); step++) {
    await page.keyboard.press("ArrowRight");
    await shown("#clock").toBe(`step ${step} of 200`);
  }
  await (await rowOf()).click();
  await shown("#auction-title").toContain("which decided this wait");
  expect(await isDrawn()).toEqual([true, true]);
});

test("the live page follows its manager", async () => {
  const { world, url } = await frozenSite();
  const { shown, isDrawn } = await open(url);
  await shown("#standing").toContain("Robot 1 is idle");
  world.ask("owner-Acme", { id: 4, vehicle: 1, to: "s1" });
  await shown("#jobs").toContain("Acme 4");
  expect(await isDrawn()).toEqual([true, true]);
});

test("the sizing page has its answer and its plots", async () => {
  const cwd = scratch({ "loop.json": LOOP, "flows.csv": "from,to,per_hour\na,b,20" });
  const url = await written(
    "size loop.json --demand flows.csv --duration 1h --html page.html",
    "page.html",
    cwd,
  );
  const { shown, plots } = await open(url);
  await shown("h2").toContain("with 20 transports an hour");
  expect(await plots(".plots svg")).toBe(2);
});

test("the report of an experiment has its findings and its plots", async () => {
  const cwd = scratch();
  cpSync(join(ROOT, "test/fixtures/experiment-v1"), cwd, { recursive: true });
  const flags = "--runs 2 --timeout 5 --robots 12 --grid 16 --workers 1";
  const { shown, plots } = await open(
    await written(`experiment baselines --out . ${flags}`, "index.html", cwd),
  );
  await shown(".findings").toContain("question");
  expect(await plots("figure svg")).toBeGreaterThan(0);
});
