// Takes requests for transports, and gives them to vehicles as those come free.
import { InputError, requireWhole } from "../../io/input-error.js";
import { CLASS_WEIGHTS, MAX_STEPS } from "../../simulation/jobs.js";
import type { ControllerEvent } from "./events.js";
import type { Jobs } from "./jobs.js";
import { assignmentOf, mayDo, Pool, type PooledTransport } from "./pool.js";
import type { TransportTotals } from "./transport-summary.js";
import type { VehicleState } from "./vehicle.js";

/** A pickup and a drop that an owner asks for. The vehicle is loaded between the two. */
export interface TransportRequest {
  /** The owner's number for it, which comes back in its events. */
  readonly id?: number;
  /** Whose vehicles may do it. Without one, any may. */
  readonly owner?: string;
  /** Narrows those to some. */
  readonly vehicles?: readonly number[];
  /** The places that would do for the pickup and for the drop, the best first. With no pickup, the load is on board. */
  readonly from?: readonly number[];
  readonly to: readonly number[];
  /** What one step of delay costs. Default: the regular class. */
  readonly weight?: number;
  /** The steps spent at each. Default 0. */
  readonly pick?: number;
  readonly drop?: number;
  /** What the driver is to have the vehicle do there. The controller only keeps them, so they must be plain JSON. */
  readonly fromActions?: readonly unknown[];
  readonly toActions?: readonly unknown[];
}

/** Waiting transports are stored, so by default each owner's pool is bounded. */
export const MOST_POOLED = 1000;

export class Transports {
  readonly pool = new Pool();

  constructor(
    private readonly jobs: Jobs,
    private readonly totals: TransportTotals,
    private readonly emit: (event: ControllerEvent) => void,
    private readonly mostPooled = MOST_POOLED,
  ) {}

  /** @throws InputError if no vehicle could do it, or its owner's pool is full. */
  request(request: TransportRequest, vehicles: readonly VehicleState[], now: number): void {
    const { id, owner, weight = CLASS_WEIGHTS.regular, pick = 0, drop = 0, fromActions, toActions } = request;
    requireWhole("pick", pick, 0, MAX_STEPS);
    const { from = [], to } = this.jobs.checked({ ...request, weight, dwell: drop });
    const stored = {
      id,
      owner,
      vehicles: request.vehicles,
      from,
      to,
      weight,
      pick,
      drop,
      fromActions,
      toActions,
    };
    const transport: PooledTransport = { ...stored, requestedAt: now };
    const able = vehicles.filter((it) => !it.isRemoved && mayDo(it, transport) && mayDo(it, { owner }));
    if (able.length === 0)
      throw new InputError(`there is no vehicle${owner === undefined ? "" : ` of ${owner}`} that may do it`);
    const hasWay = (vehicle: VehicleState): boolean =>
      (vehicle.place === undefined
        ? [...from, ...(request.from ? [] : to)]
        : [vehicle.open.at(-1)?.to ?? vehicle.place]
      ).some((place) => assignmentOf(transport, vehicle, { place, at: now }, this.jobs.steps));
    if (!able.some(hasWay))
      throw new InputError(
        "no edges that the vehicles may use lead to the pickup, and from there to the drop with a load",
      );
    if (this.pool.sizeOf(owner) >= this.mostPooled)
      throw new InputError(
        `at most ${this.mostPooled} transports of one owner can wait; send it again later`,
      );
    this.pool.add({ ...transport, vehicles: request.vehicles && able.map((it) => it.id) });
    this.totals.request(owner, now);
  }

  /** Gives transports to the vehicles that are free. Returns how many it has given up for want of a way. */
  assign(vehicles: readonly VehicleState[], now: number): number {
    const { jobs } = this;
    if (jobs.isPaused) return 0;
    const { matched, unreachable } = this.pool.match(vehicles, (it) => jobs.outlookOf(it, now), jobs.steps);
    const reason = "no edges that its vehicles may use lead there from where they are";
    for (const transport of unreachable) this.emit({ kind: "abandoned", transport, reason });
    for (const { transport, vehicle, via, to } of matched) {
      const { id, owner, weight, pick, drop: dwell, requestedAt, fromActions, toActions } = transport;
      const kept = { owner, requestedAt, pick, fromActions, toActions };
      const job = { id, via, to, weight, dwell, loaded: true, transport: kept, paid: 0, got: 0 };
      jobs.queue(vehicle, job);
      this.emit({ kind: "assigned", robot: vehicle.id, job });
    }
    return unreachable.length;
  }

  /** Takes a transport out of the pool, and tells whether it was there. */
  withdraw(owner: string | undefined, id: number, reason?: string): boolean {
    const entry = this.pool.entries.find(([, it]) => it.owner === owner && it.id === id);
    if (!entry) return false;
    this.pool.delete(...entry);
    this.emit({ kind: "withdrawn", transport: entry[1], reason });
    return true;
  }

  /** Gives up the transports that no vehicle is left for, and returns how many they are. */
  abandon(vehicles: readonly VehicleState[], reason: string): number {
    const left = vehicles.filter(({ isRemoved }) => !isRemoved);
    const lost = this.pool.entries.filter(([, transport]) => !left.some((it) => mayDo(it, transport)));
    for (const [serial, transport] of lost) {
      this.pool.delete(serial, transport);
      this.emit({ kind: "abandoned", transport, reason });
    }
    return lost.length;
  }
}
