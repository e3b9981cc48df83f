import { bearing, between, distance, onward } from "../../../models/math/geometry.js";
import type { Cell, Network } from "../../../models/network/network.js";
import { slotWanted, type Explanation } from "../explain.js";
import type { RoadGeometry } from "../road-geometry.js";
import { INK, type Colouring } from "./colours.js";
import { shape } from "./dom.js";

const ROBOT = 13;
/** From a slot to the lane cell beside it. */
const ARM = 44;

function arrow(from: Cell, to: Cell, moves: boolean): SVGElement[] {
  const length = distance(from, to);
  const [start, base, tip] = [ROBOT + 1, length - ROBOT - 8, length - ROBOT].map((along) =>
    between(from, to, along / length),
  );
  const [dx, dy] = [(tip.y - base.y) * 0.6, (base.x - tip.x) * 0.6];
  const colour = moves ? INK : "#a3adbb";
  const line = { d: `M${start.x} ${start.y}L${base.x} ${base.y}`, stroke: colour, "stroke-width": 2 };
  return [
    shape("path", { ...line, ...(!moves && { "stroke-dasharray": "2 2" }) }),
    shape("path", {
      d: `M${tip.x} ${tip.y}L${base.x + dx} ${base.y + dy}l${-2 * dx} ${-2 * dy}z`,
      fill: colour,
    }),
  ];
}

/** The ring as it was before the step, turned as on the map, with each bidder's wish as an arrow. */
export function ringDiagram(
  network: Network,
  floor: RoadGeometry,
  ring: number,
  { rows }: Explanation,
  colouring: Colouring,
): SVGElement {
  const cells = network.rings[ring];
  const centre = floor.rings[ring];
  const radius = ARM / 2 / Math.sin(Math.PI / Math.max(4, cells.length));
  // Evenly spaced, since a real ring's slots may be too close to hold their labels.
  const [first, second] = centre.slots.map((slot) => bearing(centre, slot));
  const turn = ((Math.sin(second - first) > 0 ? 2 : -2) * Math.PI) / cells.length;
  const slots = cells.map((_, slot) => onward({ x: 0, y: 0 }, first + slot * turn, radius));
  const outside = (slot: number, side: 1 | -1): Cell =>
    onward(slots[slot], first + (slot + side / 2) * turn, ARM);
  const [entry, exit] = [(slot: number) => outside(slot, -1), (slot: number) => outside(slot, 1)];

  const reach = Math.max(...slots.map((_, slot) => distance(entry(slot), { x: 0, y: 0 }))) + ROBOT + 2;
  const svg = shape("svg", {
    viewBox: `${-reach} ${-reach} ${2 * reach} ${2 * reach}`,
    height: Math.min(280, 1.85 * reach),
    "aria-hidden": "true",
  });
  const road = (a: Cell, b: Cell): SVGElement =>
    shape("path", {
      d: `M${a.x} ${a.y}L${b.x} ${b.y}`,
      stroke: "#f0f2f6",
      "stroke-width": 2 * ROBOT + 4,
      "stroke-linecap": "round",
    });
  for (const { from, to } of network.lanes) {
    const [leaves, enters] = [cells.indexOf(from), cells.indexOf(to)];
    if (leaves >= 0) svg.append(road(slots[leaves], exit(leaves)));
    if (enters >= 0) svg.append(road(slots[enters], entry(enters)));
  }
  svg.append(shape("circle", { r: radius + ROBOT + 2, fill: "#dde2e9" }));
  slots.forEach(({ x, y }, slot) => {
    const label = between({ x: 0, y: 0 }, { x, y }, 1 - (ROBOT + 7) / radius);
    svg.append(shape("circle", { cx: x, cy: y, r: ROBOT - 2, fill: "#fff" }));
    svg.append(shape("text", { ...label, fill: "#5b6675", "font-size": 10 }, `${slot}`));
  });
  for (const { bidder, moves } of rows) {
    const place = bidder.move === "enter" ? entry(bidder.slot) : slots[bidder.slot];
    const wanted = slotWanted(bidder, slots.length);
    const colour = colouring.colourOf(bidder.id);
    const label = `${bidder.id}`;
    svg.append(
      ...arrow(place, wanted === undefined ? exit(bidder.slot) : slots[wanted], moves),
      shape("circle", {
        cx: place.x,
        cy: place.y,
        r: ROBOT - 1,
        fill: moves ? colour : "#fff",
        stroke: colour,
        "stroke-width": 3,
      }),
      shape(
        "text",
        {
          ...place,
          fill: moves ? "#fff" : INK,
          "font-weight": 600,
          "font-size": Math.min(12, 32 / label.length),
        },
        label,
      ),
    );
  }
  return svg;
}
