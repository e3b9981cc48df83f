// A site as built, as SVG. Levels lie side by side, in rows.
import { basename } from "node:path";
import { between, cornersOf, type Point } from "../../models/math/geometry.js";
import type { FloorReport, FloorStudy } from "./floor-report.js";
import { bottleneckText, holdsText } from "./floor-text.js";
import { arrow, Captions, dot, drawObstacles, heading, label, line, mapCorners } from "./svg.js";
import { sheetOver, square, stroke, svgFile, type Sheet } from "./svg.js";

export const INK = {
  obstacle: "#d4d7dc",
  track: "#64748b",
  station: "#15803d",
  parking: "#2563eb",
  roadside: "#bfdbfe",
  conflict: "#dc2626",
  group: "#9333ea",
  bottleneck: "#f59e0b",
};
/** With more stations or parking places than this, their names would hide the track. */
export const MOST_NAMES = 400;

/** Where each place and edge lies on the sheet. */
interface Projection extends Sheet {
  readonly at: (place: number) => Point;
  /** A place's dot or an edge's line. A ride between levels has none. */
  readonly shape: (resource: number) => string;
  readonly levelNames: readonly string[];
}

type Site = Pick<FloorStudy, "floor" | "map" | "up">;

export function project(
  { floor, map, up }: Site,
  { levels, cellSize }: Pick<FloorReport, "levels" | "cellSize">,
): Projection {
  const { places, edges } = floor;
  const pointsOf = (resource: number): (Point & { level?: string })[] => {
    if (resource < places.length) return [places[resource]];
    const { from, to, bends = [] } = edges[resource - places.length];
    const { level } = places[from];
    return level === places[to].level
      ? [places[from], ...bends.map((it) => ({ ...it, level })), places[to]]
      : [];
  };
  const all = [
    ...places,
    ...edges.flatMap(({ bends }, edge) => (bends ? pointsOf(places.length + edge) : [])),
  ];
  const [low, high] = cornersOf(all);
  const gap = 0.15 * Math.max(high.x - low.x, high.y - low.y, cellSize);
  const [wide, tall] = [high.x - low.x + gap, high.y - low.y + gap];
  const columns = Math.max(1, Math.round(Math.sqrt((1.5 * levels.length * tall) / wide)));
  const panels = new Map<string | undefined, number>(levels.map((level, i) => [level, i]));
  const stacked = ({ x, y, level }: Point & { level?: string }): Point => {
    const panel = panels.get(level) ?? 0;
    return { x: x + (panel % columns) * wide, y: y - Math.floor(panel / columns) * tall };
  };
  const tops =
    levels.length > 1 ? levels.map((level) => stacked({ x: low.x, y: high.y + gap / 3, level })) : [];
  const sheet = sheetOver([...all.map(stacked), ...tops, ...(map ? mapCorners(map) : [])], cellSize, up > 0);
  const place = (point: Point): Point => sheet.place(stacked(point));
  return {
    ...sheet,
    at: (it) => place(places[it]),
    shape: (resource) =>
      resource < places.length ? dot(place(places[resource])) : line(pointsOf(resource).map(place)),
    levelNames: tops.map((top, i) =>
      label(`level ${levels[i]}`, sheet.place(top), ' font-size="14" font-weight="bold"'),
    ),
  };
}

export function drawTrack({ floor, map }: Site, sheet: Projection): string[] {
  if (map) return [drawObstacles(map, sheet, INK.obstacle)];
  const { places, edges, leaving } = floor;
  const { at, shape, unit } = sheet;
  const oneWay = edges.filter(
    ({ from, to }) =>
      places[from].level === places[to].level && !leaving[to].some((it) => edges[it].to === from),
  );
  // One arrow on each edge of the file, on its first piece.
  const arrows = oneWay.filter(({ from }) => places[from].node !== undefined);
  const heads = arrows.map(({ from, to }) => arrow(at(from), at(to), Math.max(5, 0.25 * unit)));
  const lines = edges.map((_, edge) => shape(places.length + edge));
  return [
    stroke([...lines, ...heads].join(""), INK.track, Math.max(0.8, 0.04 * unit)),
    stroke([...places.keys()].map(shape).join(""), INK.track, Math.max(2, 0.16 * unit)),
  ];
}

