// The page of `size` in real Chromium.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { launch } from "../../scripts/browser.js";
import { LOOP } from "../models/sizing/sites.js";
import { scratch, sparcas } from "../support/command.js";

test("the page begins with the answer, fits a phone, and shows names as text", async () => {
  const [station, owner, layout] = ["<img src=x>", "<b>Acme", "<i>loop.json"];
  const cwd = scratch({
    [layout]: LOOP.replace('"a"', `"${station}"`),
    "flows.csv": `from,to,per_hour,owner\n${station},b,20,${owner}\nb,${station},20,Bolt`,
  });
  const { code, stderr } = await sparcas(`size ${layout} --demand flows.csv --duration 2h --html page.html`, {
    cwd,
  });
  expect(code, stderr).toBe(0);
  const browser = await launch();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 375, height: 700 }, offline: true });
  await page.goto(`${pathToFileURL(join(cwd, "page.html"))}`);
  expect(await page.locator("h2").allTextContents()).toEqual([
    `2 vehicles (1 of ${owner} and 1 of Bolt) keep up with 40 transports an hour`,
    "The fleets compared",
    "The floor and its bottlenecks",
    "What is not modelled",
  ]);
  expect(await page.locator(".plots svg").count()).toBe(2);
  expect(await page.locator(".floor").textContent()).toContain(station);
  expect(await page.locator("img, b, i, script").count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});
