// Where bays run out, robots park on stations. Fleets of two sizes can be compared only if jobs still go there.
import { hasLoadRestrictions, type BuiltFloor } from "./floor.js";
import { ParkedRobots, workingArea } from "./parked.js";
import { isParkingName, parkingText, type Parking, type ParkingSearch } from "./parking.js";

export interface SharedStations extends Pick<Parking, "stations"> {
  readonly parking: Parking["spare"];
  readonly warnings: readonly string[];
}

/** For each fleet that asks, one more place to park, to which a robot can go when a job needs its station. */
function refuges(floor: BuiltFloor, found: ParkingSearch, asks: readonly boolean[]): (number | undefined)[] {
  const parked = new ParkedRobots(floor, 1);
  parked.stations = found.stations;
  found.spare.forEach((own, fleet) => own.forEach((place) => parked.park(place, fleet)));
  return asks.map((isAsked, fleet) =>
    isAsked ? found.stations[fleet].find((place) => !parked.park(place, fleet)) : undefined,
  );
}

/** The parking and the goals of random jobs, with the stations that robots park on kept as goals where that is safe. */
export function sharedStations(floor: BuiltFloor, found: ParkingSearch): SharedStations {
  const { spare, places, kinds } = found;
  const all = new Set(floor.stations);
  // Where every node is a station, the file has not said where the work is.
  const isMeant = floor.places.some(
    ({ node, noWaiting }, place) => node !== undefined && !noWaiting && !all.has(place),
  );
  const taken = places.filter(
    (place, i) =>
      isMeant &&
      all.has(place) &&
      (kinds[i] === "dead end" || kinds[i] === "other") &&
      !isParkingName(floor, place),
  );
  if (taken.length === 0) return { parking: spare, stations: found.stations, warnings: [] };
  const own = spare.map((its) => its.filter((place) => taken.includes(place)));
  const refuge = refuges(
    floor,
    found,
    own.map(({ length }) => length > 0),
  );
  const kept = own.map((its, fleet) => (refuge[fleet] === undefined ? [] : its));
  const lost = taken.filter((place) => !kept.flat().includes(place));
  const fate =
    lost.length > 0
      ? `no job goes to ${parkingText(floor, lost)}, so this run cannot be compared with one of fewer robots`
      : "each makes way when a job goes there";
  return {
    parking: spare.map((its, fleet) => its.concat(refuge[fleet] ?? [])),
    stations: found.stations.map((free, fleet) => {
      const goals = new Set([...free, ...kept[fleet]]);
      return floor.stations.filter((place) => goals.has(place));
    }),
    warnings: [
      `for want of bays, robots park on the station${taken.length > 1 ? "s" : ""} ${parkingText(floor, taken)}; ${fate}`,
    ],
  };
}

/** Random jobs carry nothing, so they go only between stations that empty robots can drive to and from. */
export function emptyStations(floor: BuiltFloor, stations: Parking["stations"]): Parking["stations"] {
  if (!hasLoadRestrictions(floor)) return stations;
  return stations.map((own, fleet) => own.filter(workingArea(floor, fleet, false)));
}