function drawTightSpots(
  { floor, close, bottlenecks }: FloorStudy,
  report: FloorReport,
  sheet: Projection,
): string[] {
  const mark = (resources: readonly number[], colour: string, width: number, title: string): string =>
    stroke(
      resources.map(sheet.shape).join(""),
      colour,
      width * Math.max(10, sheet.unit),
      ' opacity="0.45"',
      title,
    );
  return [
    ...bottlenecks.map(({ edges }, i) =>
      mark(
        edges.map((edge) => floor.places.length + edge),
        INK.bottleneck,
        0.9,
        bottleneckText(report.bottlenecks[i]),
      ),
    ),
    ...floor.groups.map(({ name, resources }) =>
      mark(resources, INK.group, 0.6, `one robot at a time: ${name}`),
    ),
    ...close.map(({ resources }, i) =>
      mark(
        resources,
        INK.conflict,
        0.35,
        `within the clearance: ${report.conflicts[i].between.join(" and ")}`,
      ),
    ),
  ];
}

function drawMarks(
  { floor, shown, bottlenecks, map }: FloorStudy,
  report: FloorReport,
  sheet: Projection,
): string[] {
  const { at, unit, width } = sheet;
  const captions = new Captions(width);
  const size = map ? 0.8 * unit : Math.max(7, 0.42 * unit);
  bottlenecks.forEach(({ edges }, i) => {
    const { from, to } = floor.edges[edges[edges.length >> 1]];
    const share = floor.places[from].level === floor.places[to].level ? 0.5 : 0;
    captions.add(`bottleneck ${i + 1}`, between(at(from), at(to), share), size, ' font-weight="bold"');
  });
  const isNamed = !map && floor.stations.length + shown.places.length <= MOST_NAMES;
  const parking = shown.places.map((place, i) => {
    const { name, kind } = report.parking[i];
    if (isNamed)
      captions.add(`P${i + 1} ${floor.places[place].name?.slice(0, 40) ?? ""}`.trim(), at(place), size);
    return square(
      at(place),
      size,
      kind === "other" ? INK.roadside : INK.parking,
      INK.parking,
      `parking place ${i + 1}: ${name}`,
    );
  });
  const taken = new Set(shown.places);
  const isEverywhere = map && floor.stations.length === floor.places.length;
  const stations = floor.stations.flatMap((place, i) => {
    const { name, random } = report.stations[i];
    if (taken.has(place) || (isEverywhere && random)) return [];
    if (isNamed) captions.add(name.slice(0, 40), at(place), size);
    return square(at(place), size, random ? INK.station : "white", INK.station, name);
  });
  return [...stations, ...parking, ...captions.drawn, ...sheet.levelNames];
}

export function drawFloor(study: FloorStudy, report: FloorReport, source: string): string {
  const sheet = project(study, report);
  const { kind, clearance, parking, stations, conflicts, groups, bottlenecks } = report;
  const { map, floor, flags } = study;
  const keys: [boolean, ...string[]][] = [
    map ? [true, "obstacle", INK.obstacle] : [true, "track", INK.track],
    [!map || stations.length < floor.places.length, "station", INK.station],
    [stations.some(({ random }) => !random), "gets no random jobs", "white", INK.station],
    [parking.some((it) => it.kind !== "other"), "parking place", INK.parking],
    [parking.some((it) => it.kind === "other"), "parking on through track", INK.roadside, INK.parking],
    [bottlenecks.length > 0, "bottleneck", `${INK.bottleneck}73`],
    [groups.length > 0, "one robot at a time", `${INK.group}73`],
    [conflicts.length > 0, "within the clearance", `${INK.conflict}73`],
  ];
  const shown = flags.robots === undefined ? "" : ` The parking for --robots ${flags.robots} is shown.`;
  const head = heading(
    `${basename(source)}: ${kind}, as built`,
    keys.filter(([isUsed]) => isUsed).map(([, ...key]) => key),
    `With a clearance of ${+clearance.toFixed(3)} m it holds ${holdsText(report)}.${shown} Point at a mark for its text.`,
  );
  const lines = [...drawTightSpots(study, report, sheet), ...drawTrack(study, sheet)];
  return svgFile(sheet, head, lines, drawMarks(study, report, sheet));
}
