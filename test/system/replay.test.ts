// The page in real Chromium, which must be on PATH.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { floorOf } from "../../cli/replay/road-geometry.js";
import { ALARM, HEAT, INK } from "../../cli/replay/page/colours.js";
import { CLASS_WEIGHTS, grid, randomJobs, simulate } from "../../models/index.js";
import { launch } from "../../scripts/browser.js";
import { ROOT, scratch, sparcas } from "../support/command.js";
import { openPage } from "../support/open-page.js";

let browser;
beforeAll(async () => void (browser = await launch()));
afterAll(() => browser?.close());

const CLASS_COLOURS = { regular: "#1f6fe0", economy: "#0a9a6c", premium: "#b93cb0" };
const figure = (number) => number.toLocaleString("en-US");

const watch = (args, { network = grid(16), ...options } = {}) =>
  openPage(browser, args, floorOf(network), options);

function simulated(width, robots, options = {}) {
  const network = grid(width);
  const seen = { network, jobs: randomJobs(network, { robots }), steps: [{ at: {} }], auctions: [] };
  const watchers = { onStep: (step) => seen.steps.push(step), onAuction: (held) => seen.auctions.push(held) };
  return { ...seen, ...simulate({ network, jobs: seen.jobs, ...watchers, ...options }) };
}

test("1,500 robots are drawn where the trace has them, in the colours of their classes", async () => {
  const { network, jobs, steps } = simulated(100, 1500);
  const { colours, text } = await watch("simulate --grid 100 --robots 1500", { network, place: "step=40" });
  const moved = jobs.filter(({ id }) => id in steps[40].at && steps[40].at[id] !== steps[39].at[id]);
  const classOf = ({ weight }) => Object.keys(CLASS_WEIGHTS).find((name) => CLASS_WEIGHTS[name] === weight);
  expect(moved.length).toBeGreaterThan(800);
  expect(
    await colours(
      "#robots",
      moved.map(({ id }) => steps[40].at[id]),
    ),
  ).toEqual(moved.map((job) => CLASS_COLOURS[classOf(job)]));
  expect(await text("h1")).toBe(`sparcas: 1,500 of 1,500 robots home in ${steps.length - 1} steps`);
});

test("it plays by itself, and the buttons, the scrub bar and the keys move the clock", async () => {
  const last = simulated(16, 60).summary.makespan;
  const { page, text, press } = await watch("simulate --grid 16 --robots 60");
  const step = async () => Number(/\d+/.exec(await text("#clock")));
  await expect.poll(step).toBeGreaterThan(1);
  await page.click("#play");
  expect(await text("#play")).toBe("Play");
  await press("Home", "ArrowRight", "Shift+ArrowRight", "ArrowLeft");
  await page.click("#forward");
  expect(await step()).toBe(11);
  await page.locator("#scrub").fill("30");
  await press("ArrowRight");
  expect(await step()).toBe(31);
  await press("End", "ArrowRight");
  expect(await step()).toBe(last);
  expect(await text("#counts")).toBe("on the road0in docks0home60");
  await page.selectOption("#speed", "64");
  await press("Home", "ArrowUp", "Space");
  await expect.poll(step).toBe(last);
  expect([await page.inputValue("#speed"), await text("#play")]).toEqual(["256", "Play"]);
});

test("a click on a ring shows that step's auction, also after zooming and panning", async () => {
  const { auctions } = simulated(16, 60);
  const paid = auctions.filter(({ outcome }) => outcome.pay.some(Boolean));
  const { t, ring, auction, outcome } = paid.find((held) => held.ring === 4);
  const { page, floor, camera, onPage, text, press } = await watch("simulate --grid 16 --robots 60", {
    place: `step=${t}`,
  });
  const rows = auction.bidders.map(({ id, bid }, i) => [
    `${id}`,
    figure(bid),
    outcome.go[i] ? "yes" : "no",
    figure(outcome.pay[i]),
  ]);
  const expectAuction = async () => {
    await page.mouse.click(...onPage(floor.rings[ring]));
    expect(await text("#auction-title")).toBe(`Ring ${ring}, step ${t}`);
    const shown = await page.locator("tbody tr:first-child").allInnerTexts();
    expect(shown.map((row) => row.split("\t").toSpliced(1, 1))).toEqual(rows);
    expect(await text("#auction")).toContain(`pays the ${figure(outcome.pay.find(Boolean))} they lose`);
    await press("Escape");
    expect(await text("#auction-title")).toBe("Auctions");
  };
  await expectAuction();

  await page.mouse.move(200, 300);
  await page.mouse.wheel(0, -100);
  camera.zoom(Math.exp(0.25), { x: 200, y: 300 - (await page.locator("#map").boundingBox()).y });
  await page.mouse.down();
  await page.mouse.move(50, 200, { steps: 3 });
  await page.mouse.up();
  camera.pan(-150, -100);
  await press("+", "a", "w");
  camera.zoom(1.5);
  camera.pan(80, 80);
  await expectAuction();
  await press("0");
  camera.fit();
  await expectAuction();

  await press("Home", "r", "r", "n");
  const contested = ({ auction, outcome }) =>
    outcome.go.includes(true) && auction.bidders.some(({ barred }, i) => !barred && !outcome.go[i]);
  expect(await text("#auction-title")).toBe(
    `Ring 1, step ${auctions.find((it) => it.ring === 1 && contested(it)).t}`,
  );
});

