import { meanTrips } from "../../models/layouts/detour.js";
import { withoutRemark, type Note } from "../../models/layouts/graph/notes.js";
import { overlapsOf } from "../../models/layouts/overlaps.js";
import type { Reading } from "../../models/layouts/read.js";
import { componentsOf } from "../../models/network/components.js";

const ROOM =
  "the model takes a two-way edge for two lanes and a junction for a roundabout, which the real floor may have no room for";
export const AS_BUILT = "--as-built keeps to the file's own nodes and edges, with one robot to a place";
/** On a large network, the trips among more docks would take longer than most runs. */
const [MANY_LANES, FEW_DOCKS] = [10_000, 8];
const MOST_NAMED = 12;

/** The ways in which the paved model allows more than the real floor does. */
export function caveatsOf({ cellSize }: Reading): string[] {
  const docks = "a dock holds any number of robots";
  if (cellSize === undefined) return [docks];

  return [ROOM, docks];
}

/** Rings and turning round make every trip a little longer. This warns if trips are longer by half, and by ten cells. */
export function detourWarning({ cellSize = 1 }: Reading, trips: ReturnType<typeof meanTrips>): string[] {
  if (!trips || trips.inNetwork < Math.max(1.5 * trips.inFile, trips.inFile + 10 * cellSize)) return [];
  return [
    `trips are much longer in the network than along the file's edges, ${trips.inNetwork.toFixed(0)} against ${trips.inFile.toFixed(0)} on average; a smaller --cell-size brings them closer`,
  ];
}

const MOST_OVERLAPS = 4;

export function overlapWarning(reading: Reading): string[] {
  const { cells, places } = overlapsOf(reading, MOST_OVERLAPS);
  const where = places.map(
    ({ place, apart }) => `${+apart.toFixed(3)} ${reading.floor ? "squares" : "m"} apart at ${place}`,
  );
  return cells > 0
    ? [
        `${cells} cells overlap another, so robots that never meet in the model would touch on the floor: ${where.join("; ")}`,
      ]
    : [];
}

/** The choices and guesses in full, what is not modelled in brief, and a count of the rest, which `command` lists. */
export function noteWarnings(notes: readonly Note[], command: string): string[] {
  const texts = (kind: Note["kind"]): string[] =>
    notes.filter((note) => note.kind === kind).map(({ text }) => text);
  const counts = new Map<string, number>();
  for (const { kind } of notes)
    if (kind !== "chosen" && kind !== "guessed") counts.set(kind, (counts.get(kind) ?? 0) + 1);
  const changes = [...counts].map(([kind, count]) => `${count} ${kind}`).join(", ");
  const dropped = notes.filter(({ kind }) => kind === "not modelled").map(withoutRemark);
  const more = dropped.length > MOST_NAMED ? [`and ${dropped.length - MOST_NAMED} more`] : [];
  return [
    ...texts("chosen").map((text) => `took ${text}`),
    ...texts("guessed"),
    ...(changes ? [`differences from the file: ${changes}; ${command} lists and draws them`] : []),
    ...(dropped.length > 0 ? [`not modelled: ${[...dropped.slice(0, MOST_NAMED), ...more].join("; ")}`] : []),
  ];
}

/** For commands that go on to run the paved layout. */
export function briefWarnings(reading: Reading): string[] {
  const { notes, network, cellSize } = reading;
  const [main, all] = [componentsOf(network).largest.length, network.docks.length];
  return [
    ...noteWarnings(notes, "sparcas layout"),
    ...(main > 0 && main < all
      ? [`only ${main} of the ${all} docks can all reach each other, and random jobs keep to those`]
      : []),
    ...detourWarning(reading, meanTrips(reading, network.lanes.length > MANY_LANES ? FEW_DOCKS : undefined)),
    ...overlapWarning(reading),
    ...(cellSize === undefined ? [] : [`${caveatsOf(reading).join("; and ")}. ${AS_BUILT}`]),
  ];
}
