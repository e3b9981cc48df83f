import { connectControls, type Wording } from "./controls.js";
import { byId } from "./dom.js";
import type { Player } from "./player.js";
import { connectPointer } from "./pointer.js";

export interface Page {
  readonly player: Player;
  readonly wording: Wording;
  /** Goes to what an address names besides the step, and returns whether it names anything. */
  follow(asked: (name: string) => number): boolean;
}

async function unpack(base64: string): Promise<Uint8Array> {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** An address that ends in `#step=40&ring=3` opens the page there. Returns whether it names a place. */
function followAddress(page: Page): boolean {
  const address = new URLSearchParams(location.hash.slice(1));
  const asked = (name: string): number => Number.parseInt(address.get(name) ?? "");
  if (asked("step") >= 0) page.player.clock.seek(asked("step"));
  page.player.refresh();
  return page.follow(asked) || asked("step") >= 0;
}

export function connect(page: Page): void {
  const { player } = page;
  connectControls(player, page.wording);
  connectPointer(player);
  const map = byId("map");
  const resize = (): void => player.camera.resize(map.clientWidth, map.clientHeight);
  resize();
  new ResizeObserver(resize).observe(map);
  addEventListener("hashchange", () => followAddress(page));
  if (followAddress(page)) return;
  if (player.run.waiting) player.visitGridlock();
  else if (!player.isLive && !matchMedia("(prefers-reduced-motion)").matches) player.clock.toggle();
}

/** Opens the recording that is in the page. */
export function start(open: (recording: Uint8Array) => Page): void {
  unpack(byId("recording").textContent)
    .then((recording) => connect(open(recording)))
    .catch((error: unknown) => {
      byId("headline").textContent = `This page is damaged, or the browser is too old: ${String(error)}`;
    });
}
