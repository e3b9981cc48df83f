// Chooses where robots park. The places for fewer robots are always the first of those for more.
import { InputError, requireWhole } from "../../io/input-error.js";
import { few } from "../../math/lists.js";
import { sum } from "../../math/statistics.js";
import { MAX_ROBOTS } from "../../simulation/jobs.js";
import { mayUse, placeLabel, type BuiltFloor } from "./floor.js";
import { ParkedRobots, workingArea, type Refusal } from "./parked.js";
import { tripShares } from "./trips.js";

/** Where robots wait for jobs, and where those jobs go. */
export interface Parking {
  /** Each robot's parking place. */
  readonly places: readonly number[];
  /** Each robot's fleet. */
  readonly fleets: readonly number[];
  /** For each fleet, all of its parking places. The file or the user may mark more than there are robots. */
  readonly spare: readonly (readonly number[])[];
  /** For each fleet, the places that its robots can serve whoever is parked. */
  readonly stations: readonly (readonly number[])[];
}

/** How a parking place came to be tried, in the order of preference. */
export type ParkingKind = "given" | "marked" | "dead end" | "other" | "alone";

export interface ParkingSearch extends Parking {
  readonly kinds: readonly ParkingKind[];
  /** After each robot has parked, the stations that are left. */
  readonly stationsLeft: readonly number[];
  /** The places that were tried in vain. */
  readonly refused: readonly { readonly at: number; readonly kind: ParkingKind; readonly refusal: Refusal }[];
  /** False if places were left untried. */
  readonly complete: boolean;
}

/** A count of all parking places stops after visiting this many places, which takes a second or two. */
const MOST_WORK = 20_000_000;
/** Most formats have no mark for parking, so a dead end with such a name is taken before one that has work. */
const PARKING_NAME = /park|charg|\bbay/i;

function isDeadEnd({ edges, leaving, reaching }: BuiltFloor, place: number): boolean {
  const neighbours = [
    ...leaving[place].map((it) => edges[it].to),
    ...reaching[place].map((it) => edges[it].from),
  ];
  return neighbours.every((it) => it === neighbours[0]);
}

/** The places worth trying, best first. Of two of a kind, the one that fewer trips pass is better. */
function* candidates(floor: BuiltFloor, parked: ParkedRobots): Generator<[number, ParkingKind]> {
  const { places, conflicts, leaving, reaching, givenParking } = floor;
  if (givenParking) {
    for (const place of new Set(givenParking)) yield [place, "given"];
    return;
  }
  const stations = new Set(parked.stations.flat());
  const shares = tripShares(floor, parked.stations);
  const zoneOf = (place: number): number[] => [place, ...conflicts[place]];
  const tripsOn = (resource: number): number =>
    resource < places.length
      ? sum([...leaving[resource], ...reaching[resource]].map((edge) => shares[edge]))
      : 2 * shares[resource - places.length];
  const trips = places.map((_, place) => Math.round(1e9 * sum(zoneOf(place).map(tripsOn))));
  const untried = new Set([...places.keys()].sort((a, b) => trips[a] - trips[b]));
  const takesStation = (place: number): boolean => zoneOf(place).some((it) => stations.has(it));
  const hasStationsToSpare = (): boolean => 2 * parked.freeStations > stations.size;
  const rounds: [ParkingKind, (place: number) => boolean][] = [
    ["marked", (place) => places[place].parking === true],
    ["dead end", (place) => isDeadEnd(floor, place) && !takesStation(place)],
    ["dead end", (place) => isDeadEnd(floor, place) && PARKING_NAME.test(places[place].name ?? "")],
    ["dead end", (place) => isDeadEnd(floor, place) && hasStationsToSpare()],
    ["other", (place) => !isDeadEnd(floor, place) && !takesStation(place)],
    ["dead end", (place) => isDeadEnd(floor, place)],
    ["other", () => true],
  ];
  for (const [kind, fits] of rounds)
    for (const place of untried)
      if ((kind === "marked" || places[place].lift === undefined) && fits(place)) {
        untried.delete(place);
        yield [place, kind];
      }
}

/** @param keepsMarked Whether to take the marked places that no robot needs too. */
function search(
  floor: BuiltFloor,
  robots: number,
  fewestStations: number,
  keepsMarked = true,
): ParkingSearch {
  const parked = new ParkedRobots(floor, fewestStations);
  const [kinds, refused]: [ParkingKind[], ParkingSearch["refused"][number][]] = [[], []];
  const sizes = floor.fleets.map(() => 0);
  const stationsLeft: number[] = [];
  let complete = true;
  for (const [at, kind] of candidates(floor, parked)) {
    const isWanted = robots === Infinity || kind === "given" || (kind === "marked" && keepsMarked);
    const isNeeded = robots < Infinity && parked.places.length < robots;
    complete = isNeeded || (isWanted && parked.work < MOST_WORK);
    if (!complete) break;
    const smallestFirst = [...sizes.keys()]
      .filter((fleet) => floor.leaving[at].some((edge) => mayUse(floor.edges[edge], fleet)))
      .sort((a, b) => sizes[a] - sizes[b]);
    let refusal: Refusal | undefined = { why: "no way", place: at };
    for (const fleet of smallestFirst) {
      refusal = parked.park(at, fleet);
      if (!refusal) sizes[fleet]++;
      if (refusal?.why !== "no way") break;
    }
    if (refusal) refused.push({ at, kind, refusal });
    else {
      kinds.push(kind);
      stationsLeft.push(parked.freeStations);
    }
  }
  const { places, fleets, stations } = parked;
  const spare = sizes.map((_, fleet) => places.filter((_, robot) => fleets[robot] === fleet));
  return { places, fleets, spare, stations, kinds, stationsLeft, refused, complete };
}

