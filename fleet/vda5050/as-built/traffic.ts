import type { RightOfWayRule } from "../../../kernel/index.js";
import { edgeResource, placeLabel } from "../../../models/as-built/floor/floor.js";
import { Coordinator, type Goal } from "../../../models/as-built/order/coordinator.js";
import { few } from "../../../models/math/lists.js";
import { hindrance, isAutomatic, quoted, type State } from "../state.js";
import type { Deployment } from "./deployment.js";
import type { Driver } from "./driver.js";
import { Obstacles } from "./obstacles.js";
import { placesOf, type Way } from "./orders.js";
import { isAtRest, pointText, progressOf, foreignMotion } from "./progress.js";
import type { Saved } from "./saved.js";
import { Tracer } from "./tracer.js";
import { SiteMap, type EntryPoint } from "./site-map.js";

/** Keeps the passing order in step with what the vehicles report, and releases by it. */
export class Traffic {
  readonly map: SiteMap;
  readonly keeper: Coordinator;
  readonly obstacles: Obstacles;
  readonly tracer: Tracer;
  /** Whether something has changed that a restart must find. */
  isDirty = false;
  private readonly placed: Set<number>;

  /** @param onGoal Hears that a vehicle has reached what the keeper had as its goal, and says if that ends a job. */
  constructor(
    private readonly deployment: Deployment,
    saved: Saved | undefined,
    private readonly onGoal: (driver: Driver) => boolean,
    ownRule?: RightOfWayRule,
  ) {
    const { site, parking, traffic, price } = deployment;
    this.map = new SiteMap(site);
    this.keeper = new Coordinator(site.floor, { parking, traffic: ownRule ?? traffic, price }, saved?.keeper);
    this.obstacles = new Obstacles(site.floor, this.keeper, saved?.obstacles);
    this.tracer = new Tracer(this.keeper, saved?.trace);
    this.placed = new Set(this.keeper.ids());
  }

  has({ id }: Driver): boolean {
    return this.placed.has(id);
  }

  wayOf({ id, saved: { entry } }: Driver): Way {
    if (entry !== undefined) return { place: this.map.site.floor.edges[entry].from, edges: [entry] };
    const { place, released } = this.keeper.view(id);
    return { place, edges: released };
  }

  /** Takes a vehicle's live state. */
  follow(driver: Driver, state: State, now: number, step: number): void {
    const { saved } = driver;
    if (saved.isOff) return this.avoid(driver.name, state);
    if (!this.has(driver)) return this.admit(driver, state);
    driver.mayBeMoved ||= !isAutomatic(state) || (saved.orders > 0 && state.orderId === "");
    const { reached, astray } = progressOf(this.map, saved.fleet, state, this.wayOf(driver), saved.order);
    driver.astray = astray;
    for (let i = 0; i < reached; i++) this.arrive(driver, step);
    if (!astray) {
      driver.mayBeMoved = !isAutomatic(state);
      return this.block(driver.name, this.entryResources(saved.entry));
    }
    this.avoid(driver.name, state, this.entryResources(saved.entry));
    // A jump with no such cause may be a fault of its localisation, with the vehicle still where it was.
    const isSettled =
      isAtRest(state, saved.order) && !hindrance(state) && now - driver.sentAt >= this.deployment.silence;
    if (!driver.mayBeMoved || !isSettled || this.entryPoints(driver, state).length === 0) return;
    this.lift(driver);
    this.admit(driver, state);
  }

  /** Closes what a vehicle outside the order stands on, and the nodes that it may be driving to. */
  avoid(name: string, state: State, more: readonly number[] = []): void {
    const { agvPosition: here, lastNodeId, nodeStates } = state;
    const { places } = this.map.site.floor;
    if (here && !here.positionInitialized) return;
    const isOnOurMap = !here || places.some((_, place) => this.map.position(place).mapId === here.mapId);
    const ids = new Set(nodeStates.flatMap(({ nodeId, released }) => (released ? nodeId : [])));
    if (!here) ids.add(lastNodeId);
    const named = isOnOurMap ? [...places.keys()].filter((place) => ids.has(this.map.nodeId(place))) : [];
    this.block(name, [...new Set([...(here ? this.map.resourcesNear(here) : []), ...named, ...more])]);
  }

  block(name: string, resources: readonly number[]): void {
    this.isDirty = this.obstacles.set(name, resources) || this.isDirty;
  }

  /** What a vehicle outside the order closes, and who was released there before and cannot be called back. */
  blockedText(name: string, drivers: readonly Driver[]): string {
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
    const bound = drivers.filter(
      (it) => it.name !== name && this.heldBy(it).some((own) => resources.includes(own)),
    );
    const risk = bound.length > 0 ? `, where ${few(bound.map(({ label }) => label))} may drive already` : "";
    return `; it blocks ${few([...new Set(names)])}${risk}`;
  }

