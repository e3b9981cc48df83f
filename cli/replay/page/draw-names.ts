import type { Cell } from "../../../models/network/network.js";
import { bearing, distance, onward } from "../../../models/math/geometry.js";
import type { Box } from "../road-geometry.js";
import { GROUND } from "./colours.js";
import type { Pen } from "./pen.js";

const SIZE = 11;
const LONGEST_LABEL = 24;
/** The most names that are drawn at once, since more would cover the map. Zoomed out, the limit is a tenth of this. */
const MOST_NAMES = 200;

/** In pixels: the top right corner, where the zoom buttons are at their largest. */
const BUTTONS = { x: 56, y: 152 };
const SIDES = [
  { x: 0, y: -1 },
  { x: 0, y: 1 },
  { x: -1, y: 0 },
  { x: 1, y: 0 },
];
const CORNERS = [-1, 1].flatMap((y) => [1, -1].map((x) => ({ x, y })));

export const around = ({ x, y }: Cell, half: Cell): Box => ({
  left: x - half.x,
  right: x + half.x,
  top: y - half.y,
  bottom: y + half.y,
});

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** A point's names, and the points that the text should keep away from. */
export interface Label extends Cell {
  readonly names: readonly string[];
  readonly avoids: readonly Cell[];
}

function textOf({ names: [name, ...more] }: Label): string {
  const short = name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name;
  return more.length > 0 ? `${short} +${more.length}` : short;
}

export interface NameOptions {
  readonly colour?: string;
  /** In pixels: other text, and whatever else a name must keep clear of. */
  readonly taken?: readonly Box[];
  readonly obstacles?: readonly Box[];
}

/** The sides of its point on which a name may stand, the best first. */
function sidesOf(label: Label): Cell[] {
  const away = (side: Cell): number =>
    label.avoids.reduce(
      (least, it) => Math.min(least, distance(side, onward({ x: 0, y: 0 }, bearing(label, it), 1))),
      2,
    );
  const sides = SIDES.toSorted((a, b) => away(b) - away(a));
  return [...(label.avoids.length > 0 ? sides.slice(0, -1) : sides), ...CORNERS];
}

/**
 * Writes names `gap` pixels from their points. A name that would cover another or a label's point, or be cut off by the rim
 * or the zoom buttons, is left out. Returns the boxes that text then takes, in pixels.
 */
export function drawNames(pen: Pen, labels: readonly Label[], gap: number, options: NameOptions = {}): Box[] {
  const { camera } = pen;
  const { colour = "#5b6675", obstacles = [] } = options;
  const taken = [...(options.taken ?? [])];
  const seen = labels.filter((label) => camera.sees(label, 0));
  if (seen.length > (camera.scale < 4 ? MOST_NAMES / 10 : MOST_NAMES)) return taken;
  const points = seen.map((label) => around(camera.toScreen(label), { x: gap, y: gap }));
  const buttons = { left: camera.width - BUTTONS.x, right: camera.width, top: 0, bottom: BUTTONS.y };
  const isFree = (box: Box): boolean =>
    Math.min(box.left, box.top, camera.width - box.right, camera.height - box.bottom) >= 0 &&
    ![[buttons], points, taken, obstacles].some((all) => all.some((it) => overlap(it, box)));
  for (const label of seen.filter(({ names }) => names.length > 0)) {
    const text = textOf(label);
    const half = { x: pen.widthOf(text, SIZE) / 2 + 2, y: 7 };
    const { x, y } = camera.toScreen(label);
    const place = sidesOf(label)
      .map((side) => ({ x: x + side.x * (half.x + gap + 1), y: y + side.y * (half.y + gap + 1) }))
      .find((centre) => isFree(around(centre, half)));
    if (!place) continue;
    taken.push(around(place, half));
    pen.text(text, camera.toFloor(place), SIZE, colour, GROUND);
  }
  return taken;
}
