// The site at one moment, for the live page. Nothing here changes the manager.
import type { OpenJob } from "../../../models/as-built/control/vehicle.js";
import type { ControllerSnapshot } from "../../../models/as-built/control/snapshot.js";
import { builtTraceHeader } from "../../../models/as-built/control/trace.js";
import type { HeldContest } from "../../../models/as-built/order/route-history.js";
import { sum } from "../../../models/math/statistics.js";
import { activitiesOf, type Moment } from "./activities.js";
import type { Deployment } from "./deployment.js";
import type { ManagerParts } from "./parts.js";
import type {
  JobOverview,
  OwnerOverview,
  SiteOverview,
  SitePlan,
  VehicleOverview,
} from "./overview-format.js";
import type { ManagedVehicle } from "./vehicle.js";

const MOST_JOBS = 200;

export function planOf({ site, parking, traffic, rule, page }: Deployment): SitePlan {
  const { cells, edges, groups, clearance } = builtTraceHeader(site.floor, []);
  const floor = { cells, edges, groups, clearance, parking: [...new Set(parking.flat())] };
  return { layout: page?.layout, floor, up: site.up, traffic, rule: rule?.name };
}

function jobOf({ id: vehicle, saved }: ManagedVehicle, job: OpenJob): JobOverview {
  const { id, via, to, weight, loaded, begun } = job;
  return { id, owner: saved.agv.owner, vehicle, via, to, weight, loaded, begun: begun?.at };
}

function openJobs({ registry, controller }: ManagerParts): JobOverview[] {
  const queues = registry.vehicles.map((it) => controller.view(it.id).open.map((job) => jobOf(it, job)));
  const pooled = controller.pooled.map(({ id, owner, from, to, weight }) => ({
    id,
    owner,
    via: from.at(0),
    to: to[0],
    weight,
  }));
  return [
    ...queues.flatMap((jobs) => jobs.slice(0, 1)),
    ...queues.flatMap((jobs) => jobs.slice(1)),
    ...pooled,
  ];
}

function ownersOf(
  { registry }: ManagerParts,
  { vehicles }: ControllerSnapshot,
  jobs: readonly JobOverview[],
): OwnerOverview[] {
  const owners = new Set(registry.vehicles.map(({ saved }) => saved.agv.owner));
  return [...owners].map((owner) => {
    const own = vehicles.filter(({ id }) => registry.of(id).saved.agv.owner === owner);
    const total = (key: "arrived" | "paid" | "rebated"): number => sum(own.map(({ totals }) => totals[key]));
    const open = jobs.filter((job) => job.owner === owner).length;
    return { owner, done: total("arrived"), open, paid: total("paid"), got: total("rebated") };
  });
}

function positionOf(
  { channel: { map } }: ManagerParts,
  vehicle: ManagedVehicle,
  place?: number,
): VehicleOverview["position"] {
  const here = vehicle.contact.state?.agvPosition;
  if (!here?.positionInitialized) return undefined;
  const { places } = map.site.floor;
  const isOnMap = (it: number): boolean => map.position(it).mapId === here.mapId;
  const near = place !== undefined && isOnMap(place) ? place : places.findIndex((_, it) => isOnMap(it));
  return near < 0 ? undefined : { x: here.x, y: here.y, level: places[near].level };
}

export function overviewOf(
  parts: ManagerParts,
  moment: Moment,
  alarms: ReadonlyMap<string, string>,
): SiteOverview {
  const { registry, controller, deployment } = parts;
  const { routes, lost } = controller.outlook();
  const contests: HeldContest[] = [];
  const vehicles = [...activitiesOf(parts, moment)].map(([id, { contest, ...rest }]): VehicleOverview => {
    const vehicle = registry.of(id);
    const { place, open } = controller.view(id);
    return {
      id,
      name: vehicle.listed?.name,
      agv: vehicle.name,
      owner: vehicle.saved.agv.owner,
      place,
      position: positionOf(parts, vehicle, place),
      activity: { ...rest, contest: contest && contests.push(contest) - 1 },
      route: routes[id] ?? [],
      job: open.length > 0 ? jobOf(vehicle, open[0]) : undefined,
    };
  });
  const [jobs, snapshot] = [openJobs(parts), controller.snapshot()];
  const { edges } = deployment.site.floor;
  const present = registry.vehicles.filter(({ saved }) => !saved.isOff);
  const { arrived, open } = controller.jobCounts;
  return {
    step: moment.step,
    arrived,
    open,
    alarms: [...alarms].map((alarm) => alarm.join(" ")),
    vehicles,
    jobs: jobs.slice(0, MOST_JOBS),
    owners: ownersOf(parts, snapshot, jobs),
    contests,
    closed: snapshot.closed.map((edge) => [edges[edge].from, edges[edge].to]),
    lost,
    isSilent: present.length > 0 && present.every(({ contact }) => contact.isSilent(moment.now)),
  };
}
