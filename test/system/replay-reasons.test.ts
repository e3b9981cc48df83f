// Whether a reader of a replay can tell why a robot stands, by mouse, finger and keyboard, in real Chromium.
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { floorOf } from "../../cli/replay/road-geometry.js";
import { resultsOf } from "../../models/as-built/order/auction.js";
import { CLASS_WEIGHTS, grid } from "../../models/index.js";
import { launch } from "../../scripts/browser.js";
import { BAY, LINE } from "../models/as-built/simulation/runs.js";
import { ROOT } from "../support/command.js";
import { openPage, openRunAsBuilt, twoLevels } from "../support/open-page.js";
import { activitiesIn } from "../support/trace-states.js";

let browser;
beforeAll(async () => void (browser = await launch()));
afterAll(() => browser?.close());

const SITE = `${join(ROOT, "examples/site.lif.json")} --robots 5 --steps 200 --dwell 3`;
const CLASS_COLOURS = { regular: "31, 111, 224", economy: "10, 154, 108", premium: "185, 60, 176" };
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };
const figure = (number) => number.toLocaleString("en-US");
const watch = (flags, options) => openRunAsBuilt(browser, flags, options);
const watchRings = (options) =>
  openPage(browser, "simulate --grid 16 --robots 60", floorOf(grid(16)), { place: "step=8", ...options });

/** Each step and robot with an activity that fits. */
const moments = (steps, fits) =>
  activitiesIn(steps).flatMap((now, t) =>
    Object.entries(now).flatMap(([id, activity]) => (fits(activity) ? { t, id, ...activity } : [])),
  );

test("at every step each robot that stands is listed with a reason, and the waits add up to the summary's", async () => {
  const { page, steps, stdout, goTo, text, choose } = await watch(
    `${SITE} --close C,D@40+30 --breakdown 2@120+9`,
  );
  const seen = await page.evaluate(async (last) => {
    const all = [];
    for (let t = 1; t <= last; t++) {
      dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
      await new Promise(requestAnimationFrame);
      const rows = [...document.querySelectorAll("#standing button")].map((it) => it.textContent);
      all.push({ t, rows, waiting: Number(document.querySelectorAll("#counts dd")[1].textContent) });
    }
    return all;
  }, 200);
  const reason =
    /^Robot (\d) (dwells at the goal|has broken down|waits at a closed edge from|has no route yet: |waits for robot \d to clear the stretch .+, because )/;
  for (const { t, rows } of seen) {
    const { at, moving = {}, broken = [] } = steps[t];
    const stand = Object.keys(at).filter(
      (id) => broken.includes(+id) || (at[id] === steps[t - 1].at[id] && !(id in moving)),
    );
    expect(
      rows.map((row) => reason.exec(row)?.[1] ?? row),
      `step ${t}`,
    ).toEqual(stand);
  }
  expect(seen.flatMap(({ rows }) => rows).join()).toContain("closed edge");
  const sum = (numbers) => numbers.reduce((a, b) => a + b);
  expect(sum(seen.map(({ waiting }) => waiting))).toBe(sum(Object.values(steps.at(-1).lost)));
  const worst = await page.locator("#worst button").allTextContents();
  const [, place, count] = /^(.*): (\d+) steps$/.exec(worst[0]);
  expect(stdout.replace(/ +/g, " ")).toContain(` ${place} ${count}\n`);
  expect(await text("#heat-most")).toBe(count);

  const [{ t, id }] = moments(steps, ({ state }) => state === "dwelling");
  await goTo(t);
  await choose(id);
  expect(await text("#chosen")).toMatch(/^It dwells at the goal .*Its next job/);
});

test("a wait is shown with the auction that decided it and no other, and each payment with its working", async () => {
  const { page, steps, goTo, text, choose, colours } = await watch(SITE);
  const decided = moments(steps, ({ contest }) => contest);
  const distinct = decided.filter(
    (it, k) => k === decided.findLastIndex(({ contest }) => `${contest}` === `${it.contest}`),
  );
  expect(distinct.length).toBeGreaterThan(2);
  for (const { t, id, contest, stretch } of distinct) {
    const auction = steps[contest[0]].auctions[contest[1]];
    await goTo(t);
    expect(await text("#auction")).toContain("Choose a robot that waits");
    await choose(id);
    expect(await text("#chosen")).toContain(`in the auction at step ${contest[0]}.`);
    expect(await text("#auction-title")).toBe(`The auction at step ${contest[0]}, which decided this wait`);
    expect(await page.locator("#auction article").count()).toBe(1);
    expect(await colours("#robots", stretch.slice(-1), 0.15)).not.toEqual(["none"]);
    const payers = resultsOf(auction).filter(({ pay }) => pay > 0);
    for (const [k, { pay }] of payers.entries())
      expect(await page.locator(".money").nth(k).textContent()).toMatch(
        new RegExp(`Without its bids .*(lose|=) ${figure(pay)}\\.$`),
      );
    await page.keyboard.press("Escape");
  }
  const others = moments(steps, ({ state, contest }) => state === "waiting" && !contest);
  const { t, id } = others.find((it) => steps[it.t].auctions) ?? others[0];
  await goTo(t);
  await choose(id);
  expect(await text("#auction")).toBe("No auction decided this wait.");
});

