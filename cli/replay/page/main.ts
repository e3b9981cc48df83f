import { Replay } from "../replay.js";
import { connectControls } from "./controls.js";
import { byId } from "./dom.js";
import { showOverview } from "./overview.js";
import { connectPointer } from "./pointer.js";
import { Viewer } from "./viewer.js";

async function unpack(base64: string): Promise<Uint8Array> {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** An address that ends in `#step=40&ring=3` opens the page there. Returns whether it names a place. */
function followAddress(viewer: Viewer): boolean {
  const asked = new URLSearchParams(location.hash.slice(1));
  const [step, ring] = ["step", "ring"].map((name) => Number.parseInt(asked.get(name) ?? ""));
  const { rings } = viewer.replay.facts.network;
  if (step >= 0) viewer.clock.seek(step);
  if (ring in rings) {
    viewer.visit(viewer.clock.step, rings[ring]);
    viewer.ring = ring;
  }
  viewer.refresh();
  return step >= 0 || ring in rings;
}

async function main(): Promise<void> {
  const viewer = new Viewer(new Replay(await unpack(byId("recording").textContent)));
  showOverview(viewer);
  connectControls(viewer);
  connectPointer(viewer);
  const map = byId("map");
  const resize = (): void => viewer.camera.resize(map.clientWidth, map.clientHeight);
  resize();
  new ResizeObserver(resize).observe(map);
  addEventListener("hashchange", () => followAddress(viewer));
  if (followAddress(viewer)) return;
  if (viewer.replay.facts.waiting) viewer.visitGridlock();
  else if (!matchMedia("(prefers-reduced-motion)").matches) viewer.clock.toggle();
}

main().catch((error: unknown) => {
  byId("headline").textContent = `This page is damaged, or the browser is too old: ${String(error)}`;
});
