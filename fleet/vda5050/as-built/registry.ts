// The vehicles that a manager knows: those that it was started with, and those that the operator has added.
import { InputError, within } from "../../../models/io/input-error.js";
import { few } from "../../../models/math/lists.js";
import { MAX_VEHICLES } from "../../floor/roster.js";
import { agvName, identityOf, topicLevel, type Identity } from "../identities.js";
import type { BuiltSite, Deployment } from "./deployment.js";
import { Driver, type Channel } from "./driver.js";
import { requireSupported } from "./unsupported-rules.js";
import type { Command } from "./requests.js";
import type { SavedVehicle } from "./saved.js";

const unused = (id: number, agv: Identity, fleet: number): SavedVehicle => ({
  id,
  agv,
  fleet,
  isOff: false,
  hasJoined: false,
  orders: 0,
  taken: 0,
  value: 0,
  paid: 0,
  rebate: 0,
  freeAt: 0,
  jobs: [],
});

/** The index of a vehicle's fleet, which needs no name where the floor has one only. */
export function fleetIndex({ floor: { fleets } }: Pick<BuiltSite, "floor">, name?: string): number {
  const fleet = name === undefined && fleets.length === 1 ? 0 : fleets.indexOf(name as string);
  if (fleet >= 0) return fleet;
  throw new InputError(`fleet: expected one of ${few(fleets)}, got ${JSON.stringify(name ?? "")}`);
}

export class VehicleRegistry {
  readonly drivers: Driver[] = [];
  private readonly byId = new Map<number, Driver>();
  private readonly byTopic = new Map<string, Driver>();

  /** @throws InputError if the files say otherwise of a vehicle than the journal does. */
  constructor(
    private readonly deployment: Deployment,
    private readonly channel: Channel,
    saved: readonly SavedVehicle[] = [],
  ) {
    const listed = new Map(deployment.vehicles.map((vehicle) => [vehicle.id, vehicle]));
    const facts = ({ agv, fleet }: Pick<SavedVehicle, "agv" | "fleet">): string =>
      `${agvName(agv)} of ${agv.owner ?? "no owner"} in fleet ${deployment.site.floor.fleets[fleet]}`;
    for (const vehicle of saved) {
      const now = listed.get(vehicle.id) ?? vehicle;
      if (facts(now) !== facts(vehicle))
        throw new InputError(
          `robot ${vehicle.id} was ${facts(vehicle)}, and is now ${facts(now)}; give it a new id`,
        );
      this.register(new Driver({ ...vehicle, agv: now.agv }, listed.get(vehicle.id), channel));
    }
    for (const vehicle of deployment.vehicles.filter(({ id }) => !this.byId.has(id)))
      this.register(new Driver(unused(vehicle.id, vehicle.agv, vehicle.fleet), vehicle, channel));
  }

  of(id: number): Driver {
    return this.byId.get(id) as Driver;
  }

  on(topic: string): Driver | undefined {
    return this.byTopic.get(topic);
  }

  called(name: number | string, among: readonly Driver[] = this.drivers): Driver | undefined {
    const bySerial = among.filter(({ saved }) => saved.agv.serialNumber === name);
    const isMeant = (it: Driver): boolean => [it.id, it.name, it.listed?.name].includes(name);
    return (
      among.find(isMeant) ?? (bySerial.length === 1 ? bySerial[0] : among.find(({ id }) => `${id}` === name))
    );
  }

  /** The vehicle that the operator adds, which may be known already. @throws InputError if it cannot be. */
  add({ vehicle: id, ...cells }: Command): Driver {
    const known = this.called(id);
    if (known && cells.manufacturer === undefined && cells.serialNumber === undefined) return known;
    if (typeof id !== "number")
      throw new InputError("vehicle: expected a known one, or a whole number as a new id");
    const agv = identityOf(
      "add",
      new Map(Object.entries(cells).map(([key, cell]) => [key.toLowerCase(), cell])),
    );
    if (known?.name === agvName(agv)) return known;
    if (known) throw new InputError(`vehicle: the id ${id} is that of ${known.name}`);
    if (agv.owner !== undefined) topicLevel("owner", agv.owner);
    const fleet = fleetIndex(this.deployment.site, cells.fleet);
    within(agvName(agv), () =>
      requireSupported(this.channel.map, fleet, this.channel.messages.dialectOf(agv)),
    );
    return this.register(new Driver(unused(id, agv, fleet), undefined, this.channel));
  }

  private register(driver: Driver): Driver {
    const topics = this.channel.messages.filters([driver.saved.agv]);
    const twin = this.drivers.find(({ name }) => name === driver.name);
    if (twin) throw new InputError(`${driver.name} cannot be robot ${driver.id}, as it is robot ${twin.id}`);
    if (this.drivers.length === MAX_VEHICLES)
      throw new InputError(`a manager has at most ${MAX_VEHICLES} vehicles`);
    for (const topic of topics) this.byTopic.set(topic, driver);
    this.byId.set(driver.id, driver);
    this.drivers.push(driver);
    return driver;
  }
}
