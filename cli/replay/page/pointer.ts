// The mouse and fingers on the map: drag, wheel, pinch, click and hover.
import type { Cell } from "../../../models/network/network.js";
import { between, distance } from "../../../models/math/geometry.js";
import { byId, element, replaceIfChanged } from "./dom.js";
import type { Player } from "./player.js";

/** In pixels: how far a click may slip, and how far it may miss. */
const SLIP = 5;
const MISS = 8;

const pixelOf = ({ offsetX, offsetY }: MouseEvent): Cell => ({ x: offsetX, y: offsetY });

function showTip({ camera }: Player, pixel: Cell, lines: readonly string[]): void {
  const tip = byId("tip");
  tip.hidden = lines.length === 0;
  replaceIfChanged(tip, ...lines.map((line) => element("p", {}, line)));
  const beside = (at: number, size: number, room: number): string =>
    `${Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14)}px`;
  tip.style.left = beside(pixel.x, tip.offsetWidth, camera.width);
  tip.style.top = beside(pixel.y, tip.offsetHeight, camera.height);
}

export function connectPointer(player: Player): void {
  const { camera } = player;
  const canvas = byId("robots");
  const down = new Map<number, Cell>();
  let dragged = 0;
  const choiceAt = (pixel: Cell): number | undefined =>
    player.choiceAt(camera.toFloor(pixel), MISS / camera.scale);
  /** The pixel that the tip is about. What is there changes as the run plays. */
  let pointed: Cell | undefined;
  const updateTip = (): void => {
    if (!pointed) return;
    canvas.style.cursor = choiceAt(pointed) === undefined ? "" : "pointer";
    showTip(player, pointed, player.describe(camera.toFloor(pointed), Math.max(0.5, MISS / camera.scale)));
  };
  const hideTip = (): void => {
    pointed = undefined;
    byId("tip").hidden = true;
  };
  player.afterEachDraw(updateTip);

  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    dragged = down.size === 0 ? 0 : Infinity;
    down.set(event.pointerId, pixelOf(event));
    hideTip();
  };
  canvas.onpointermove = (event) => {
    const [was, is] = [down.get(event.pointerId), pixelOf(event)];
    if (!was) {
      pointed = is;
      return updateTip();
    }
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    down.set(event.pointerId, is);
    dragged += distance(was, is);
    camera.pan((is.x - was.x) / down.size, (is.y - was.y) / down.size);
    if (other && distance(was, other) > 0)
      camera.zoom(distance(is, other) / distance(was, other), between(is, other, 0.5));
  };
  canvas.onpointerup = (event) => {
    if (!down.delete(event.pointerId) || dragged > SLIP) return;
    const choice = choiceAt(pixelOf(event));
    player.select(choice);
    // A finger cannot hover, so a tap on anything else tells what is there.
    if (event.pointerType === "touch" && choice === undefined) pointed = pixelOf(event);
    // Choosing pauses the replay, or the auction would be gone before it could be read.
    if (choice !== undefined) player.clock.seek(player.clock.step);
    player.refresh();
  };
  canvas.onpointercancel = ({ pointerId }) => down.delete(pointerId);
  canvas.onpointerleave = ({ pointerType }) => pointerType === "touch" || hideTip();
  byId("panel").addEventListener("pointerdown", hideTip);
  addEventListener("keydown", hideTip);
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      // A pinch on a touchpad comes as a slow wheel with Ctrl held.
      camera.zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), pixelOf(event));
      hideTip();
    },
    { passive: false },
  );
}
