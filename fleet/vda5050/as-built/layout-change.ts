// A run goes on with a changed layout. Every vehicle leaves the passing order, stops, and is found anew.
import type { ControllerSnapshot } from "../../../models/as-built/control/snapshot.js";
import { edgeResource, keptFromAny } from "../../../models/as-built/floor/floor.js";
import { InputError } from "../../../models/io/input-error.js";
import type { Warn } from "../../../models/io/warn.js";
import { few } from "../../../models/math/lists.js";
import { agvName } from "../identities.js";
import { quoted } from "../state.js";
import { idsOf } from "./added-nodes.js";
import type { NodePair } from "./closures.js";
import { fingerprintOf, storedDigest, type Deployment } from "./deployment.js";
import type { Saved, SavedLayout } from "./saved.js";

/** What a journal keeps of its layout, so that its numbers can be turned into those of another. */
export function layoutOf({ site: { floor }, vehicles }: Deployment): SavedLayout {
  const { nodes } = idsOf(floor);
  const jobs = vehicles.flatMap(({ id, jobs }) =>
    jobs.map(({ from, to }) => [id, nodes[from ?? to], nodes[to]]),
  );
  return {
    nodes,
    ends: floor.edges.flatMap(({ from, to }) => [from, to]),
    fleets: floor.fleets,
    jobs: storedDigest(jobs),
  };
}

/** The places and edges of the new layout that those of the old one have become. Nodes are known by their ids. */
class Renumbering {
  private readonly places: ReadonlyMap<string, number>;

  constructor(
    private readonly old: SavedLayout,
    private readonly site: Deployment["site"],
  ) {
    this.places = new Map(idsOf(site.floor).nodes.map((id, place) => [id, place]));
  }

  readonly place = (old: number): number | undefined => this.places.get(this.old.nodes[old]);

  /** Only a place where a vehicle may still stop. */
  readonly stop = (old: number): number | undefined => {
    const place = this.place(old);
    return place === undefined || this.site.floor.places[place].noWaiting ? undefined : place;
  };

  /** An edge whose ends are no longer joined is taken for those ends. */
  readonly resources = (old: number): number[] => {
    const { floor } = this.site;
    const edge = old - this.old.nodes.length;
    const ends = (edge < 0 ? [old] : this.old.ends.slice(2 * edge, 2 * edge + 2)).flatMap(
      (it) => this.place(it) ?? [],
    );
    const edges =
      ends.length === 2 ? floor.leaving[ends[0]].filter((it) => floor.edges[it].to === ends[1]) : [];
    const held = edges.map((it) => edgeResource(floor, it));
    return held.length > 0 ? held.flatMap((it) => [it, ...keptFromAny(floor, it)]) : ends;
  };

  /** @param fleet An index into the old layout's fleets. */
  fleet(fleet: number, name: string): number {
    const found = this.site.floor.fleets.indexOf(this.old.fleets[fleet]);
    if (found >= 0) return found;
    throw new InputError(`the new layout lacks the fleet ${quoted(this.old.fleets[fleet])} of ${name}`);
  }
}

/** @throws InputError if a job that is open has a node that is gone. */
function movedController(saved: Saved, to: Renumbering): ControllerSnapshot {
  const { vehicles, pool = {}, counts } = saved.controller;
  const lost: string[] = [];
  const stops = (places: readonly number[], job: string): number[] => {
    const left = places.flatMap((it) => to.stop(it) ?? []);
    if (left.length === 0 && places.length > 0) lost.push(job);
    return left;
  };
  const moved = vehicles.map((vehicle) => {
    const owner = saved.vehicles.find(({ id }) => id === vehicle.id)?.agv.owner;
    const open = vehicle.open.map((job) => {
      const name =
        job.id === undefined ? `job ${job.number} of robot ${vehicle.id}` : `job ${job.id} of ${owner}`;
      const via = job.via === undefined ? undefined : stops([job.via], name)[0];
      return { ...job, via, to: stops([job.to], name)[0] };
    });
    return { ...vehicle, open, isHeld: false, route: undefined, lastGoal: to.place(vehicle.lastGoal) ?? 0 };
  });
  const pooled = Object.entries(pool).map(([serial, it]) => {
    const name = `job ${it.id} of ${it.owner}`;
    return [serial, { ...it, from: stops(it.from, name), to: stops(it.to, name) }] as const;
  });
  if (lost.length > 0)
    throw new InputError(
      `the new layout has no node to stop on for ${few([...new Set(lost)])}; go on with the old one until each is done or cancelled`,
    );
  const stood = Object.entries(counts.lost).flatMap(([old, steps]) => {
    const place = to.place(Number(old));
    return place === undefined ? [] : [[place, steps] as const];
  });
  return {
    ...saved.controller,
    closed: [],
    blocked: [],
    vehicles: moved,
    pool: Object.fromEntries(pooled),
    counts: { ...counts, lost: Object.fromEntries(stood) },
  };
}