/** A robot that is alone cuts nobody off, so it may stand anywhere. */
function alone(floor: BuiltFloor, { stations }: Parking): Parking | undefined {
  const marked = floor.places.flatMap(({ parking }, place) => (parking ? place : []));
  for (const [fleet, own] of stations.entries()) {
    const place = (floor.givenParking ?? [...marked, ...own]).find(workingArea(floor, fleet));
    if (place === undefined) continue;
    const spare = stations.map((_, it) => (it === fleet ? [place] : []));
    return { places: [place], fleets: [fleet], spare, stations };
  }
  return undefined;
}

/** Every parking place that the search finds, and why the other places are none. */
export function allParking(floor: BuiltFloor, robots = Infinity): ParkingSearch {
  // Marks that leave no two places for jobs say where a robot may park, not that nothing else happens there.
  const found = search(
    floor,
    robots,
    2,
    floor.stations.filter((it) => !floor.places[it].parking).length >= 2,
  );
  const lone = found.places.length === 0 ? alone(floor, found) : undefined;
  if (!lone) return found;
  const stationsLeft = [lone.stations[lone.fleets[0]].length];
  return { ...found, ...lone, kinds: [floor.givenParking ? "given" : "alone"], stationsLeft };
}

/** Where robots with jobs of their own can stay without cutting anyone off, best first. */
export const restingPlaces = (floor: BuiltFloor, most = Infinity): readonly number[] =>
  search(floor, most, 1).places;

/** Why no robot can park on a place, as the rest of a sentence about that robot. */
export function refusalText(floor: BuiltFloor, { why, place }: Refusal): string {
  const label = placeLabel(floor, place);
  return {
    "too close": `would be in conflict with one parked at ${label}`,
    "cuts off": `would cut off ${label}`,
    "shuts in": `would shut in the one parked at ${label}`,
    "no way": "could not drive to the stations and back",
    "last stations": "would leave fewer than two stations for jobs",
  }[why];
}

const MOST_NAMED = 6;

/** The first few of the places. */
export const parkingText = (floor: BuiltFloor, places: readonly number[]): string =>
  few(
    places.map((place, i) => (i < MOST_NAMED ? placeLabel(floor, place) : "")),
    MOST_NAMED,
  );

/** Why the floor holds no more robots than were found, and what would make it hold more. */
export function shortageText(floor: BuiltFloor, found: ParkingSearch): string {
  const { places, refused, stations, complete } = found;
  if (!complete)
    return "the count stopped there, as it is slow on a floor of this size; --robots N tries for more";
  if (stations.every(({ length }) => length === 0))
    return "no two named places have a way from each to the other, so there are no random jobs; add the edges that lead back, or give simulate --jobs";
  // The place that tells most is one that a reader would try next, and that fails for what it does to others.
  const telling = ({ at, kind, refusal: { why } }: (typeof refused)[number]): number =>
    4 * Number(why !== "too close" && why !== "no way") +
    2 * Number(kind !== "other") +
    Number(!!floor.places[at].name);
  const taken = new Set(places);
  const next = refused
    .filter(({ at }) => !taken.has(at))
    .sort((a, b) => telling(b) - telling(a))
    .at(0);
  const bay = `add a bay for each further robot: a dead end at least ${+floor.clearance.toFixed(2)} m clear of other track`;
  const remedy = floor.givenParking
    ? "name other places in --parking, or leave it out"
    : `${next?.refusal.why === "last stations" ? "name more nodes as stations, or " : ""}${bay}`;
  return next
    ? `${places.length > 1 ? "with those parked, " : ""}a robot at ${placeLabel(floor, next.at)} ${refusalText(floor, next.refusal)}; ${remedy}`
    : remedy;
}

/** @throws InputError that says where the robots that fit would park, and how to make room for more. */
export function parkingFor(floor: BuiltFloor, robots: number): ParkingSearch {
  requireWhole("--robots", robots, 1, MAX_ROBOTS);
  const found = allParking(floor, robots > floor.places.length ? Infinity : robots);
  const { length } = found.places;
  if (length >= robots) return found;
  if (length === 0) throw new InputError(`no robot can work on this floor: ${shortageText(floor, found)}`);
  const room = found.complete
    ? `parking for ${length} (${parkingText(floor, found.places)}): ${shortageText(floor, found)}; or use`
    : `only ${floor.places.length} places; there is parking for`;
  throw new InputError(`${robots} robots are too many for this floor, which has ${room} --robots ${length}`);
}

/** @throws InputError if they do not fit. */
export function chooseParking(floor: BuiltFloor, robots: number): Parking {
  const { places, fleets, spare, stations } = parkingFor(floor, robots);
  return { places: places.slice(0, robots), fleets: fleets.slice(0, robots), spare, stations };
}
