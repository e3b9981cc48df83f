// Chooses where robots park. The places for fewer robots are always the first of those for more.
import { InputError, requireWhole } from "../../io/input-error.js";
import { few } from "../../math/lists.js";
import { sum } from "../../math/statistics.js";
import { MAX_ROBOTS } from "../../simulation/jobs.js";
import { reachOf } from "./body.js";
import {
  areTooClose,
  bayGapOf,
  fileFleetOf,
  keptFrom,
  listedVehicles,
  mayUse,
  placeLabel,
  type BuiltFloor,
  type FloorVehicle,
} from "./floor.js";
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
export type ParkingKind = "home" | "given" | "marked" | "dead end" | "other" | "alone";

export interface Spot {
  readonly place: number;
  readonly fleet: number;
  readonly kind: ParkingKind;
  readonly stationsLeft: number;
}

export interface ParkingSearch extends Parking {
  /** By robot. A listed vehicle may have none, and `places` then ends before it. */
  readonly spots: readonly (Spot | undefined)[];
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
export const isParkingName = ({ places }: BuiltFloor, place: number): boolean =>
  /park|charg|\bbay/i.test(places[place].name ?? "");

function isDeadEnd({ edges, leaving, reaching }: BuiltFloor, place: number): boolean {
  const neighbours = [
    ...leaving[place].map((it) => edges[it].to),
    ...reaching[place].map((it) => edges[it].from),
  ];
  return neighbours.every((it) => it === neighbours[0]);
}

function smallestFleet({ bodies = [] }: BuiltFloor, { stations }: ParkedRobots): number {
  const working = [...bodies.keys()].filter((fleet) => stations[fleet].length > 0);
  return working.sort((a, b) => reachOf(bodies[a]) - reachOf(bodies[b])).at(0) ?? 0;
}

/** The places worth trying, best first. Of two of a kind, the one that fewer trips pass is better. */
function* candidates(floor: BuiltFloor, parked: ParkedRobots): Generator<[number, ParkingKind]> {
  const { places, leaving, reaching, givenParking } = floor;
  if (givenParking) {
    for (const place of new Set(givenParking)) yield [place, "given"];
    return;
  }
  const stations = new Set(parked.stations.flat());
  const shares = tripShares(floor, parked.stations);
  // The order of places goes by the smallest body in use, as a larger one is refused where it does not fit.
  const smallest = smallestFleet(floor, parked);
  const zoneOf = (place: number): number[] => keptFrom(floor, smallest, place);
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
    ["dead end", (place) => isDeadEnd(floor, place) && isParkingName(floor, place)],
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

/** The fleets of robots that are no listed vehicle. With a vehicles file that names them all, only those count. */
function fleetsInUse(floor: BuiltFloor, vehicles: readonly FloorVehicle[]): number[] {
  const own = vehicles.flatMap(({ fleet }) => fleet ?? []);
  if (listedVehicles(floor).length > 0 && own.length === vehicles.length) return [...new Set(own)];
  return [...floor.fleets.keys()].filter((fleet) => fileFleetOf(floor, fleet) === fleet);
}

/** Gives places to robots: homes first, then to the listed vehicles in their order, and then to robots of any fleet. */
class Allotment {
  readonly parked: ParkedRobots;
  readonly spots: (Spot | undefined)[];
  readonly refused: ParkingSearch["refused"][number][] = [];
  /** The vehicles that have no place yet. */
  private readonly waiting: Set<number>;
  private readonly anyFleet: readonly number[];
  private readonly sizes: number[];
  /** Homes that are no sound parking places. No other robot parks in conflict with one. */
  private readonly unsound: Spot[] = [];

  constructor(
    private readonly floor: BuiltFloor,
    private readonly vehicles: readonly FloorVehicle[],
    fewestStations: number | "all",
  ) {
    this.parked = new ParkedRobots(floor, fewestStations);
    this.anyFleet = fleetsInUse(floor, vehicles);
    const used = new Set([...this.anyFleet, ...vehicles.map(({ fleet }) => fleet)]);
    this.parked.stations = this.parked.stations.map((own, fleet) => (used.has(fleet) ? own : []));
    // A large vehicle of the layout may never come, so it does not keep small ones from their bays.
    if (floor.layers && listedVehicles(floor).length === 0)
      this.parked.optional = [...used].flatMap((it) => it ?? []);
    this.sizes = floor.fleets.map(() => 0);
    this.spots = vehicles.map(() => undefined);
    this.waiting = new Set(vehicles.keys());
    vehicles.forEach(({ home }, robot) => home !== undefined && this.sendHome(robot, home));
  }

  get hasWaiting(): boolean {
    return this.waiting.size > 0;
  }

  /** For each fleet, all of its places. */
  get spare(): number[][] {
    const { places, fleets } = this.parked;
    return this.sizes.map((_, fleet) => [
      ...places.filter((_, robot) => fleets[robot] === fleet),
      ...this.unsound.filter((it) => it.fleet === fleet).map(({ place }) => place),
    ]);
  }

  /** Gives the place to the first robot that can park there. */
  offer(at: number, kind: ParkingKind): void {
    if (this.spots.some((it) => it?.place === at)) return;
    let refusal: Refusal | undefined;
    const tried = new Set<number | undefined>();
    for (const robot of this.hasWaiting ? this.waiting : [this.spots.length]) {
      const fleet = this.vehicles.at(robot)?.fleet;
      if (tried.size === tried.add(fleet).size) continue;
      const home = this.unsound.find((it) => areTooClose(this.floor, it, { place: at, fleet }));
      refusal = home ? { why: "too close", place: home.place } : this.park(robot, at, kind);
      if (!refusal) return;
    }
    if (refusal) this.refused.push({ at, kind, refusal });
  }

  /** The fleets that a robot could be of and leave the place, the smallest first. */
  private fleetsAt(robot: number, at: number): number[] {
    const { floor, sizes } = this;
    const own = this.vehicles.at(robot)?.fleet;
    return (own === undefined ? this.anyFleet : [own])
      .filter((fleet) => floor.leaving[at].some((edge) => mayUse(floor.edges[edge], fleet)))
      .sort((a, b) => sizes[a] - sizes[b]);
  }

  private park(robot: number, at: number, kind: ParkingKind): Refusal | undefined {
    let refusal: Refusal | undefined = { why: "no way", place: at };
    for (const fleet of this.fleetsAt(robot, at)) {
      refusal = this.parked.park(at, fleet);
      if (!refusal) this.take(robot, at, fleet, kind);
      if (refusal?.why !== "no way") break;
    }
    return refusal;
  }

  private take(robot: number, place: number, fleet: number, kind: ParkingKind): Spot {
    this.sizes[fleet]++;
    this.waiting.delete(robot);
    return (this.spots[robot] = { place, fleet, kind, stationsLeft: this.parked.freeStations });
  }

  private sendHome(robot: number, home: number): void {
    const refusal = this.park(robot, home, "home");
    if (!refusal) return;
    this.refused.push({ at: home, kind: "home", refusal });
    // A layout only says where a vehicle starts, so it may park elsewhere. The vehicles file is obeyed.
    const { id, fleet = this.fleetsAt(robot, home).at(0) ?? 0 } = this.vehicles[robot];
    if (id !== undefined) this.unsound.push(this.take(robot, home, fleet, "home"));
  }
}

/** @param keepsMarked Whether to take the marked places that no robot needs too. */
function search(
  floor: BuiltFloor,
  robots: number,
  vehicles: readonly FloorVehicle[],
  fewestStations: number | "all",
  keepsMarked = true,
): ParkingSearch {
  const allotment = new Allotment(floor, vehicles, fewestStations);
  const { parked, spots, refused } = allotment;
  let complete = true;
  for (const [at, kind] of candidates(floor, parked)) {
    const isWanted = robots === Infinity || kind === "given" || (kind === "marked" && keepsMarked);
    const isNeeded = robots < Infinity && (allotment.hasWaiting || spots.length < robots);
    complete = isNeeded || (isWanted && parked.work < MOST_WORK);
    if (!complete) break;
    allotment.offer(at, kind);
  }
  const gap = spots.indexOf(undefined);
  return {
    ...columnsOf(spots.slice(0, gap < 0 ? undefined : gap) as Spot[]),
    spots,
    spare: allotment.spare,
    stations: parked.stations,
    refused,
    complete,
  };
}

const columnsOf = (
  spots: readonly Spot[],
): Pick<ParkingSearch, "places" | "fleets" | "kinds" | "stationsLeft"> => ({
  places: spots.map(({ place }) => place),
  fleets: spots.map(({ fleet }) => fleet),
  kinds: spots.map(({ kind }) => kind),
  stationsLeft: spots.map(({ stationsLeft }) => stationsLeft),
});

/** A robot that is alone cuts nobody off, so it may stand anywhere. */
function alone(floor: BuiltFloor, { stations }: Parking, keepsStations: boolean): Spot | undefined {
  const { places, givenParking, vehicles } = floor;
  const marked = places.flatMap(({ parking }, place) => (parking ? place : []));
  for (const [fleet, own] of stations.entries()) {
    if (own.length === 0 || (vehicles?.at(0)?.fleet ?? fleet) !== fleet) continue;
    const place = (givenParking ?? [...marked, ...(keepsStations ? places.keys() : own)])
      .filter((it) => !places[it].noWaiting && !(keepsStations && own.includes(it)))
      .filter((it) => floor.leaving[it].some((edge) => mayUse(floor.edges[edge], fleet, false)))
      .find(workingArea(floor, fleet));
    if (place !== undefined)
      return { place, fleet, kind: givenParking ? "given" : "alone", stationsLeft: own.length };
  }
  return undefined;
}

/**
 * Every parking place that the search finds, and why the other places are none. The first robots are the floor's vehicles.
 * @param keepsStations Whether every station must stay free.
 */
export function allParking(floor: BuiltFloor, robots = Infinity, keepsStations = false): ParkingSearch {
  const vehicles = floor.vehicles?.filter(({ id }, i) => id !== undefined || i < robots) ?? [];
  // Marks that leave no two places for jobs say where a robot may park, not that nothing else happens there.
  const keepsMarked = floor.stations.filter((it) => !floor.places[it].parking).length >= 2;
  const found = search(floor, robots, vehicles, keepsStations ? "all" : 2, keepsMarked || keepsStations);
  const lone = found.spots.some(Boolean) ? undefined : alone(floor, found, keepsStations);
  if (!lone) return found;
  const spare = found.spare.map((_, fleet) => (fleet === lone.fleet ? [lone.place] : []));
  return { ...found, ...columnsOf([lone]), spots: [lone], spare };
}

/** Where robots with jobs of their own can stay without cutting anyone off, best first. */
export const restingSearch = (
  floor: BuiltFloor,
  most = Infinity,
  vehicles: readonly FloorVehicle[] = [],
): ParkingSearch => search(floor, most, vehicles, 1);

/** Why no robot can park on a place, as the rest of a sentence about that robot. */
export function refusalText(floor: BuiltFloor, { why, place }: Refusal): string {
  const label = placeLabel(floor, place);
  return {
    "too close": `would be in conflict with one parked at ${label}`,
    "cuts off": `would cut off ${label}`,
    "shuts in": `would shut in the one parked at ${label}`,
    "no way": "could not drive to the stations and back",
    "last stations": "would leave fewer than two stations for jobs",
    "takes station": `would block ${label}, a station of the demand`,
    "no waiting": "would stand where the layout lets no robot wait",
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
  const { length: listed } = listedVehicles(floor);
  if (listed > 0 && places.length >= listed) return "the vehicles file lists no more";
  if (!complete)
    return "the count stopped there, as it is slow on a floor of this size; --robots N tries for more";
  if (stations.every(({ length }) => length === 0))
    return "no two named places have a way from each to the other, so there are no random jobs; add the edges that lead back, or give simulate --jobs";
  // The place that tells most is one that a reader would try next, and that fails for what it does to others.
  const telling = ({ at, kind, refusal: { why } }: (typeof refused)[number]): number =>
    4 * Number(why !== "too close" && why !== "no way" && why !== "no waiting" && why !== "takes station") +
    2 * Number(kind !== "other") +
    Number(!!floor.places[at].name);
  const taken = new Set(places);
  const next = refused
    .filter(({ at }) => !taken.has(at))
    .sort((a, b) => telling(b) - telling(a))
    .at(0);
  const bay = `add a bay for each further robot: a dead end at least ${+bayGapOf(floor).toFixed(2)} m clear of other track`;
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
  const { length: listed } = listedVehicles(floor);
  if (listed > 0 && robots > listed)
    throw new InputError(
      `--robots: expected at most ${listed}, the number of vehicles in the vehicles file, got ${robots}`,
    );
  const wanted = Math.max(robots, listed);
  const found = allParking(floor, wanted > floor.places.length ? Infinity : wanted);
  const { length } = found.places;
  if (length >= wanted) return found;
  if (length === 0 && !found.spots.some(Boolean))
    throw new InputError(`no robot can work on this floor: ${shortageText(floor, found)}`);
  const room = found.complete
    ? `parking for ${length} (${parkingText(floor, found.places)}): ${shortageText(floor, found)}`
    : `only ${floor.places.length} places, and parking for at least ${length}, where the search stopped`;
  const fewer = listed > 0 ? `list only the first ${length} vehicles` : `use --robots ${length}`;
  throw new InputError(
    `${wanted} robots are too many for this floor, which has ${room}; or give --jobs, whose robots need no parking place, or ${fewer}`,
  );
}

/** @throws InputError if they do not fit. */
export function chooseParking(floor: BuiltFloor, robots: number): Parking {
  const { places, fleets, spare, stations } = parkingFor(floor, robots);
  return { places: places.slice(0, robots), fleets: fleets.slice(0, robots), spare, stations };
}
