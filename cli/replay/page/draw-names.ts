import type { Cell } from "../../../models/network/network.js";
import { distance } from "../../../models/math/geometry.js";
import type { Box, Floor, FloorDock } from "../road-geometry.js";
import { GROUND } from "./colours.js";
import type { Pen } from "./pen.js";

const LONGEST_LABEL = 24;
/** With more named docks than this in view, names would bury the map. From afar, a tenth of it does. */
const MOST_NAMES = 200;

const around = ({ x, y }: Cell, half: Cell): Box => ({
  ...{ left: x - half.x, right: x + half.x },
  ...{ top: y - half.y, bottom: y + half.y },
});

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

function labelOf({ names: [name, ...more] }: FloorDock): string {
  const short = name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name;
  return more.length > 0 ? `${short} +${more.length}` : short;
}

/** Names docks, each away from its lane if there is room. A name that would cover another, or a dock, is left out. */
export function drawNames(pen: Pen, { docks, cells }: Floor): void {
  const { camera } = pen;
  const named = [...docks.values()].filter((dock) => dock.isNamed && camera.sees(dock, 0));
  if (named.length > (camera.scale < 4 ? MOST_NAMES / 10 : MOST_NAMES)) return;
  const gap = pen.size(0.23, 2);
  const taken = named.map((dock) => around(camera.toScreen(dock), { x: gap, y: gap }));
  for (const dock of named) {
    const text = labelOf(dock);
    const half = { x: 3.5 * text.length + 2, y: 7 };
    const { x, y } = camera.toScreen(dock);
    const [dx, dy] = [half.x + gap + 1, half.y + gap + 1];
    const lane = camera.toScreen(cells[dock.cell]);
    const away = (side: Cell): number => distance(lane, { x: x + side.x, y: y + side.y });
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
