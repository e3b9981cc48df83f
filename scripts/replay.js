// Makes the pictures of docs/guides/watch-a-run.md again, or its table in docs/results/figures.md: node scripts/replay.js picture|figures
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launch } from "./browser.js";
import { table, timed, writeFigures } from "./manual.js";

const folder = mkdtempSync(join(tmpdir(), "sparcas-"));
const file = join(folder, "run.html");

async function open(browser, args, place) {
  const words = ["dist/cli/main.js", "simulate", ...args.split(" "), "--html", file];
  const { status, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  const page = await browser.newPage({ viewport: { width: 1360, height: 820 } });
  const started = performance.now();
  await page.goto(`${pathToFileURL(file)}#${place}`);
  await page.locator("#clock:not(:empty)").waitFor();
  return { page, seconds: (performance.now() - started) / 1000 };
}

/** Runs in the page: the frames in a second, over 5 seconds, with a key pressed in each if there are any. */
async function frameRate(keys) {
  const frame = () => new Promise(globalThis.requestAnimationFrame);
  const started = await frame();
  for (let frames = 1; ; frames++) {
    if (keys)
      globalThis.dispatchEvent(new globalThis.KeyboardEvent("keydown", { key: keys[frames % keys.length] }));
    const passed = (await frame()) - started;
    if (passed >= 5000) return Math.round((1000 * frames) / passed);
  }
}

async function pictureLiveSite(browser) {
  const args =
    "examples/site.lif.json --vehicles examples/vda5050/fleet.csv --job-count 200 --speed 6 --dwell 3";
  const words = `dist/cli/main.js live --vda5050 --as-built ${args} --http 0`.split(" ");
  const live = spawn(process.execPath, words, { stdio: ["ignore", "ignore", "pipe"] });
  const ended = once(live, "close");
  try {
    const url = await new Promise((found, fail) => {
      let said = "";
      live.stderr.on("data", (text) => {
        const address = /page is at (\S+)\n/.exec((said += text));
        if (address) found(address[1]);
      });
      ended.then(() => fail(new Error(said)));
    });
    const page = await browser.newPage({ viewport: { width: 1360, height: 900 } });
    await page.goto(url);
    const isTelling = page.locator("aside:has(#owners td:has-text('−')) #standing :text('waits for')");
    await isTelling.first().waitFor({ timeout: 120_000 });
    await page.screenshot({ path: "docs/images/replay-live.png" });
  } finally {
    live.kill();
    await ended;
  }
}

const tasks = {
  async picture(browser) {
    const { page } = await open(browser, "--grid 23 --robots 130 --steps 200", "step=10&ring=6");
    await page.keyboard.press("0");
    const shows = async (selector) => (await page.locator(selector).count()) > 0;
    while (
      !(await shows("table:has(.pays) tbody:nth-of-type(3):last-child")) &&
      (await shows("#later:enabled"))
    ) {
      await page.keyboard.press("n");
      await page.evaluate(() => new Promise(globalThis.requestAnimationFrame));
    }
    await page.screenshot({ path: "docs/images/replay.png" });

    const site = await open(
      browser,
      "examples/site.lif.json --as-built --robots 5 --steps 300 --dwell 3 --owners Acme,Bolt",
      "step=2",
    );
    const frame = () => site.page.evaluate(() => new Promise(globalThis.requestAnimationFrame));
    const row = site.page.locator("#standing button", { hasText: "it yielded" }).first();
    for (let step = 2; !(await row.count()); step++) {
      if (step === 300) throw new Error("no robot waits because it has yielded");
      await site.page.keyboard.press("ArrowRight");
      await frame();
    }
    await row.click();
    await frame();
    await site.page.screenshot({ path: "docs/images/replay-as-built.png" });
    await pictureLiveSite(browser);
  },

  async figures(browser) {
    const rows = [];
    for (const args of [
      "--grid 100 --robots 500",
      "--grid 100 --robots 1500",
      "--grid 100 --robots 1500 --steps 3333",
      "--grid 632 --robots 3000",
    ]) {
      const { page, seconds } = await open(browser, args, "step=20");
      await page.keyboard.press("Space");
      const rates = [await page.evaluate(frameRate), await page.evaluate(frameRate, "ad")];
      const size = (statSync(file).size / 1e6).toFixed(1);
      rows.push([`\`${args}\``, `${size} MB`, `${seconds.toFixed(1)} s`, ...rates]);
      await page.close();
    }
    const head = ["run", "page", "opens in", "frames a second, playing", "and panning too"];
    await writeFigures("replay", timed(table(head, rows), `Chromium ${browser.version().split(".")[0]}`));
  },
};

const task = tasks[process.argv[2]];
const browser = task && (await launch());
try {
  if (!task) throw new Error("expected picture or figures");
  await task(browser);
} finally {
  await browser?.close();
  rmSync(folder, { recursive: true });
}
