// The live page in real Chromium, served by a real manager.
import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launch } from "../../scripts/browser.js";
import { hall, VEHICLES } from "../fleet/vda5050/as-built/hall.js";
import { frozenSite, liveSite } from "../support/live-site.js";

let browser;
beforeAll(async () => void (browser = await launch()));
afterAll(() => browser?.close());

const [OWNER, STATION] = ["<b>Bolt", "<img src=x onerror=alert(1)>"];

async function open(url) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  onTestFinished(() => page.close().then(() => expect(faults).toEqual([])));
  await page.goto(url);
  const shown = (selector) => expect.poll(() => page.locator(selector).textContent());
  return { page, shown };
}

test("it shows waits, their auctions, jobs and balances, with names as text", async () => {
  const { world, url } = await frozenSite({
    layout: hall().replaceAll('"s1"', JSON.stringify(STATION)),
    vehicles: VEHICLES.replace("B-1,Bolt", `B-1,${OWNER}`),
  });
  const { page, shown } = await open(url);
  await shown("#standing").toContain("Robot 1 is idle, with no job.");
  world.ask("owner-Acme", { id: 4, vehicle: 1, to: STATION, weight: 1000 });
  world.ask(`owner-${OWNER}`, { id: 5, vehicle: 2, to: STATION, weight: 900_000 });
  await world.until(() => world.manager.machine.overview.vehicles[0].activity.state === "waiting", 60);
  await shown("#standing").toMatch(
    /Robot 1 waits for robot 2 .* because it yielded to robot 2 in the auction at step/,
  );
  await page.getByText("Robot 1 waits").click();
  await shown("#auction-title").toContain("which decided this wait");
  await shown("#auction").toContain("robot 1 yields");
  const rows = (id) =>
    page
      .locator(`${id} tbody tr`)
      .evaluateAll((all) => all.map(({ cells }) => [...cells].map((it) => it.textContent)));
  expect(await rows("#jobs")).toEqual([
    ["Acme 4", "1", STATION, "1,000"],
    [`${OWNER} 5`, "2", STATION, "900,000"],
  ]);
  const paid = world.totals.paid.toLocaleString("en-US");
  expect(await rows("#owners")).toEqual([
    ["Acme", "0", "0", "0", "0"],
    [OWNER, "0", paid, "0", `−${paid}`],
  ]);
  expect(await page.locator("b, img").count()).toBe(0);
  await page.setViewportSize({ width: 360, height: 740 });
  expect(await page.locator("aside").evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0);

  world.ask("operator", { command: "pause", vehicle: 1 });
  await shown("#chosen").toContain("It is paused by the operator.");
  await expect.poll(() => page.isVisible("#stale")).toBe(false);
  for (const party of world.agvs) party.isAway = true;
  await world.pass(40);
  await shown("#stale").toContain("the manager hears from no vehicle");
  await shown("#alarms").toContain("Robot 3 (Acme/A-2) is silent");
});

test("it says when the manager or its broker is gone, and recovers", async () => {
  const site = await liveSite();
  const { manager, broker } = site;
  const { page, shown } = await open(manager.url);
  await shown("#standing").toContain("Robot 3 is idle, with no job.");
  await page.getByText("Robot 3 is idle").click();
  const port = new URL(manager.url).port;
  const second = await site.startManager(port);
  expect(await second.ended).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`port ${port} of 127.0.0.1: another program uses that port`),
  });

  await manager.kill();
  await shown("#stale").toContain("the manager has not answered since");
  expect(await page.textContent("#waits-title")).toContain("Robot 3");
  const restarted = await site.startManager(port);
  await shown("#stale").toBe("");
  await shown("#chosen").toContain("It is idle");

  await broker.kill();
  await shown("#stale").toContain("the manager is cut off from its broker");
  await broker.start();
  await shown("#stale").toBe("");

  // With another rule the plan is another, so the page loads anew.
  await restarted.kill();
  await site.startManager(port, "--traffic trade");
  await shown("h1").toBe("live, trade");
});

test("a page from another origin can neither read it nor frame it", async () => {
  const { url } = await frozenSite();
  const other = createServer((_, response) =>
    response.setHeader("Content-Type", "text/html").end(`<iframe src="${url}"></iframe>`),
  );
  onTestFinished(() => other.close().closeAllConnections());
  await once(other.listen(0, "127.0.0.1"), "listening");
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(`http://127.0.0.1:${other.address().port}/`);
  expect(await page.frames()[1].locator("#map").count()).toBe(0);
  const read = (mode) =>
    page.evaluate(
      ([url, mode]) =>
        fetch(`${url}frame`, { mode }).then(
          () => "answered",
          () => "refused",
        ),
      [url, mode],
    );
  expect([await read("cors"), await read("no-cors")]).toEqual(["refused", "refused"]);
  await page.goto(url);
  expect(await read("cors")).toBe("answered");
});