/** Until a vehicle reports, it blocks what it held. @throws InputError if an unlisted one blocks only what is gone. */
function movedObstacles(saved: Saved, old: SavedLayout, to: Renumbering): Saved["obstacles"] {
  const held = new Map(saved.obstacles);
  for (const [name, resources] of held)
    if (
      !saved.vehicles.some((it) => agvName(it.agv) === name && !it.isOff) &&
      !resources.some((it) => to.resources(it).length > 0)
    )
      throw new InputError(
        `the new layout lacks all that ${name} blocks; go on with the old one, and remove that vehicle`,
      );
  for (const { id, agv } of saved.vehicles) {
    const route = saved.controller.vehicles.find((it) => it.id === id)?.route;
    if (!route) continue;
    const way = route.edges
      .slice(0, route.released)
      .flatMap((edge) => [old.nodes.length + edge, old.ends[2 * edge + 1]]);
    held.set(agvName(agv), [...(held.get(agvName(agv)) ?? []), route.place, ...way]);
  }
  return [...held]
    .map(([name, resources]) => [name, [...new Set(resources.flatMap(to.resources))]] as const)
    .filter(([, resources]) => resources.length > 0);
}

function movedClosures(
  { closures = [] }: Saved,
  old: SavedLayout,
  to: Renumbering,
  deployment: Deployment,
  warn: Warn,
): NodePair[] {
  const { edges } = deployment.site.graph;
  return closures.flatMap((pair) => {
    const [a, b] = pair.map(to.place);
    if (edges.some((it) => (it.from === a && it.to === b) || (it.from === b && it.to === a)))
      return [[a as number, b as number] as const];
    warn(
      `the new layout has no edge between ${pair.map((it) => quoted(old.nodes[it])).join(" and ")}, so that closure ends`,
    );
    return [];
  });
}

/**
 * The state with which a manager of this deployment goes on from a journal.
 * @throws InputError if the journal has another layout that is not to be changed, or cannot be.
 */
export function savedFor(deployment: Deployment, saved: Saved, warn: Warn): Saved {
  const fingerprint = fingerprintOf(deployment);
  if (saved.fingerprint === fingerprint) return saved;
  const other = "it is the journal of a run with another layout or jobs file";
  if (!deployment.takesNewLayout) throw new InputError(`${other}; --new-layout takes up a changed layout`);
  const { layout: old } = saved;
  if (!old)
    throw new InputError(
      `${other}, and does not name its nodes; start the manager once with its own layout first`,
    );
  if (old.jobs !== layoutOf(deployment).jobs)
    throw new InputError(
      "it is the journal of a run with another jobs file, which --new-layout does not take up",
    );
  if (deployment.trace !== undefined && deployment.trace === saved.trace?.path)
    throw new InputError("its trace has the old layout, and would be lost; give --trace another file");
  const to = new Renumbering(old, deployment.site);
  const moved: Saved = {
    ...saved,
    fingerprint,
    hasStarted: false,
    controller: movedController(saved, to),
    vehicles: saved.vehicles.map((it) => ({
      ...it,
      fleet: to.fleet(it.fleet, agvName(it.agv)),
      order: undefined,
      entry: undefined,
    })),
    obstacles: movedObstacles(saved, old, to),
    closures: movedClosures(saved, old, to, deployment, warn),
    stops: saved.vehicles.flatMap(({ id, isOff }) => (isOff ? [] : id)),
    trace: undefined,
  };
  warn("the layout has changed; the vehicles are stopped, and go on when all have been found on it");
  return moved;
}
