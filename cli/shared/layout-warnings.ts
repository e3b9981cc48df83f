import { meanTrips } from "../../models/layouts/detour.js";
import type { Reading } from "../../models/layouts/read.js";
import { partsOf } from "../../models/network/components.js";

const ROOM =
  "the model takes a two-way edge for two lanes and a junction for a roundabout, which the real floor may have no room for";

/** Where the model is kinder than the floor. */
export function caveatsOf({ cellSize }: Reading): string[] {
  const docks = "a dock holds any number of robots";
  if (cellSize === undefined) return [docks];

  return [ROOM, docks];
}

/** Rings and turning round make every trip a little longer. This speaks up when it is by half, and by ten cells. */
export function detourWarning({ cellSize = 1 }: Reading, trips: ReturnType<typeof meanTrips>): string[] {
  if (!trips || trips.inNetwork < Math.max(1.5 * trips.inFile, trips.inFile + 10 * cellSize)) return [];
  return [
    `trips are much longer in the network than along the file's edges, ${trips.inNetwork.toFixed(0)} against ${trips.inFile.toFixed(0)} on average; a smaller --cell-size brings them closer`,
  ];
}

/** For commands that go on to run the layout: the choices and guesses in full, and a count of the rest. */
export function briefWarnings(reading: Reading): string[] {
  const { notes, network, cellSize } = reading;
  const counts = new Map<string, number>();
  for (const { kind } of notes)
    if (kind !== "chosen" && kind !== "guessed") counts.set(kind, (counts.get(kind) ?? 0) + 1);
  const changes = [...counts].map(([kind, count]) => `${count} ${kind}`).join(", ");
  const [main, all] = [partsOf(network).largest.length, network.docks.length];
  return [
    ...notes.filter(({ kind }) => kind === "chosen").map(({ text }) => `took ${text}`),
    ...notes.filter(({ kind }) => kind === "guessed").map(({ text }) => text),
    ...(changes ? [`differences from the file: ${changes}; sparcas layout lists and draws them`] : []),
    ...(main > 0 && main < all
      ? [`only ${main} of the ${all} docks can all reach each other, and random jobs keep to those`]
      : []),
    ...detourWarning(reading, meanTrips(reading)),
    ...(cellSize === undefined ? [] : [caveatsOf(reading).join("; and ")]),
  ];
}