test("a bidder keeps the colour of the job that it bid for", async () => {
  const { page, steps, goTo, choose, text } = await watch(SITE);
  const weightAt = (robot, t) =>
    steps
      .slice(0, t)
      .flatMap(({ jobs = [] }) => jobs)
      .findLast((it) => it.robot === robot).weight;
  const auctionOf = ({ contest }) => steps[contest[0]].auctions[contest[1]];
  const moment = moments(steps, ({ contest }) => contest).find(
    (it) => weightAt(auctionOf(it).robot, it.t) !== auctionOf(it).weight,
  );
  await goTo(moment.t);
  await choose(moment.id);
  await text("#auction");
  const kind = Object.keys(CLASS_WEIGHTS).find((name) => CLASS_WEIGHTS[name] === auctionOf(moment).weight);
  expect(
    await page
      .locator(".robots i")
      .first()
      .evaluate((it) => it.style.background),
  ).toBe(`rgb(${CLASS_COLOURS[kind]})`);
});

test("while it plays, a row keeps its focus and its click, and the tip keeps up", async () => {
  const { page, steps, goTo, text, floor, onPage } = await watch(SITE);
  const [{ t, id }] = moments(steps, ({ state }) => state === "dwelling");
  const playsOn = async (more) => {
    const step = async () => Number(/\d+/.exec(await text("#clock")));
    const from = await step();
    await expect.poll(step).toBeGreaterThan(from + more);
  };
  const play = () => page.locator("#play").dispatchEvent("click");
  const row = page.locator("#standing button", { hasText: `Robot ${id} ` }).first();
  await page.selectOption("#speed", "8");
  await goTo(t);
  await row.focus();
  await play();
  await playsOn(4);
  expect(await page.evaluate(() => document.activeElement.textContent)).toMatch(new RegExp(`^Robot ${id} `));
  await goTo(t);
  await row.hover();
  await play();
  await page.mouse.down();
  await playsOn(4);
  await page.mouse.up();
  expect([await text("#waits-title"), await text("#play")]).toEqual([`Robot ${id}`, "Play"]);

  await goTo(t);
  await page.mouse.move(...onPage(floor.cells[steps[t].at[id]]));
  expect(await text("#tip")).toContain("It dwells");
  await play();
  await expect.poll(() => text("#tip")).not.toContain("It dwells");
});

test("the chosen robot is followed through a lift, and its place has a level and a neighbour", async () => {
  const files = { "site.json": twoLevels("top", 30), "jobs.csv": "from,to\nstart,top\n" };
  const { page, steps, press, text, goTo } = await watch("site.json --level all --jobs jobs.csv", { files });
  await goTo(2);
  await press("r");
  expect(await text("#chosen")).toContain("It is at (28, 0) on 1, near start.");
  await press("+", "+", "+", "+", "Escape", "r");
  const isInSight = () =>
    page.locator("#robots").evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      // Only the ring round the chosen robot has this colour.
      return data.some(
        (red, k) => k % 4 === 0 && red === 0x1c && data[k + 1] === 0x24 && data[k + 3] === 255,
      );
    });
  for (let t = 12; t < steps.length; t += 10) {
    await goTo(t);
    expect([t, await isInSight()]).toEqual([t, true]);
  }
  expect(await text("#chosen")).toMatch(/It is at .* on 2, near /);
});

test("a robot that makes way has a route", async () => {
  const files = { "bay.json": BAY, "jobs.csv": "id,from,to,start\n1,bay,j,0\n2,west,east,10\n" };
  const { steps, press, text, goTo, colours } = await watch("bay.json --jobs jobs.csv", { files });
  const [{ t }] = moments(steps, ({ state }) => state === "making-way");
  const [here, rest] = [steps[t].at[1], steps.at(-1).at[1]];
  await goTo(t);
  expect([here === rest, await colours("#robots", [rest])]).toEqual([false, ["none"]]);
  await press("r");
  expect(await text("#chosen")).toContain("It is making way for robot 2.");
  expect(await colours("#robots", [rest], 0.02)).not.toEqual(["none"]);
});

test("a job that is unfinished at the end has a route", async () => {
  const files = { "line.json": LINE, "jobs.csv": "from,to\nwest,east\n" };
  const { header, press, colours } = await watch("line.json --jobs jobs.csv --steps 5", { files });
  const ahead = [10, 18].map((metres) => header.cells.findIndex(({ x }) => x === metres));
  await press("End");
  expect(await colours("#robots", ahead)).toEqual(["none", "none"]);
  await press("r");
  expect(await colours("#robots", ahead)).not.toContain("none");
});