test("the heat map is deepest where robots stood longest", async () => {
  const { network, steps } = simulated(16, 60);
  const stood = network.cells.map(() => 0);
  steps
    .slice(1)
    .forEach(({ at }, t) => Object.keys(at).forEach((id) => (stood[at[id]] += at[id] === steps[t].at[id])));
  const cells = [stood.indexOf(Math.max(...stood)), stood.indexOf(0)];
  const { press, colours, text } = await watch("simulate --grid 16 --robots 60", { place: "step=0" });
  const plain = await colours("#roads", cells);
  await press("h");
  expect(await colours("#roads", cells)).toEqual([HEAT.at(-1), plain[1]]);
  expect(plain[0]).not.toBe(HEAT.at(-1));
  expect(Number.parseInt(await text("#heat-most"))).toBe(Math.max(...stood));
});

test("a large network's roads follow the camera, and are drawn afresh when it rests", async () => {
  const network = grid(142);
  const { camera, press, colours } = await watch("simulate --grid 142", { network, place: "step=0" });
  const slots = network.rings[220];
  const before = await colours("#roads", slots);
  await press("a");
  camera.pan(80, 0);
  expect(before).not.toContain("none");
  await expect.poll(() => colours("#roads", slots)).toEqual(before);
});

test("verify's page opens at the gridlock, with its cycle marked", async () => {
  const { page, press, text, colours, stdout } = await watch(
    "verify naive --grid 16 --claim gridlock-free --runs 2 --json",
  );
  const { waiting } = JSON.parse(stdout).claims[0].counterexample.run;
  const cells = waiting.map(({ cell }) => cell);
  expect(await page.locator("#gridlock li").allTextContents()).toEqual(
    waiting.map(({ robot, at, waitsFor }) => `Robot ${robot} at ${at} waits for robot ${waitsFor}`),
  );
  await press("0");
  // Smoothing near the rim of a mark may move a colour by a shade.
  const channels = (colour) => [...Buffer.from(colour.slice(1), "hex")];
  const isAlarm = (colour) => channels(ALARM).every((value, i) => Math.abs(value - channels(colour)[i]) <= 2);
  const marked = async () => (await colours("#robots", cells, 0.31)).filter(isAlarm).length;
  expect(await marked()).toBe(4);
  await press("r", "n", "Escape", "Home");
  expect(await marked()).toBe(0);
  await press("g");
  expect(await text("#clock")).toMatch(/^step (\d+) of \1$/);
});

test("verify writes no page if it finds no gridlock, and none over a file that it saves", async () => {
  const cwd = scratch();
  const sound = await sparcas("verify --grid 9 --claim gridlock-free --runs 1 --html run.html", { cwd });
  expect(sound.stderr).toContain("warning: run.html was not written: no gridlock was found");
  expect([sound.code, existsSync(join(cwd, "run.html"))]).toEqual([0, false]);
  const clash = await sparcas("verify naive --grid 9 --save jam --html jam/jobs.csv", { cwd });
  expect([clash.code, clash.stderr]).toEqual([2, expect.stringContaining("a path of its own")]);
});

test("a breakdown, a lift and continuous operation", async () => {
  const breakdowns = [{ robot: 2, at: 5, steps: 6, lift: true }];
  const { steps, summary } = simulated(16, 8, { steps: 60, breakdowns });
  const args = "simulate --grid 16 --robots 8 --steps 60 --breakdown 2@5+6:lift";
  const { page, press, text, colours } = await watch(args, { place: "step=4" });
  const shown = async () => (await colours("#robots", [steps[4].at[2]], 0.2))[0];
  expect(Object.values(CLASS_COLOURS)).toContain(await shown());
  await page.getByText("Robot 2 stops from step 5 to 10, and is lifted off").click();
  await press("0");
  expect([await shown(), await text("#counts")]).toEqual([
    INK,
    expect.stringContaining("broken down1lifted off0"),
  ]);
  await press("End");
  expect(await text("#counts")).toContain(`trips made${summary.arrived}broken down0lifted off1`);
});

test("names from users' files stay text, and a user's mechanism gets no built-in reason", async () => {
  const name = `</script><img src=x onerror=console.log(1)><!--$&'`;
  const network = grid(9);
  const docks = network.docks.map((dock, i) => ({ ...dock, name: `${name}${i}` }));
  const rows = docks.map((dock, i) => `${dock.name},${docks[(i + 11) % docks.length].name},${name}${i % 2}`);
  const files = {
    "<b>.json": JSON.stringify({ format: "sparcas-network", version: 1, ...network, docks }),
    "jobs.csv": ["from,to,owner", ...rows].join("\n"),
    "mine.ts": readFileSync(join(ROOT, "examples/mechanisms/first-price.ts"), "utf8").replace(
      '"first-price"',
      () => `"${name}"`,
    ),
  };
  const args = "simulate <b>.json --jobs jobs.csv --mechanism mine.ts";
  const { page, floor, onPage, press, text, cwd } = await watch(args, { files, network, place: "step=0" });
  await page.mouse.move(...onPage(floor.docks.get(docks[3].cell)));
  expect(await text("#tip")).toContain(`Dock ${name}3`);
  await press("n");
  for (const part of ["h1", "#legend", "#auction"]) expect(await text(part)).toContain(name);
  expect(await text("#auction")).toContain("The mechanism's own rule sets the payment");
  expect(await page.title()).toContain(`<b>.json - ${name}`);
  expect(await page.locator("img, b").count()).toBe(0);
  expect(readFileSync(join(cwd, "run.html"), "utf8")).not.toContain("onerror");
  await press("c");
  expect(await text("#legend")).toBe("regular (20)");
});
