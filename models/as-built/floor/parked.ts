// A set of parked robots that cuts nobody off, after the well-formed infrastructures of Čáp, Vokřínek and Kleiner (2015).
import { addTo } from "../../math/lists.js";
import { strongComponents } from "../../network/components.js";
import { hasLoadRestrictions, heldResource, isTwoWay, mayUse, type BuiltFloor } from "./floor.js";
import { movesOf, type FleetMoves } from "./moves.js";

/** Why a robot cannot park on a place, with the place that would suffer. */
export interface Refusal {
  readonly why:
    "too close" | "cuts off" | "shuts in" | "no way" | "last stations" | "no waiting" | "takes station";
  readonly place: number;
}

/** The most places that a look round one place visits. */
const MOST_NEARBY = 300;

/** For each place, a number that it shares with those to which the fleet can drive and from which it can return. */
function partsOf(floor: BuiltFloor, fleet: number, loaded?: boolean): ArrayLike<number> {
  const { edges, leaving } = floor;
  return strongComponents(
    leaving.map((out) => out.flatMap((edge) => (mayUse(edges[edge], fleet, loaded) ? edges[edge].to : []))),
  );
}

/** The ways of one fleet, either with a load or without. */
interface LoadWays {
  readonly moves: readonly FleetMoves[];
  readonly parts: ArrayLike<number>;
  /** By part, the stations that it has a way to while no robot is parked. */
  readonly reached: Map<number, ReadonlySet<number>>;
}

/**
 * Whether a place is in the part of the floor where a fleet takes random jobs. Of the parts within which it can drive
 * from anywhere to anywhere, that is the one with the most stations, if it has two.
 * @param loaded As for `mayUse`.
 */
export function workingArea(floor: BuiltFloor, fleet: number, loaded?: boolean): (place: number) => boolean {
  const { stations } = floor;
  const part = partsOf(floor, fleet, loaded);
  const sets = new Map<number, number[]>();
  for (const station of stations) addTo(sets, part[station], station);
  const [first] = [...sets.values()].reduce((a, b) => (b.length > Math.max(1, a.length) ? b : a), []);
  return (place) => part[place] === part[first];
}

/**
 * Whichever of the robots stand on their places, each of the others can drive from its own place to every station of
 * its fleet, between those, and back. Where loads matter, it parks empty, and no way between two stations is lost to
 * empty robots or to loaded ones.
 */
export class ParkedRobots {
  readonly places: number[] = [];
  readonly fleets: number[] = [];
  /** For each fleet, the stations that are still free. */
  stations: readonly (readonly number[])[];
  /** The fleets that may be cut off for as long as none of their robots is parked. */
  optional: readonly number[] = [];
  /** The places that searches have visited so far. */
  work = 0;
  /** For each resource, how many parked robots keep others from it. */
  private readonly blockers: Int32Array;
  private readonly moves: readonly (readonly FleetMoves[])[];
  /** Where loads matter: for each fleet, its ways when empty and when loaded, and where it works when empty. */
  private readonly byLoad?: readonly { ways: readonly LoadWays[]; isWorking: (place: number) => boolean }[];
  /** For each place, the number of the last search that visited it: from a station, to one, and for one robot. */
  private readonly seen: readonly Int32Array[];
  private readonly queue: Int32Array;
  /** Whether every move can be undone, and a parked robot bars no edge but by its ends. */
  private readonly isSymmetric: boolean;
  /** The stations, on a floor where a look round a place can show that a robot there is in nobody's way. */
  private readonly plainStations?: ReadonlySet<number>;
  private searches = 0;

  /** @param fewestStations A fleet keeps this many, or all of them. */
  constructor(
    private readonly floor: BuiltFloor,
    private readonly fewestStations: number | "all" = 2,
  ) {
    const { length } = floor.places;
    this.stations = floor.fleets.map((_, fleet) => floor.stations.filter(workingArea(floor, fleet)));
    this.moves = floor.fleets.map((_, fleet) => [movesOf(floor, fleet, "to"), movesOf(floor, fleet, "from")]);
    if (hasLoadRestrictions(floor))
      this.byLoad = floor.fleets.map((_, fleet) => ({
        ways: [false, true].map((loaded) => ({
          moves: [movesOf(floor, fleet, "to", loaded), movesOf(floor, fleet, "from", loaded)],
          parts: partsOf(floor, fleet, loaded),
          reached: new Map(),
        })),
        isWorking: workingArea(floor, fleet, false),
      }));
    this.blockers = new Int32Array(floor.conflicts.length);
    this.seen = [0, 1, 2].map(() => new Int32Array(length));
    this.queue = new Int32Array(length);
    this.isSymmetric = floor.conflicts.every((it) => it.length === 0) && isTwoWay(floor);
    if (this.isSymmetric && floor.fleets.length === 1) this.plainStations = new Set(this.stations[0]);
  }

