// The floor with the demand's stations and bottlenecks, as SVG.
import { placeLabel } from "../../models/as-built/floor/floor.js";
import { demandParking } from "../../models/as-built/robots/demand-fleet.js";
import { between } from "../../models/math/geometry.js";
import type { LayoutSizing } from "../../models/sizing/sizing.js";
import { drawTrack, INK, MOST_NAMES, project } from "../layout/floor-drawing.js";
import { Captions, heading, square, stroke, svgFile } from "../layout/svg.js";
import { stretchText, type DemandSite } from "./report.js";

export function floorPicture(
  site: DemandSite,
  { layout, vehicles, limit, stretches, waits }: LayoutSizing,
): string {
  const { floor, demand } = site;
  const { places, edges, cellSize = 1 } = floor;
  const sheet = project(site, { levels: [...new Set(places.flatMap(({ level }) => level ?? []))], cellSize });
  const { at, shape, unit } = sheet;
  const [wide, size] = [Math.max(10, unit), Math.max(7, 0.42 * unit)];
  const captions = new Captions(sheet.width);
  const busy = stretches.map((stretch, i) => {
    const { from, to } = edges[stretch.edges[stretch.edges.length >> 1]];
    const share = places[from].level === places[to].level ? 0.5 : 0;
    captions.add(`bottleneck ${i + 1}`, between(at(from), at(to), share), wide, ' font-weight="bold"');
    const lines = stretch.edges.map((edge) => shape(places.length + edge));
    return stroke(
      lines.join(""),
      INK.bottleneck,
      0.9 * wide,
      ` opacity="${i === 0 ? 0.7 : 0.3}"`,
      stretchText(stretch),
    );
  });
  const queues = waits.map(({ cell, at: name, steps }) =>
    stroke(
      shape(cell),
      INK.conflict,
      wide * (1 + steps / waits[0].steps),
      ' opacity="0.4"',
      `vehicles waited at ${name}`,
    ),
  );
  const stations = [...new Set(demand.flatMap(({ from, to }) => [...from, ...to]))];
  if (stations.length <= MOST_NAMES)
    for (const place of stations) captions.add(placeLabel(floor, place).slice(0, 40), at(place), size);
  const fleet = vehicles ?? limit?.vehicles ?? 1;
  const parking = demandParking(floor, demand, fleet).places.slice(0, fleet);
  const marks = [
    ...stations.map((it) => square(at(it), size, INK.station, INK.station, placeLabel(floor, it))),
    ...parking.map((it) =>
      square(at(it), size, INK.parking, INK.parking, `parking place: ${placeLabel(floor, it)}`),
    ),
  ];
  const keys = [
    ["station of the demand", INK.station],
    ["parking place", INK.parking],
    ["bottleneck", `${INK.bottleneck}b3`],
    ["where vehicles waited most", `${INK.conflict}66`],
  ];
  return svgFile(
    sheet,
    heading(layout, keys, `With a fleet of ${fleet}. Point at a mark for its text.`),
    [...busy, ...queues, ...drawTrack(site, sheet)],
    [...marks, ...captions.drawn, ...sheet.levelNames],
  );
}
