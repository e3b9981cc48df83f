import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished } from "vitest";
import { FloorGeometry } from "../../cli/replay/built/geometry.js";
import { Camera } from "../../cli/replay/page/camera.js";
import { scratch, sparcas } from "./command.js";

/**
 * Runs a command, and opens its page with the network off. Any error or request fails the test.
 * `floor` is the page's geometry, or a function that makes it from the files in the command's folder.
 */
export async function openPage(browser, args, floor, { files, place = "", device } = {}) {
  const cwd = scratch(files);
  const { stdout, stderr, code } = await sparcas(`${args} --html run.html`, { cwd });
  expect(code, stderr).toBeLessThan(2);
  if (typeof floor === "function") floor = floor(cwd);
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 }, ...device, offline: true });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("console", (message) => faults.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || faults.push(request.url()));
  onTestFinished(() => page.close().then(() => expect(faults).toEqual([])));
  await page.goto(`${pathToFileURL(join(cwd, "run.html"))}#${place}`);
  await page.locator("#clock:not(:empty)").waitFor();

  const map = await page.locator("#map").boundingBox();
  const camera = new Camera(floor.box, () => undefined);
  camera.resize(map.width, map.height);
  const settled = () => page.evaluate(() => new Promise((done) => requestAnimationFrame(done)));
  const onPage = (point) => [map.x + camera.toScreen(point).x, map.y + camera.toScreen(point).y];
  const text = (selector) => settled().then(() => page.locator(selector).textContent());
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  /** The colours of a layer at these cells, `aside` cells up and left of their centres, clear of any label. */
  const colours = async (layer, cells, aside = 0) => {
    await settled();
    const pixels = cells.map((cell) =>
      camera.toScreen({ x: floor.cells[cell].x - aside, y: floor.cells[cell].y - aside }),
    );
    const read = (canvas, pixels) =>
      pixels.map(({ x, y }) => [...canvas.getContext("2d").getImageData(x, y, 1, 1).data]);
    const copy = await page.locator(layer).evaluate(read, pixels);
    return copy.map((rgba) => (rgba[3] ? `#${Buffer.from(rgba.slice(0, 3)).toString("hex")}` : "none"));
  };
  // Chromium advises on reading a canvas often, which only this test does.
  page.on("console", (message) => message.text().includes("willReadFrequently") && faults.pop());
  return { page, floor, camera, onPage, text, press, colours, stdout, cwd };
}

/** The page of a simulation as built, with the trace of the same run. */
export async function openRunAsBuilt(browser, flags, options = {}) {
  let [header, steps] = [];
  const floorIn = (cwd) => {
    [header, ...steps] = readFileSync(join(cwd, "run.jsonl"), "utf8").trim().split("\n").map(JSON.parse);
    return new FloorGeometry({ floor: header, up: 1 });
  };
  const args = `simulate ${flags} --as-built --trace run.jsonl`;
  const shown = await openPage(browser, args, floorIn, { place: "step=0", ...options });
  const { page, text } = shown;
  const goTo = (t) =>
    page
      .locator("#scrub")
      .fill(`${t}`)
      .then(() => text("#clock"));
  const choose = (id) => page.locator("#standing button", { hasText: new RegExp(`^Robot ${id} `) }).click();
  return { ...shown, header, steps, goTo, choose };
}

/** A LIF site whose levels 1 and 2 each have one corridor from a lift. That of level 1 ends at `start`. */
export function twoLevels(goal, metres) {
  const level = (name, end) => ({
    layoutId: name,
    layoutVersion: "1",
    layoutLevelId: name,
    nodes: [
      [`lift-${name}`, 0],
      [end, metres],
    ].map(([nodeId, x]) => ({
      nodeId,
      nodePosition: { x, y: 0 },
      vehicleTypeNodeProperties: [{ vehicleTypeId: "v" }],
    })),
    edges: [
      [`lift-${name}`, end],
      [end, `lift-${name}`],
      [`lift-${name}`, `lift-${name === "1" ? 2 : 1}`],
    ].map(([startNodeId, endNodeId], k) => ({
      edgeId: `${name}-${k}`,
      startNodeId,
      endNodeId,
      vehicleTypeEdgeProperties: [{ vehicleTypeId: "v" }],
    })),
  });
  return JSON.stringify({
    metaInformation: { lifVersion: "1.0.0" },
    layouts: [level("1", "start"), level("2", goal)],
  });
}