test("a transport has its pick, its load and its drop", async () => {
  const files = {
    "line.json": LINE,
    "flows.csv": "from,to,per_hour,pick_seconds,drop_seconds\neast,west,60,4,4\n",
  };
  const { steps, press, text, goTo, colours } = await watch(
    "line.json --robots 1 --demand flows.csv --steps 400",
    { files },
  );
  const [[pick], [drop]] = ["picking", "dropping"].map((it) => moments(steps, ({ state }) => state === it));
  await press("r");
  await goTo(pick.t);
  expect(await text("#chosen")).toMatch(
    /^It is picking up its load\..*is to take a load from east to west\.$/,
  );
  await goTo(pick.t + 8);
  expect(await text("#chosen")).toContain("is to take its load to west.");
  expect(await colours("#robots", [steps[pick.t + 8].at[1]], 0.42)).toEqual(["#8c5632"]);
  await goTo(drop.t);
  expect(await text("#chosen")).toContain("It is dropping its load.");
  expect(await text("#marks")).toContain("↑picks↓drops");
});

test("on rings, the tip says why a robot stands, and keeps up while the run plays", async () => {
  const { page, text, onPage, floor } = await watchRings();
  const tips = [];
  for (const cell of floor.cells.slice(0, 60)) {
    await page.mouse.move(...onPage(cell));
    tips.push([cell, await page.textContent("#tip")]);
  }
  const standing = tips.filter(([, tip]) => tip.includes("Has stood here"));
  expect(standing.length).toBeGreaterThan(0);
  for (const [, tip] of standing) expect(tip).toMatch(/At ring \d+: \w|It waited for robot \d+/);
  await page.mouse.move(...onPage(standing[0][0]));
  await page.locator("#play").dispatchEvent("click");
  await expect.poll(() => text("#tip")).not.toContain("at step 8");
});

describe.each([
  [
    "as built",
    (options) => watch(`${SITE} --breakdown 2@9+20`, { place: "step=12&robot=2", ...options }),
    "#waits",
  ],
  ["on rings", (options) => watchRings({ place: "step=8&ring=0", ...options }), "#auctions"],
])("%s", (_, open, details) => {
  test("a phone has the details above the key, controls that a finger can hit, and the worst places", async () => {
    const { page, text } = await open({ device: PHONE });
    const top = async (selector) => (await page.locator(selector).boundingBox()).y;
    expect(await top(details)).toBeLessThan(await top("#key"));
    expect(await top(details)).toBeLessThan(700);
    const heights = await page
      .locator(":is(button, select, summary, label):visible")
      .evaluateAll((all) => all.map((it) => it.offsetHeight));
    expect(Math.min(...heights)).toBeGreaterThanOrEqual(44);
    await page.locator("#worst button").first().tap();
    const count = /\d+ steps$/.exec(await text("#worst li:first-child"));
    expect([count !== null, await page.isChecked("#heat")]).toEqual([true, true]);
  });

  test("the keyboard reaches the worst places, and its arrows scroll the panel", async () => {
    const { page, press, text } = await open({ device: { viewport: { width: 1200, height: 400 } } });
    const scrolled = () => page.locator("aside").evaluate((it) => it.scrollTop);
    await page.locator("#key h2").click();
    const before = await scrolled();
    await press("ArrowDown", "ArrowDown");
    await expect.poll(scrolled).toBeGreaterThan(before);
    expect(await page.inputValue("#speed")).toBe("4");
    for (let tabs = 0; tabs < 20 && !(await page.locator("#worst :focus").count()); tabs++)
      await press("Tab");
    await press("Enter");
    await text("#clock");
    expect(await page.isChecked("#heat")).toBe(true);
  });
});

test("on a phone no name is printed over another, or over the rim", async () => {
  const jobs =
    "id,from,to\nforklift-1,inbound,scrap\nforklift-2,store,outbound\nforklift-3,charger,press-1\n";
  const { page, goTo } = await watch(`${join(ROOT, "examples/site.lif.json")} --jobs jobs.csv`, {
    files: { "jobs.csv": jobs },
    device: PHONE,
  });
  await page.evaluate(() => {
    const { prototype } = CanvasRenderingContext2D;
    const { fillText, clearRect } = prototype;
    prototype.clearRect = function (...area) {
      this.canvas.names = [];
      clearRect.apply(this, area);
    };
    prototype.fillText = function (text, x, y) {
      const half = this.measureText(text).width / 2;
      this.canvas.names.push({ text, left: x - half, right: x + half, top: y - 5, bottom: y + 5 });
      fillText.call(this, text, x, y);
    };
  });
  await page.locator("#fit").tap();
  const seen = new Set();
  for (let t = 0; t < 24; t += 3) {
    await goTo(t);
    const names = await page.locator("canvas").evaluateAll((all) => all.flatMap((it) => it.names));
    const clashes = names.flatMap((a, k) =>
      names
        .slice(0, k)
        .flatMap((b) =>
          a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
            ? `${a.text} ${b.text}`
            : [],
        ),
    );
    expect([clashes, names.filter(({ left, right }) => left < 0 || right > 360)]).toEqual([[], []]);
    for (const { text } of names) seen.add(text);
  }
  expect([...seen]).toEqual(expect.arrayContaining(["store", "forklift-1"]));
});
