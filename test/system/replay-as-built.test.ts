// The page of a run as built in real Chromium, held against the trace of the same run.
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { GOLD, HEAT, INK } from "../../cli/replay/page/colours.js";
import { contestOf, resultsOf } from "../../models/as-built/order/auction.js";
import { launch } from "../../scripts/browser.js";
import { ROOT } from "../support/command.js";
import { openRunAsBuilt, twoLevels } from "../support/open-page.js";

let browser;
beforeAll(async () => void (browser = await launch()));
afterAll(() => browser?.close());

const SITE = `${join(ROOT, "examples/site.lif.json")} --robots 4 --steps 300 --dwell 3`;
/** The alarm's colour, also where a thin mark covers only part of a pixel. */
const RED = expect.stringMatching(/^#d[0-2]1[89ab]2[89ab]$/);
const figure = (number) => number.toLocaleString("en-US");

const watch = (flags, options) => openRunAsBuilt(browser, flags, options);

test("robots are drawn where the trace has them, and a waiting one says whom it waits for", async () => {
  const { page, header, steps, goTo, colours, text, onPage, floor, press } = await watch(SITE);
  const { t, at, waits } = steps.find((step) => step.waits && !step.auctions);
  const [[robot, other]] = Object.entries(waits);
  await goTo(t);
  const drawn = await colours("#robots", Object.values(at), 0.2);
  expect(drawn).not.toContain("none");
  const parked = header.parking.filter((cell) => !Object.values(at).includes(cell));
  expect(await colours("#robots", parked)).toEqual(parked.map(() => "none"));
  expect(await text("#waits")).toMatch(new RegExp(`Robot ${robot} waits for robot ${other}`));

  await page.mouse.click(...onPage(floor.cells[at[robot]]));
  const goal = steps
    .slice(0, t)
    .flatMap(({ jobs = [] }) => jobs)
    .findLast((job) => job.robot === +robot).to;
  expect(await text("#waits")).toContain(`is to reach ${header.cells[goal].node}`);
  expect(await text("#waits")).toContain(`It waits for robot ${other}`);
  await press("Escape", "End", "h");
  expect(await text("#counts")).toContain(`jobs done${steps.flatMap(({ done = [] }) => done).length}`);
  const waited = steps.flatMap((step) => Object.keys(step.waits ?? {}).map((id) => step.at[id]));
  const count = (cell) => waited.filter((it) => it === cell).length;
  const worst = waited.reduce((a, b) => (count(b) > count(a) ? b : a));
  expect(await colours("#roads", [worst], 0.25)).toEqual([HEAT.at(-1)]);
});

const OWN_RULE = `export default {
  name: "<b>last</b>",
  score: (money, contest, { saves }) => saves,
  charge: (money, contest, taken, payer) => money.choose(payer[0], taken.saves, money.zero),
  compensate: (money, contest, { costs }) => costs,
};`;

test.each([
  ["auction", "Auction", "which is what its bids cost the others"],
  ["trade", "Contest", "Closed: "],
  ["own.js", "Contest", "does not say why"],
])("under %s each contest is reached in turn, with its options and payments", async (rule, title, words) => {
  const { page, steps, press, text, colours } = await watch(`${SITE} --traffic ${rule}`, {
    files: { "own.js": OWN_RULE },
  });
  expect(await text("#auction")).toContain(`to see the ${title.toLowerCase()} that decided`);
  const held = steps.filter(({ auctions }) => auctions);
  expect(held.length).toBeGreaterThan(3);
  const panels = [];
  for (const { t, at, auctions } of held) {
    await press("n");
    expect(await text("#auction-title")).toMatch(new RegExp(`${title}s? at step ${t}$`, "i"));
    const saved = auctions.flatMap((auction) => contestOf(auction).options.map(({ saves }) => figure(saves)));
    expect(await page.locator(".options td:nth-child(3)").allTextContents()).toEqual(saved);
    const taken = auctions.flatMap(({ chosen }) => (chosen === null ? [] : [`${chosen + 1}`]));
    expect(await page.locator(".chosen td:first-child").allTextContents()).toEqual(taken);
    const panel = await text("#auction");
    for (const auction of auctions) {
      const results = resultsOf(auction);
      const passedOn = results.reduce((all, { gets }) => all + gets, 0);
      for (const { robot, yields, lost, pay, gets } of results) {
        const toSite = robot === auction.robot ? pay - passedOn : pay;
        if (yields) expect(panel).toContain(`${robot} loses ${lost}`);
        if (toSite > 0) expect(panel).toContain(`Robot ${robot} pays the site ${figure(toSite)}`);
        if (gets > 0)
          expect(panel).toContain(`Robot ${auction.robot} pays ${figure(gets)} to robot ${robot}`);
      }
    }
    panels.push(panel);
    if (t === held[0].t) expect(await colours("#robots", [at[auctions[0].robot]], 0.33)).toEqual([GOLD]);
  }
  expect(panels.join()).toContain(words);
  expect(await page.isDisabled("#later")).toBe(true);
});

test("long and hostile owners' names stay text, and within a phone's width", async () => {
  const owners = ["<b>a</b>\u202eb", "W".repeat(200)];
  const { page, press, text } = await watch(`${SITE} --traffic trade --owners ${owners.join()}`);
  await page.setViewportSize({ width: 360, height: 740 });
  while (!/<b>.*WW|WW.*<b>/.test(await text("#auction")) && (await page.isEnabled("#later")))
    await press("n");
  for (const part of ["#auction", "#legend"]) {
    expect(await text(part)).toContain("<b>a</b>\\u202eb");
    expect(await text(part)).toContain("WW ... WW");
  }
  expect(await page.locator("b").count()).toBe(0);
  expect(await page.locator("aside").evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0);
});

test("a deadlock opens at its cycle", async () => {
  const { steps, text, press, colours } = await watch(`${SITE} --traffic none`, { place: "" });
  const { t, at } = steps.at(-1);
  expect(await text("#clock")).toBe(`step ${t} of ${t}`);
  const [, robot] = /Robot (\d) at .*? waits for robot \d/.exec(await text("#gridlock"));
  await press("0");
  expect(await colours("#robots", [at[robot]], 0.33)).toEqual([RED]);
});

test("a breakdown and a closed edge are listed and marked", async () => {
  const { page, steps, text, press, colours } = await watch(`${SITE} --breakdown 2@9+20 --close C,D@40+10`);
  const t = steps.findIndex(({ broken }) => broken);
  await page.getByText(`Step ${t}: robot 2 has broken down`).click();
  await press("0");
  expect(await colours("#robots", [steps[t].at[2]], 0.2)).toEqual([INK]);
  const { t: closing, closed } = steps.find((step) => step.closed);
  await page.getByText(`Step ${closing}: the edges marked in red`).click();
  await press("0");
  expect(await text("#clock")).toContain(`step ${closing} `);
  expect(
    await colours(
      "#robots",
      closed.map(([from]) => from),
    ),
  ).toContainEqual(RED);
});

test("a robot rides to another level, and names from users' files stay text", async () => {
  const evil = "<img src=x onerror=alert(1)>";
  const files = {
    "site.json": twoLevels(evil, 3),
    "jobs.csv": `id,from,to,owner\n<b>7</b>,start,${evil},</script>\n`,
  };
  const { page, floor, steps, press, text, colours, onPage } = await watch(
    "site.json --level all --jobs jobs.csv",
    { files },
  );
  expect(floor.levels).toHaveLength(2);
  await press("End", "r");
  const [goal] = Object.values(steps.at(-1).at);
  expect(await colours("#robots", [goal], 0.2)).not.toEqual(["none"]);
  expect(await text("#waits-title")).toBe("Robot <b>7</b>, owned by </script>");
  expect(await text("#chosen")).toContain(`It is at ${evil} on 2`);
  await press("Home");
  await page.mouse.move(...onPage(floor.cells[goal]));
  expect(await text("#tip")).toContain(`${evil} on 2`);
  expect(await page.locator("img, b").count()).toBe(0);
});
