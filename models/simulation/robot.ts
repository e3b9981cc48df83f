import { MAX_BID, type Bidder, type Move } from "../../kernel/index.js";
import type { Job } from "../network/job.js";
import { CLASS_WEIGHTS } from "./jobs.js";
import { NONE } from "../network/roads.js";
import type { Route } from "../network/router.js";

/** A robot on one trip. While it takes part in an auction, it is that auction's bidder. */
export class Robot implements Bidder {
  readonly id: number;
  readonly owner: string | undefined;
  readonly start: number;
  readonly weight: number;
  private readonly goal: number;

  /** Where it is, or `NONE` off the road. */
  cell = NONE;
  /** Where it is going at this step, or `NONE` if it stands. */
  target = NONE;
  /** The lane that it is on or, inside a ring, will leave by; and the one after that, or `NONE`. Set by `leg`. */
  lane = NONE;
  nextLane = NONE;
  private legs = 0;
  /** The steps at which it took the road and reached its goal, or 0. */
  departedAt = 0;
  arrivedAt = 0;
  broken = false;
  lifted = false;
  /** Steps that it has stood on the road during this trip. */
  waited = 0;
  /** Steps since it last moved, or since it came to the front of its dock. */
  stood = 0;
  longestStand = 0;

  move: Move = "enter";
  slot = 0;
  bid = 0;
  barred = false;
  exit: number | undefined = undefined;

  /** The sum of its values over its moves onto ring slots. */
  value = 0;
  paid = 0;
  rebate = 0;

  constructor(
    readonly job: Job,
    readonly route: Route,
    /** The trip's key in a trace: the robot's id for its first trip, and a new number for each later one. */
    readonly trip = job.id,
  ) {
    this.id = job.id;
    this.owner = job.owner;
    this.start = job.start ?? 0;
    this.weight = job.weight ?? CLASS_WEIGHTS.regular;
    this.goal = job.to;
    this.leg = 0;
  }

  /** The index of `lane` in the route. */
  get leg(): number {
    return this.legs;
  }

  set leg(leg: number) {
    const { lanes } = this.route;
    this.legs = leg;
    this.lane = lanes[leg];
    this.nextLane = leg + 1 < lanes.length ? lanes[leg + 1] : NONE;
  }

  /** Readies it for an auction. It bids what the move is worth to it, as in the paper's experiments. */
  prepare(move: Move, slot: number, barred: boolean, exit?: number): void {
    this.move = move;
    this.slot = slot;
    this.barred = barred || this.broken;
    this.exit = exit;
    this.bid = this.broken ? 0 : Math.min(MAX_BID, Math.round((this.waited + 1) * this.weight));
  }

  /** Its auction lets it move. */
  win(): void {
    if (this.move !== "leave") this.value += this.bid;
  }

  /** Puts it on the cell that it drove to at this step. */
  reach(cell: number, step: number): void {
    if (this.cell === NONE) this.departedAt = step;
    this.cell = cell;
    this.stood = 0;
    if (cell === this.goal && this.nextLane === NONE) this.arrivedAt = step;
  }

  stand(): void {
    this.waited++;
    this.longestStand = Math.max(this.longestStand, ++this.stood);
  }
}
