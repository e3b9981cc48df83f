// The places where vehicles start and park.
import { InputError } from "../../io/input-error.js";
import { areTooClose, placeLabel, type BuiltFloor, type FloorVehicle } from "./floor.js";
import { refusalText, type ParkingSearch, type Spot } from "./parking.js";

const labelOf = ({ name, id }: FloorVehicle): string => name ?? `${id}`;

/** Why a vehicle cannot have its home, given the vehicles before it. */
function homeFault(
  floor: BuiltFloor,
  vehicle: FloorVehicle,
  earlier: readonly FloorVehicle[],
): string | undefined {
  const { home } = vehicle;
  if (home === undefined) return undefined;
  const start = `vehicle ${labelOf(vehicle)} cannot have its home at ${placeLabel(floor, home)}`;
  if (floor.places[home].noWaiting) return `${start}, where the layout lets no robot wait`;
  const other = earlier.find(
    (it) =>
      it.home !== undefined &&
      areTooClose(floor, { place: home, fleet: vehicle.fleet }, { place: it.home, fleet: it.fleet }),
  );
  if (other?.home === undefined) return undefined;
  const where = other.home === home ? "there too" : `at ${placeLabel(floor, other.home)}, which is too close`;
  return `${start}, as vehicle ${labelOf(other)} has its own ${where}`;
}

/**
 * The floor with homes that can all be taken at once. A vehicle that only the layout lists loses a home that cannot.
 * @throws InputError for such a home of a vehicle of the vehicles file.
 */
export function withSoundHomes(floor: BuiltFloor): BuiltFloor {
  if (!floor.vehicles) return floor;
  const vehicles: FloorVehicle[] = [];
  for (const vehicle of floor.vehicles) {
    const fault = homeFault(floor, vehicle, vehicles);
    if (fault && vehicle.id !== undefined) throw new InputError(`${fault}; give it another home`);
    vehicles.push(fault ? { ...vehicle, home: undefined } : vehicle);
  }
  return { ...floor, vehicles };
}

/** A warning for each home that is no sound parking place. */
export const homeWarnings = (floor: BuiltFloor, { refused, spots }: ParkingSearch): string[] =>
  refused
    .filter(({ kind, refusal }) => kind === "home" && refusal.why !== "last stations")
    .map(({ at, refusal }) => {
      const isKept = spots.some((it) => it?.place === at && it.kind === "home");
      const result = isKept ? "so not every job is sure to get done" : "so it parks elsewhere";
      return `a vehicle at its home ${placeLabel(floor, at)} ${refusalText(floor, refusal)}, ${result}`;
    });

/** A robot's home, if that is where it was given its place. */
export const homeOf = (spot?: Spot): number | undefined => (spot?.kind === "home" ? spot.place : undefined);
