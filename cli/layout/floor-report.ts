// What `layout --as-built` finds out about a site.
import { bottlenecksOf, stretchLength, type Bottleneck } from "../../models/as-built/floor/bottlenecks.js";
import { vehicleClearance } from "../../models/as-built/floor/build.js";
import { closeTracksOf, type CloseTracks } from "../../models/as-built/floor/close-tracks.js";
import {
  kindOf,
  listedVehicles,
  describeSpacing,
  placeLabel,
  type FloorKind,
} from "../../models/as-built/floor/floor.js";
import { workingArea } from "../../models/as-built/floor/parked.js";
import { allParking, parkingFor, refusalText, shortageText } from "../../models/as-built/floor/parking.js";
import { tripShares } from "../../models/as-built/floor/trips.js";
import type { ParkingKind, ParkingSearch } from "../../models/as-built/floor/parking.js";
import type { Note } from "../../models/layouts/graph/notes.js";
import type { LoadedFloor } from "../shared/floor-input.js";
import type { ManagerAnswer } from "../shared/manager-floor.js";
import type { LayoutFlags } from "./show.js";

const MOST_BOTTLENECKS = 5;

export interface FloorStudy extends LoadedFloor {
  readonly flags: Pick<LayoutFlags, "robots" | "cellSize" | "clearance">;
  /** The most parking places that were found. */
  readonly most: ParkingSearch;
  /** Those for `--robots`, or else the same. */
  readonly shown: ParkingSearch;
  /** For each fleet, the stations between which it can drive on the empty floor. */
  readonly served: readonly (readonly number[])[];
  readonly close: readonly CloseTracks[];
  readonly bottlenecks: readonly Bottleneck[];
}

export function examine(site: LoadedFloor, flags: FloorStudy["flags"]): FloorStudy {
  const { floor, graph } = site;
  const { length: listed } = listedVehicles(floor);
  const robots = flags.robots ?? (listed || undefined);
  const asked = robots === undefined ? undefined : parkingFor(floor, robots);
  const found = asked && listed > 0 ? asked : allParking(floor);
  // A search for a given number of robots goes on where the count gives up.
  const most = asked && asked.places.length > found.places.length ? asked : found;
  const served = floor.fleets.map((_, fleet) => floor.stations.filter(workingArea(floor, fleet, false)));
  const bottlenecks = bottlenecksOf(floor, tripShares(floor, asked?.stations ?? served), MOST_BOTTLENECKS);
  return {
    ...site,
    flags,
    most,
    shown: asked ?? most,
    served,
    close: closeTracksOf(floor, graph),
    bottlenecks,
  };
}

interface NamedPoint {
  readonly name: string;
  readonly x: number;
  readonly y: number;
  readonly level?: string;
}

/** What `--json` prints. The manual's reference defines each key. */
export interface FloorReport {
  readonly format: "sparcas-floor";
  readonly version: 1;
  readonly kind: string;
  readonly cellSize: number;
  readonly clearance: number;
  readonly clearanceFrom: "flag" | "vehicles" | "default";
  /** What keeps robots apart, in words, if they have known bodies. */
  readonly bodies?: string;
  readonly graph: { readonly nodes: number; readonly edges: number };
  readonly floor: { readonly kind: FloorKind; readonly places: number; readonly moves: number };
  readonly manager: ManagerAnswer;
  readonly levels: readonly string[];
  readonly fleets: readonly string[];
  readonly robots: number;
  /** Whether every place was tried for parking. */
  readonly complete: boolean;
  readonly why: string;
  readonly parking: readonly (NamedPoint & {
    readonly kind: ParkingKind;
    readonly fleet?: string;
    readonly stationsLeft: number;
  })[];
  /** Places that the file or the user marks, where no robot can park. */
  readonly noParking: readonly (NamedPoint & { readonly kind: ParkingKind; readonly why: string })[];
  readonly stations: readonly (NamedPoint & { readonly random: boolean })[];
  readonly conflicts: readonly { readonly between: readonly string[] }[];
  readonly groups: readonly string[];
  readonly bottlenecks: readonly (Omit<Bottleneck, "edges" | "ends"> & {
    readonly metres?: number;
  })[];
  readonly notes: readonly Note[];
}

export function floorReport(study: FloorStudy, manager: ManagerAnswer = {}): FloorReport {
  const { format: kind, graph, floor, flags, most, shown, close, bottlenecks, notes } = study;
  const { places, edges, clearance, fleets } = floor;
  const point = (place: number): NamedPoint => {
    const { x, y, level } = places[place];
    return { name: placeLabel(floor, place), x, y, level };
  };
  const { length: listed } = listedVehicles(floor);
  const served = new Set(study.served.flat());
  return {
    format: "sparcas-floor",
    version: 1,
    kind,
    cellSize: flags.cellSize ?? 1,
    clearance,
    bodies: floor.bodies && describeSpacing(floor),
    clearanceFrom: flags.clearance !== undefined ? "flag" : vehicleClearance(graph) ? "vehicles" : "default",
    graph: { nodes: graph.nodes.length, edges: graph.edges.length },
    floor: { kind: kindOf(floor), places: places.length, moves: edges.length },
    manager,
    levels: [...new Set(graph.nodes.flatMap(({ level }) => level ?? []))],
    fleets: graph.fleets ?? [],
    robots: listed || most.places.length,
    complete: listed > 0 || most.complete,
    why: shortageText(floor, most),
    parking: shown.places.map((place, i) => ({
      ...point(place),
      kind: shown.kinds[i],
      fleet: graph.fleets && fleets[shown.fleets[i]],
      stationsLeft: shown.stationsLeft[i],
    })),
    noParking: most.refused
      .filter(
        ({ at, kind }) =>
          kind === "home" || ((kind === "given" || kind === "marked") && !most.places.includes(at)),
      )
      .map(({ at, kind, refusal }) => ({
        ...point(at),
        kind,
        why: `a robot there ${refusalText(floor, refusal)}`,
      })),
    stations: floor.stations.map((place) => ({ ...point(place), random: served.has(place) })),
    conflicts: close.map(({ parts }) => ({
      between: parts.map((nodes) => nodes.map((node) => placeLabel(floor, node)).join(" to ")),
    })),
    groups: floor.groups.map(({ name }) => name),
    bottlenecks: bottlenecks.map((it) => ({
      name: it.name,
      metres: it.ends && stretchLength(floor, it),
      share: +it.share.toFixed(4),
      busySteps: +it.busySteps.toFixed(2),
      twoWay: it.twoWay,
      wayRound: it.wayRound,
    })),
    notes,
  };
}
