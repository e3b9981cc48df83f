// Transports that no vehicle has yet, and which vehicle gets which.
import type { Transport, VehicleState } from "./vehicle.js";

/** A transport that waits for a vehicle. */
export interface PooledTransport extends Transport {
  readonly id?: number;
  /** The only vehicles that may do it, if not all of its owner's may. */
  readonly vehicles?: readonly number[];
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly weight: number;
  /** The steps that the drop takes. */
  readonly drop: number;
}

/** Where and when a vehicle will have done all that it has. */
export interface Outlook {
  readonly place: number;
  readonly at: number;
}

/** How a vehicle would do a transport. */
export interface Assignment {
  readonly transport: PooledTransport;
  readonly vehicle: VehicleState;
  readonly via?: number;
  readonly to: number;
  /** The steps at which it would reach the pickup, and end the drop. */
  readonly arrival: number;
  readonly end: number;
}

type Steps = (vehicle: VehicleState, from: number, to: number, loaded: boolean) => number;

/** So many of one owner's oldest transports are looked at, which bounds the work under a long backlog. */
const MOST_IN_SIGHT = 200;

export const mayDo = (
  { id, owner }: VehicleState,
  transport: Pick<PooledTransport, "owner" | "vehicles">,
): boolean =>
  transport.vehicles?.includes(id) ?? (transport.owner === undefined || transport.owner === owner);

/** A vehicle with a load left on it can only take that somewhere. */
const hasRoom = ({ keepsLoad }: VehicleState, { from }: PooledTransport): boolean =>
  !keepsLoad || from.length === 0;

/** The vehicle's earliest way to do the transport after what it has, if there is any. */
export function assignmentOf(
  transport: PooledTransport,
  vehicle: VehicleState,
  { place, at }: Outlook,
  steps: Steps,
): Assignment | undefined {
  let best: Assignment | undefined;
  for (const via of transport.from.length > 0 ? transport.from : [undefined]) {
    const start = via ?? place;
    const arrival = at + steps(vehicle, place, start, false);
    if (arrival >= (best?.arrival ?? Infinity)) continue;
    const to = transport.to.find((it) => steps(vehicle, start, it, true) < Infinity);
    if (to === undefined) continue;
    const end = arrival + transport.pick + steps(vehicle, start, to, true) + transport.drop;
    best = { transport, vehicle, via, to, arrival, end };
  }
  return best;
}

export class Pool {
  /** For each owner, its transports by a number that rises with each request. */
  private readonly byOwner = new Map<string | undefined, Map<number, PooledTransport>>();
  private serial = 0;
  size = 0;

  add(transport: PooledTransport, serial = this.serial): void {
    const own = this.byOwner.get(transport.owner) ?? new Map<number, PooledTransport>();
    this.byOwner.set(transport.owner, own.set(serial, transport));
    this.serial = Math.max(this.serial, serial + 1);
    this.size++;
  }

  sizeOf(owner: string | undefined): number {
    return this.byOwner.get(owner)?.size ?? 0;
  }

  /** The oldest first. */
  get entries(): [serial: number, transport: PooledTransport][] {
    return [...this.byOwner.values()].flatMap((own) => [...own]).sort(([a], [b]) => a - b);
  }

  delete(serial: number, { owner }: PooledTransport): void {
    if (this.byOwner.get(owner)?.delete(serial)) this.size--;
  }

  /**
   * Takes out the transports that idle vehicles are to do. The oldest goes to the vehicle that can reach its pickup
   * first. If that one is busy, the transport stays here until it is not, and the next is matched with that in mind.
   * It also takes out those to which none of their vehicles has a way any more.
   */
  match(
    fleet: readonly VehicleState[],
    outlookOf: (vehicle: VehicleState) => Outlook,
    steps: Steps,
  ): { matched: Assignment[]; unreachable: PooledTransport[] } {
    const vehicles = fleet.filter(({ place, isHeld }) => place !== undefined && !isHeld);
    const unreachable: PooledTransport[] = [];
    const idle = new Set(vehicles.filter(({ open }) => open.length === 0));
    const outlooks = new Map<VehicleState, Outlook>();
    const matched: Assignment[] = [];
    for (const [serial, transport] of this.inSightOf([...idle])) {
      if (idle.size === 0) break;
      let best: Assignment | undefined;
      for (const vehicle of vehicles.filter((it) => mayDo(it, transport) && hasRoom(it, transport))) {
        const outlook = outlooks.get(vehicle) ?? outlookOf(vehicle);
        outlooks.set(vehicle, outlook);
        const it = assignmentOf(transport, vehicle, outlook, steps);
        const winsTie =
          it?.arrival === best?.arrival && idle.has(vehicle) && !idle.has(best?.vehicle ?? vehicle);
        if (it && (it.arrival < (best?.arrival ?? Infinity) || winsTie)) best = it;
      }
      const isRuledOut = (it: VehicleState): boolean =>
        (idle.has(it) && hasRoom(it, transport)) || it.isRemoved || !mayDo(it, transport);
      if (!best && fleet.every(isRuledOut)) {
        this.delete(serial, transport);
        unreachable.push(transport);
      }
      if (!best) continue;
      outlooks.set(best.vehicle, { place: best.to, at: best.end });
      if (!idle.delete(best.vehicle)) continue;
      this.delete(serial, transport);
      matched.push(best);
    }
    return { matched, unreachable };
  }

  private inSightOf(idle: readonly VehicleState[]): [serial: number, transport: PooledTransport][] {
    const found: [number, PooledTransport][] = [];
    for (const [owner, own] of this.byOwner) {
      if (!idle.some((vehicle) => mayDo(vehicle, { owner }))) continue;
      const end = found.length + MOST_IN_SIGHT;
      for (const entry of own) if (found.push(entry) === end) break;
    }
    return found.sort(([a], [b]) => a - b);
  }
}