  lift(driver: Driver): void {
    if (!this.placed.delete(driver.id)) return;
    this.keeper.remove(driver.id);
    driver.saved.order = driver.saved.entry = undefined;
    this.tracer.note({ lifted: [driver.id] });
    this.isDirty = true;
  }

  /** Releases as far as the order allows, up to the set length. */
  release(driver: Driver): void {
    const { edges } = this.map.site.floor;
    const way = this.wayOf(driver).edges;
    let metres =
      way.length === 0 ? undefined : way.slice(1).reduce((sum, edge) => sum + edges[edge].length, 0);
    while (metres === undefined || metres < this.deployment.ahead) {
      const edge = this.keeper.release(driver.id);
      if (edge === undefined) return;
      metres = metres === undefined ? 0 : metres + edges[edge].length;
      this.isDirty = true;
    }
  }

  reach(driver: Driver, goal: Goal | undefined): void {
    this.tracer.note(goal && this.onGoal(driver) ? { done: [driver.id] } : {});
    this.isDirty = true;
  }

  private arrive(driver: Driver, step: number): void {
    const { saved } = driver;
    saved.order &&= { ...saved.order, at: saved.order.at + 1 };
    if (saved.entry === undefined) return this.reach(driver, this.keeper.arrive(driver.id, step));
    [saved.entry, this.isDirty] = [undefined, true];
  }

  private entryPoints({ saved: { fleet } }: Driver, { agvPosition: here, lastNodeId }: State): EntryPoint[] {
    if (here) return here.positionInitialized ? this.map.entryPoints(here, lastNodeId, fleet) : [];
    const place = this.map.placeCalled(lastNodeId, fleet);
    return place === undefined ? [] : [{ place }];
  }

  /** Puts a vehicle into the order where it stands. Until that is possible, it is an obstacle. */
  private admit(driver: Driver, state: State): void {
    const { id, saved, name } = driver;
    const { agvPosition: here, lastNodeId } = state;
    const entryPoints = foreignMotion(state) || !isAutomatic(state) ? [] : this.entryPoints(driver, state);
    const entryPoint = entryPoints.find(
      ({ place, edge }) =>
        this.isFree(name, [place, ...this.entryResources(edge)]) &&
        this.keeper.add({ id, place, fleet: saved.fleet, owner: saved.agv.owner }),
    );
    if (entryPoint) {
      this.placed.add(id);
      [saved.entry, driver.astray, driver.mayBeMoved, this.isDirty] = [
        entryPoint.edge,
        undefined,
        false,
        true,
      ];
      this.block(name, this.entryResources(entryPoint.edge));
      return this.tracer.note({ added: [id] });
    }
    const where = `is at ${here ? pointText(here) : quoted(lastNodeId)}`;
    const maps = new Set(this.map.site.floor.places.map((_, place) => this.map.position(place).mapId));
    const lost =
      here && !maps.has(here.mapId)
        ? `and the site's is ${few([...maps].map(quoted))}; see --map-id`
        : "which is no node or edge where it can begin";
    driver.astray =
      foreignMotion(state) ??
      hindrance(state) ??
      (here?.positionInitialized === false ? "does not know its position" : undefined) ??
      `${where}, ${entryPoints.length > 0 ? "too close to another vehicle or to its way" : lost}`;
    this.avoid(name, state);
  }

  /** A vehicle that was found between two nodes is in the order at the second, and closes the edge until it is there. */
  private entryResources(edge: number | undefined): number[] {
    const { floor } = this.map.site;
    if (edge === undefined) return [];
    return [floor.edges[edge].from, edgeResource(floor, edge), ...floor.conflicts[edgeResource(floor, edge)]];
  }

  private heldBy(driver: Pick<Driver, "id">): number[] {
    if (!this.placed.has(driver.id)) return [];
    const { place, released: edges } = this.keeper.view(driver.id);
    const { map } = this;
    return [...placesOf(map, { place, edges }), ...edges.map((edge) => edgeResource(map.site.floor, edge))];
  }

  /** The keeper checks a place by itself, but knows nothing of the way to it. */
  private isFree(name: string, [place, ...entry]: readonly number[]): boolean {
    if (entry.length === 0) return true;
    const zone = new Set([place, ...entry, ...this.map.site.floor.conflicts[entry[0]]]);
    const others = this.obstacles.all.flatMap(([other, resources]) => (other === name ? [] : resources));
    return ![...[...this.placed].flatMap((id) => this.heldBy({ id })), ...others].some((it) => zone.has(it));
  }
}