  /** How many stations are left to some fleet. */
  get freeStations(): number {
    const { stations } = this;
    return stations.length === 1 ? stations[0].length : new Set(stations.flat()).size;
  }

  /** Parks a robot of the fleet there, or says why not and changes nothing. */
  park(place: number, fleet: number): Refusal | undefined {
    const { blockers, places, fleets, floor } = this;
    if (floor.places[place].noWaiting) return { why: "no waiting", place };
    const held = heldResource(floor, fleet, place);
    if (blockers[held] > 0) {
      const near = places.find((it, i) => floor.conflicts[held].includes(heldResource(floor, fleets[i], it)));
      return { why: "too close", place: near ?? place };
    }
    if (this.stations[fleet].length === 0) return { why: "no way", place };
    this.block(held, 1);
    places.push(place);
    fleets.push(fleet);
    const stations = this.stations.map((all, it) => this.unblocked(all, it));
    let refusal: Refusal | undefined;
    for (let it = 0; it < stations.length && !refusal; it++)
      if (this.stations[it].length === 0 || (this.optional.includes(it) && !fleets.includes(it))) continue;
      else
        refusal =
          this.tooFewLeft(it, stations[it], place) ??
          (this.isHarmless(place) ? undefined : this.cutOff(it, stations[it])) ??
          this.cutOffByLoad(it, stations[it]);
    if (refusal) {
      this.block(held, -1);
      places.pop();
      fleets.pop();
    } else this.stations = stations;
    return refusal;
  }

  private unblocked(stations: readonly number[], fleet: number): number[] {
    const { blockers } = this;
    const offset = heldResource(this.floor, fleet, 0);
    const left = stations.slice();
    let count = 0;
    for (let i = 0; i < left.length; i++) if (blockers[offset + left[i]] === 0) left[count++] = left[i];
    left.length = count;
    return left;
  }

  private tooFewLeft(fleet: number, left: readonly number[], place: number): Refusal | undefined {
    const { fewestStations } = this;
    if (fewestStations !== "all")
      return left.length < fewestStations ? { why: "last stations", place } : undefined;
    const taken = this.stations[fleet].find((station, i) => station !== left[i]);
    return taken === undefined ? undefined : { why: "takes station", place: taken };
  }

  private block(held: number, change: 1 | -1): void {
    this.blockers[held] += change;
    for (const resource of this.floor.conflicts[held]) this.blockers[resource] += change;
  }

  /**
   * A quick test for the robot that has just parked, which spares a search of the whole floor. Every way that led
   * through its place has a detour close by, and it and the robots beside it can still get to a station.
   */
  private isHarmless(place: number): boolean {
    const { plainStations, blockers } = this;
    if (!plainStations) return false;
    const [moves] = this.moves[0];
    const neighbours = [...new Set(moves.next.subarray(moves.first[place], moves.first[place + 1]))];
    const free = neighbours.filter((it) => blockers[it] === 0);
    const parked = neighbours.filter((it) => blockers[it] > 0);
    const findsSoon = (start: number, isFound: (at: number) => boolean): boolean => {
      const last = this.work + MOST_NEARBY;
      return (
        this.search(moves, 0, start, this.seen[2], (at) => isFound(at) || this.work > last) &&
        this.work <= last
      );
    };
    // The lists that each call copies count too, as a count of parking stops by work.
    this.work += this.stations[0].length + this.places.length;
    let unseen = free.length;
    return (
      unseen > 0 &&
      findsSoon(free[0], (at) => free.includes(at) && --unseen === 0) &&
      [place, ...parked].every((start) => findsSoon(start, (at) => at !== start && plainStations.has(at)))
    );
  }

