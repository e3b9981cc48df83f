import type { Cell } from "../../../models/network/network.js";
import { bearing, distance, onward } from "../../../models/math/geometry.js";
import type { Box } from "../road-geometry.js";
import { GROUND } from "./colours.js";
import type { Pen } from "./pen.js";

const LONGEST_LABEL = 24;
/** The most names that are drawn at once, since more would cover the map. Zoomed out, the limit is a tenth of this. */
const MOST_NAMES = 200;

const around = ({ x, y }: Cell, half: Cell): Box => ({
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

/** Writes names `gap` pixels from their points. A name that would cover another, or a named point, is left out. */
export function drawNames(pen: Pen, labels: readonly Label[], gap: number): void {
  const { camera } = pen;
  const seen = labels.filter((label) => camera.sees(label, 0));
  if (seen.length > (camera.scale < 4 ? MOST_NAMES / 10 : MOST_NAMES)) return;
  const taken = seen.map((label) => around(camera.toScreen(label), { x: gap, y: gap }));
  for (const label of seen) {
    const text = textOf(label);
    const half = { x: 3.5 * text.length + 2, y: 7 };
    const { x, y } = camera.toScreen(label);
    const [dx, dy] = [half.x + gap + 1, half.y + gap + 1];
    const away = (side: Cell): number =>
      label.avoids.reduce(
        (least, it) => Math.min(least, distance(side, onward({ x: 0, y: 0 }, bearing(label, it), 1))),
        2,
      );
    const place = [
      { x: 0, y: -1 },
      { x: 0, y: 1 },
      { x: -1, y: 0 },
      { x: 1, y: 0 },
    ]
      .sort((a, b) => away(b) - away(a))
      .slice(0, 3)
      .map((side) => ({ x: x + side.x * dx, y: y + side.y * dy }))
      .find((centre) => !taken.some((box) => overlap(box, around(centre, half))));
    if (!place) continue;
    taken.push(around(place, half));
    pen.text(text, camera.toFloor(place), 11, "#5b6675", GROUND);
  }
}
