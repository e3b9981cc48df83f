import { MAX_SLOTS } from "../../kernel/index.js";
import { collision } from "../../models/simulation/driving.js";
import { NONE } from "../../models/network/roads.js";
import type { TraceStep } from "../../models/results/trace.js";
import type { Roster, Vehicle } from "../floor/roster.js";
import { agvName } from "./identities.js";
import type { Order } from "./order.js";
import { orderFor } from "./orders.js";
import { doubt, showsOn } from "./reports.js";
import { complaint, hindrance, type State } from "./state.js";

export interface ToVehicles {
  /** Tells whether the order was sent. The vehicle's factsheet may forbid that, for now or for good. */
  order(vehicle: Vehicle, order: Order, state: State): boolean;
  /** The longest id that it takes, and the limit for which it gets no order, if there are any. */
  limitsOf(vehicle: Vehicle): { readonly idLength?: number; readonly refusal?: string };
  /** Asks for its state, if it has been silent for long enough. */
  askState(vehicle: Vehicle): void;
  /** Why there is no state of it. */
  absence(vehicle: Vehicle): string;
}

/** A vehicle keeps an error for each order that it rejects, so after a few it is asked less often. */
const TOLERATED_ERRORS = 8;

/** One vehicle in the current step. */
interface VehicleMove {
  readonly vehicle: Vehicle;
  /** Indices in its path: where it is known to have been, and where the step puts it. */
  reached: number;
  due: number;
  /** The vehicle that is leaving the cell which this one takes. */
  leader?: VehicleMove;
  /** The report that came last, which need not be the newest. */
  state?: State;
  doubt?: string;
  /** The last order sent, so that only the timer repeats it. */
  sent?: string;
  /** The report that was last answered in this step. */
  answered?: State;
}

/** Has the vehicles make one step's moves, for one manager's rings. It has no clock and does no I/O. */
export class Dispatcher {
  /** How many of its moves have been reported. */
  arrivals = 0;
  private readonly moves: Map<Vehicle, VehicleMove>;
  /** Those that this manager moves in this step, and has not heard arrive. */
  private readonly moving = new Set<VehicleMove>();
  /** Those in its charge that may not be where they should. While there is one, nothing is released. */
  private readonly doubted = new Set<VehicleMove>();
  private retries = 0;

  constructor(
    private readonly roster: Roster,
    private readonly rings: ReadonlySet<number>,
    private readonly out: ToVehicles,
  ) {
    this.moves = new Map(roster.vehicles.map((vehicle) => [vehicle, { vehicle, reached: 0, due: 0 }]));
    for (const move of this.moves.values()) this.review(move);
  }

  /** Whether every vehicle in this manager's charge has reported from where the step puts it. */
  get isSettled(): boolean {
    return this.moving.size === 0 && this.doubted.size === 0;
  }

  /** How many vehicles of the whole site are known to be on their goal's dock. */
  get home(): number {
    return [...this.moves.values()].filter(({ reached, vehicle }) => reached === vehicle.path.length - 1)
      .length;
  }

  /** Those in this manager's charge that stand beside their goal, and so dock at the next step. */
  docking(): Vehicle[] {
    return [...this.moves.values()]
      .filter(({ due, vehicle }) => due === vehicle.path.length - 2 && this.rings.has(vehicle.rings[due]))
      .map(({ vehicle }) => vehicle);
  }

  /** Starts a step's moves. Every manager must have finished the step before. */
  begin({ t, at }: TraceStep): void {
    const leaving = new Map<number, VehicleMove>();
    for (const move of this.moves.values()) {
      const { cells, rings, job } = move.vehicle;
      const from = (move.reached = move.due);
      const cell = at[job.id] ?? NONE;
      move.answered = move.leader = undefined;
      if (cell === cells[from]) continue;
      if (cell !== cells[++move.due]) throw new Error(`robot ${job.id} has left its route`);
      if (cells[from] !== NONE) leaving.set(cells[from], move);
      if (this.rings.has(rings[from])) this.moving.add(move);
    }
    for (const move of this.moving) move.leader = leaving.get(move.vehicle.cells[move.due]);
    for (const move of this.moving) {
      let ahead = move.leader;
      for (let hops = 0; ahead && hops < MAX_SLOTS; hops++) {
        if (ahead === move) throw collision(t, "turned a full ring, in which no vehicle can go first");
        ahead = ahead.leader;
      }
    }
    for (const move of this.moves.values()) this.review(move);
  }

  /** Where the vehicles are once those beside their goal have docked. Only a gridlock leaves any on the road. */
  parked(): TraceStep["at"] {
    const onRoad = [...this.moves.values()].filter(({ due, vehicle }) => due < vehicle.cells.length - 2);
    return Object.fromEntries(onRoad.map(({ vehicle, due }) => [vehicle.job.id, vehicle.cells[due]]));
  }

  /** Takes the moves as made, since the journal says that they were. */
  recall(): void {
    for (const move of this.moving) this.arrive(move);
    for (const move of this.moves.values()) this.review(move);
  }

  hear(vehicle: Vehicle, state: State | undefined): void {
    const move = this.moves.get(vehicle) as VehicleMove;
    move.state = state;
    this.review(move);
  }

  /** Sends the orders that have become safe. */
  release(again = false): void {
    if (this.doubted.size > 0) return;
    for (const move of this.moving) {
      const { vehicle, due, state } = move;
      if (!state || (state === move.answered && !again) || this.follows(move) || hindrance(state)) continue;
      move.answered = state;
      const order = orderFor(this.roster, vehicle, due, state, this.out.limitsOf(vehicle).idLength);
      const name = order && `${order.orderId} ${order.orderUpdateId}`;
      const repeats = again && (state.errors.length < TOLERATED_ERRORS || this.retries % 16 === 0);
      if (!order || (name === move.sent && !repeats)) continue;
      if (this.out.order(vehicle, order, state)) move.sent = name;
      else move.answered = undefined;
    }
  }

  /** Repeats whatever may have been lost. */
  retry(): void {
    this.retries++;
    this.release(true);
    for (const move of this.awaited()) this.out.askState(move.vehicle);
  }

  waitsFor(): string[] {
    return this.awaited().map(({ vehicle, due, state, doubt }) => {
      const { refusal } = this.out.limitsOf(vehicle);
      const late = refusal
        ? `gets no order, as ${refusal}`
        : `has not reached ${JSON.stringify(vehicle.path[due].nodeId)}`;
      const why = state ? (doubt ?? hindrance(state) ?? late + complaint(state)) : this.out.absence(vehicle);
      return `robot ${vehicle.job.id} (${agvName(vehicle.agv)}) ${why}`;
    });
  }

  private awaited(): VehicleMove[] {
    return [...new Set([...this.doubted, ...[...this.moving].filter((move) => !this.follows(move))])];
  }

  private follows({ leader }: VehicleMove): boolean {
    return leader !== undefined && leader.reached < leader.due;
  }

  private arrive(move: VehicleMove): void {
    move.reached = move.due;
    if (this.moving.delete(move)) this.arrivals++;
  }

  private review(move: VehicleMove): void {
    const { vehicle, due, state } = move;
    if (state && showsOn(this.roster, state, vehicle.path[due])) this.arrive(move);
    // Once it is home, it may be switched off or given other work.
    const isOurs =
      this.moving.has(move) || (this.rings.has(vehicle.rings[due]) && due < vehicle.path.length - 1);
    move.doubt = isOurs && state ? doubt(this.roster, vehicle, move.reached, due, state) : undefined;
    if (move.doubt || (isOurs && !state)) this.doubted.add(move);
    else this.doubted.delete(move);
  }
}
