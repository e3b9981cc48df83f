// The vehicles that a manager knows: those that it was started with, and those that the operator has added.
import { fileFleetOf } from "../../../models/as-built/floor/floor.js";
import { InputError, within } from "../../../models/io/input-error.js";
import { few } from "../../../models/math/lists.js";
import { MAX_VEHICLES } from "../../floor/roster.js";
import { agvName, identityOf, topicLevel, type Identity } from "../identities.js";
import type { BuiltSite, Deployment } from "./deployment.js";
import { ManagedVehicle, type Channel } from "./vehicle.js";
import { requireSupported } from "./unsupported-rules.js";
import type { Command } from "./requests.js";
import type { SavedVehicle } from "./saved.js";

const unused = (id: number, agv: Identity, fleet: number): SavedVehicle => ({
  id,
  agv,
  fleet,
  isOff: false,
  orders: 0,
});

/** The index of a vehicle's fleet, which needs no name where the floor has one only. */
export function fleetIndex({ floor: { fleets } }: Pick<BuiltSite, "floor">, name?: string): number {
  const names = [...new Set(fleets)];
  const fleet = name === undefined && names.length === 1 ? 0 : fleets.indexOf(name as string);
  if (fleet >= 0) return fleet;
  throw new InputError(`fleet: expected one of ${few(names)}, got ${JSON.stringify(name ?? "")}`);
}

export class VehicleRegistry {
  readonly vehicles: ManagedVehicle[] = [];
  private readonly byId = new Map<number, ManagedVehicle>();
  private readonly byTopic = new Map<string, ManagedVehicle>();

  /** @throws InputError if the files say otherwise of a vehicle than the journal does. */
  constructor(
    private readonly deployment: Deployment,
    private readonly channel: Channel,
    saved: readonly SavedVehicle[] = [],
  ) {
    const { fleets } = deployment.site.floor;
    const listed = new Map(deployment.vehicles.map((vehicle) => [vehicle.id, vehicle]));
    const facts = ({ agv, fleet }: Pick<SavedVehicle, "agv" | "fleet">): string =>
      `${agvName(agv)} of ${agv.owner ?? "no owner"} in fleet ${fleets[fleet]}`;
    for (const vehicle of saved) {
      const now = listed.get(vehicle.id) ?? vehicle;
      if (facts(now) !== facts(vehicle))
        throw new InputError(
          `robot ${vehicle.id} was ${facts(vehicle)}, and is now ${facts(now)}; give it a new id`,
        );
      this.register(new ManagedVehicle({ ...vehicle, agv: now.agv }, listed.get(vehicle.id), channel));
    }
    for (const vehicle of deployment.vehicles.filter(({ id }) => !this.byId.has(id)))
      this.register(
        new ManagedVehicle(
          unused(vehicle.id, vehicle.agv, fileFleetOf(deployment.site.floor, vehicle.fleet)),
          vehicle,
          channel,
        ),
      );
  }

  of(id: number): ManagedVehicle {
    return this.byId.get(id) as ManagedVehicle;
  }

  on(topic: string): ManagedVehicle | undefined {
    return this.byTopic.get(topic);
  }

  called(
    name: number | string,
    among: readonly ManagedVehicle[] = this.vehicles,
  ): ManagedVehicle | undefined {
    const bySerial = among.filter(({ saved }) => saved.agv.serialNumber === name);
    const isMeant = (it: ManagedVehicle): boolean => [it.id, it.name, it.listed?.name].includes(name);
    return (
      among.find(isMeant) ?? (bySerial.length === 1 ? bySerial[0] : among.find(({ id }) => `${id}` === name))
    );
  }

  /** The vehicle that the operator adds, which may be known already. @throws InputError if it cannot be. */
  add({ vehicle: id = "", ...cells }: Omit<Command, "done" | "id" | "jobNumber">): ManagedVehicle {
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
    return this.register(new ManagedVehicle(unused(id, agv, fleet), undefined, this.channel));
  }

  private register(vehicle: ManagedVehicle): ManagedVehicle {
    const topics = this.channel.messages.topicsFrom(vehicle.saved.agv);
    const twin = this.vehicles.find(({ name }) => name === vehicle.name);
    if (twin)
      throw new InputError(`${vehicle.name} cannot be robot ${vehicle.id}, as it is robot ${twin.id}`);
    if (this.vehicles.length === MAX_VEHICLES)
      throw new InputError(`a manager has at most ${MAX_VEHICLES} vehicles`);
    for (const topic of topics) this.byTopic.set(topic, vehicle);
    this.byId.set(vehicle.id, vehicle);
    this.vehicles.push(vehicle);
    return vehicle;
  }
}