  private cutOff(fleet: number, stations: readonly number[]): Refusal | undefined {
    const { seen } = this;
    const moves = this.moves[fleet];
    const offset = heldResource(this.floor, fleet, 0);
    const { work } = this;
    this.search(moves[0], offset, stations[0], seen[0]);
    const outMark = this.searches;
    // The search back would visit the same places. It is counted all the same, since a count of parking stops by work.
    if (this.isSymmetric) this.work += this.work - work;
    else this.search(moves[1], offset, stations[0], seen[1]);
    const [out, back, backMark] = [seen[0], seen[this.isSymmetric ? 0 : 1], this.searches];
    const lost: number[] = [];
    for (let i = 0; i < stations.length; i++)
      if (out[stations[i]] !== outMark || back[stations[i]] !== backMark) lost.push(stations[i]);
    // The smaller side is the one that a reader takes to be cut off.
    if (lost.length > 0)
      return { why: "cuts off", place: 2 * lost.length > stations.length ? stations[0] : lost[0] };
    return this.shutIn(fleet, moves, (at, way) => (way === 0 ? back[at] === backMark : out[at] === outMark));
  }

  private cutOffByLoad(fleet: number, stations: readonly number[]): Refusal | undefined {
    if (!this.byLoad) return undefined;
    const { ways, isWorking } = this.byLoad[fleet];
    const offset = heldResource(this.floor, fleet, 0);
    const [seen] = this.seen;
    const isSeen = (place: number): boolean => seen[place] === this.searches;
    for (const { moves, parts, reached } of ways) {
      const members = new Map<number, number[]>();
      for (const station of stations) addTo(members, parts[station], station);
      for (const [part, own] of members) {
        if (!reached.has(part)) {
          this.search(moves[0], offset, own[0], seen, undefined, new Int32Array(this.blockers.length));
          reached.set(part, new Set(this.floor.stations.filter(isSeen)));
        }
        const wanted = [stations.filter((it) => reached.get(part)?.has(it)), own];
        for (const way of [0, 1]) {
          this.search(moves[way], offset, own[0], seen);
          const lost = wanted[way].find((it) => !isSeen(it));
          if (lost !== undefined) return { why: "cuts off", place: lost };
        }
      }
    }
    // Where every round trip needs a load, it is enough to come from one station and get to another.
    const ends = new Set(stations.some(isWorking) ? stations.filter(isWorking) : stations);
    return this.shutIn(fleet, ways[0].moves, (at) => ends.has(at));
  }

  /** Looks for a parked robot of the fleet that cannot get to such a place, or from one. */
  private shutIn(
    fleet: number,
    moves: readonly FleetMoves[],
    isGoal: (place: number, way: number) => boolean,
  ): Refusal | undefined {
    const { seen, places, fleets } = this;
    const offset = heldResource(this.floor, fleet, 0);
    for (let robot = places.length - 1; robot >= 0; robot--) {
      if (fleets[robot] !== fleet) continue;
      const place = places[robot];
      this.block(offset + place, -1);
      const isFree = moves.every((it, way) =>
        this.search(it, offset, place, seen[2], (at) => isGoal(at, way)),
      );
      this.block(offset + place, 1);
      if (!isFree) return { why: robot === places.length - 1 ? "no way" : "shuts in", place };
    }
    return undefined;
  }

  /** Marks what can be reached past the parked robots. Stops with true at the first goal. */
  private search(
    moves: FleetMoves,
    offset: number,
    start: number,
    seen: Int32Array,
    isGoal?: (place: number) => boolean,
    blockers = this.blockers,
  ): boolean {
    const { first, edge, next } = moves;
    const { queue } = this;
    const firstEdge = offset + this.floor.places.length;
    const mark = ++this.searches;
    seen[(queue[0] = start)] = mark;
    for (let head = 0, tail = 1; head < tail; head++) {
      const place = queue[head];
      this.work++;
      if (isGoal?.(place)) return true;
      for (let move = first[place]; move < first[place + 1]; move++) {
        const to = next[move];
        if (seen[to] !== mark && blockers[offset + to] === 0 && blockers[firstEdge + edge[move]] === 0)
          seen[(queue[tail++] = to)] = mark;
      }
    }
    return false;
  }
}
