import type { SiteController } from "../../../models/as-built/control/controller.js";
import { edgeResource, keptFromAny, placeLabel } from "../../../models/as-built/floor/floor.js";
import { few } from "../../../models/math/lists.js";
import { hindrance, isAutomatic, quoted, type State } from "../state.js";
import { Obstacles } from "./obstacles.js";
import { placesOf, type Way } from "./orders.js";
import { foreignMotion, isAtRest, pointText, progressOf } from "./progress.js";
import type { JobAction } from "./requests.js";
import type { Saved } from "./saved.js";
import type { EntryPoint, SiteMap } from "./site-map.js";
import type { Channel, ManagedVehicle } from "./vehicle.js";
import type { DueActions } from "./work.js";

/** Tells the controller where the vehicles are, from what they report. */
export class Locator {
  readonly map: SiteMap;
  readonly obstacles: Obstacles;

  constructor(
    private readonly channel: Channel,
    private readonly controller: SiteController,
    private readonly vehicles: readonly ManagedVehicle[],
    obstacles?: Saved["obstacles"],
  ) {
    this.map = channel.map;
    this.obstacles = new Obstacles(this.map.site.floor, controller, obstacles);
  }

  /** Whether the vehicle is in the passing order. */
  has({ id }: ManagedVehicle): boolean {
    return this.controller.view(id).place !== undefined;
  }

  wayOf({ id, saved: { entry } }: ManagedVehicle): Way {
    if (entry !== undefined) return { place: this.map.site.floor.edges[entry].from, edges: [entry] };
    const { place, released } = this.controller.view(id);
    return { place: place as number, edges: released };
  }

  /** The actions of a transport that the vehicle is to do where it stands. */
  actionsDue({ id, saved }: ManagedVehicle): DueActions | undefined {
    const actions = saved.entry === undefined ? this.controller.actionsDue(id) : undefined;
    return (
      actions && { place: this.controller.view(id).place as number, actions: actions as readonly JobAction[] }
    );
  }

  /** Takes a vehicle's live state. */
  follow(vehicle: ManagedVehicle, state: State, now: number, step: number): void {
    const { saved } = vehicle;
    if (saved.isOff) return this.avoid(vehicle.name, state);
    vehicle.work.note(state);
    if (!this.has(vehicle)) return this.admit(vehicle, state);
    const { reached, astray } = progressOf(this.map, vehicle.fleet, state, this.wayOf(vehicle), saved.order);
    vehicle.noteFound(state, astray);
    for (let i = 0; i < reached; i++) this.arrive(vehicle, step);
    if (!astray) return this.obstacles.set(vehicle.name, this.entryResources(saved.entry));
    this.avoid(vehicle.name, state, this.entryResources(saved.entry));
    // A jump with no such cause may be a fault of its localisation, with the vehicle still where it was.
    const isSettled =
      isAtRest(state, saved.order) && !hindrance(state) && now - vehicle.sentAt >= this.channel.silence;
    if (!vehicle.mayBeMoved || !isSettled || this.entryPoints(vehicle, state).length === 0) return;
    this.lift(vehicle);
    this.admit(vehicle, state);
  }

  /** Closes what a vehicle outside the order stands on, and the nodes that it may be driving to. */
  avoid(name: string, state: State, more: readonly number[] = []): void {
    const { agvPosition: here, lastNodeId, nodeStates } = state;
    const { places } = this.map.site.floor;
    if (here && !here.positionInitialized) return;
    const isOnOurMap = !here || places.some((_, place) => this.map.position(place).mapId === here.mapId);
    const ids = new Set(nodeStates.flatMap(({ nodeId, released }) => (released ? nodeId : [])));
    if (!here) ids.add(lastNodeId);
    const fleet = this.vehicles.find((it) => it.name === name)?.fleet;
    const named = isOnOurMap ? [...places.keys()].filter((place) => ids.has(this.map.nodeId(place))) : [];
    this.obstacles.set(name, [
      ...new Set([...(here ? this.map.resourcesNear(here, fleet) : []), ...named, ...more]),
    ]);
  }

  /** What a vehicle outside the order closes, and who was released there before and cannot be called back. */
  blockedText(name: string): string {
    const { floor } = this.map.site;
    const resources = this.obstacles.of(name);
    const [places, edges] = [true, false].map((is) =>
      resources.filter((it) => it < floor.places.length === is),
    );
    if (resources.length === 0) return "";
    const names =
      places.length > 0
        ? places.map((it) => placeLabel(floor, it))
        : edges.map((it) => this.map.edgeId(it - floor.places.length));
    const bound = this.vehicles.filter(
      (it) => it.name !== name && this.heldBy(it).some((own) => resources.includes(own)),
    );
    const risk = bound.length > 0 ? `, where ${few(bound.map(({ label }) => label))} may drive already` : "";
    return `; it blocks ${few([...new Set(names)])}${risk}`;
  }

  /** The vehicles outside the order that block some part of what was released to this one. */
  occupiersOf(vehicle: ManagedVehicle): string[] {
    const { all } = this.obstacles;
    const ahead = all.length > 0 ? this.heldBy(vehicle).slice(1) : [];
    return all.flatMap(([name, blocked]) =>
      name !== vehicle.name && ahead.some((it) => blocked.includes(it)) ? name : [],
    );
  }

  /** Takes a vehicle out of the order, though it may still be there. It blocks all that it held. */
  liftAndBlock(vehicle: ManagedVehicle): void {
    const { floor } = this.map.site;
    const held = this.heldBy(vehicle).flatMap((it) =>
      it < floor.places.length ? it : [it, ...keptFromAny(floor, it)],
    );
    this.obstacles.set(vehicle.name, [...new Set([...this.obstacles.of(vehicle.name), ...held])]);
    this.lift(vehicle);
  }

  private lift(vehicle: ManagedVehicle): void {
    this.controller.lift(vehicle.id);
    vehicle.noteLifted();
  }

  private arrive(vehicle: ManagedVehicle, step: number): void {
    if (vehicle.saved.entry === undefined) this.controller.arrive(vehicle.id, step);
    vehicle.noteArrival();
  }

  private entryPoints({ fleet }: ManagedVehicle, { agvPosition: here, lastNodeId }: State): EntryPoint[] {
    if (here) return here.positionInitialized ? this.map.entryPoints(here, lastNodeId, fleet) : [];
    const place = this.map.placeCalled(lastNodeId, fleet);
    return place === undefined ? [] : [{ place }];
  }

  /** Puts a vehicle into the order where it stands. Until that is possible, it is an obstacle. */
  private admit(vehicle: ManagedVehicle, state: State): void {
    const { id, name } = vehicle;
    const { agvPosition: here, lastNodeId } = state;
    const entryPoints = foreignMotion(state) || !isAutomatic(state) ? [] : this.entryPoints(vehicle, state);
    const entryPoint = entryPoints.find(
      ({ place, edge }) =>
        this.isFree(name, [place, ...this.entryResources(edge)]) && this.controller.place(id, place),
    );
    if (entryPoint) {
      vehicle.notePlaced(entryPoint.edge);
      return this.obstacles.set(name, this.entryResources(entryPoint.edge));
    }
    const where = `is at ${here ? pointText(here) : quoted(lastNodeId)}`;
    const maps = new Set(this.map.site.floor.places.map((_, place) => this.map.position(place).mapId));
    const lost =
      here && !maps.has(here.mapId)
        ? `and the site's is ${few([...maps].map(quoted))}; see --map-id`
        : "which is no node or edge where it can begin";
    vehicle.noteUnplaced(
      foreignMotion(state) ??
        hindrance(state) ??
        (here?.positionInitialized === false ? "does not know its position" : undefined) ??
        `${where}, ${entryPoints.length > 0 ? "too close to another vehicle or to its way" : lost}`,
    );
    this.avoid(name, state);
  }

  /** A vehicle that was found between two nodes is in the order at the second, and closes the edge until it is there. */
  private entryResources(edge: number | undefined): number[] {
    const { floor } = this.map.site;
    if (edge === undefined) return [];
    return [
      floor.edges[edge].from,
      edgeResource(floor, edge),
      ...keptFromAny(floor, edgeResource(floor, edge)),
    ];
  }

  private heldBy({ id }: ManagedVehicle): number[] {
    const { place, released: edges } = this.controller.view(id);
    if (place === undefined) return [];
    const { map } = this;
    return [...placesOf(map, { place, edges }), ...edges.map((edge) => edgeResource(map.site.floor, edge))];
  }

  /** The controller checks a place by itself, but knows nothing of the way to it. */
  private isFree(name: string, [place, ...entry]: readonly number[]): boolean {
    if (entry.length === 0) return true;
    const zone = new Set([place, ...entry, ...keptFromAny(this.map.site.floor, entry[0])]);
    const others = this.obstacles.all.flatMap(([other, resources]) => (other === name ? [] : resources));
    return ![...this.vehicles.flatMap((it) => this.heldBy(it)), ...others].some((it) => zone.has(it));
  }
}
