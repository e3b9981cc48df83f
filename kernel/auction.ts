/** The fewest slots that a ring may have. */
export const MIN_SLOTS = 3;
/** The most slots that a ring may have. The number of feasible sets grows threefold with each. */
export const MAX_SLOTS = 12;
/** The highest bid, in whole units. */
export const MAX_BID = 1_000_000_000_000;

/** `enter` a slot; or, standing on it, `circle` to the next or `leave` the ring. */
export type Move = "enter" | "circle" | "leave";

/** The values of some of a mechanism's inputs, by name. */
export type InputValues<N = number> = Readonly<Record<string, N>>;

/** A robot inside a ring or about to enter it. */
export interface Bidder<N = number> {
  /** Unique in the auction. The higher id wins a tie. */
  readonly id: N;
  readonly move: Move;
  readonly slot: number;
  /** What the move is worth to the robot, over standing still. */
  readonly bid: N;
  /** The robot may not move at this step. */
  readonly barred?: boolean;
  /** The slot by which an entering robot will leave. */
  readonly exit?: number;
  /** Bidders with one owner are one agent. Its payment is listed on its lowest id. */
  readonly owner?: string;
  /** Its values of the mechanism's inputs of the bidders. */
  readonly inputs?: InputValues<N>;
}

/** One ring at one step. Slot `s` leads to slot `(s + 1) % slots`. */
export interface Auction<N = number> {
  readonly slots: number;
  readonly bidders: readonly Bidder<N>[];
  /** How many robots may enter for each exit slot. */
  readonly room?: readonly number[];
  /** The values of the mechanism's inputs of the auction. */
  readonly inputs?: InputValues<N>;
}

/** Who moves and who pays what, in the order of the bidders. */
export interface Outcome<N = number, B = boolean> {
  readonly go: readonly B[];
  readonly pay: readonly N[];
  /** If the mechanism has `next`, each bidder's inputs for its next auction. */
  readonly next?: readonly InputValues<N>[];
}

/** Throws a `RangeError` unless `value` is a whole number in the range. */
export function checkWhole(name: string, value: number, min = 0, max = Number.MAX_SAFE_INTEGER): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  const came = typeof value === "number" ? value : JSON.stringify(value);
  throw new RangeError(`${name}: expected a whole number from ${min} to ${max}, got ${came}`);
}

/** Its messages follow the bidder's name, which is costly to make for each valid bidder. */
function checkBidder(bidders: readonly Bidder[], index: number, slots: number): void {
  const { id, move, slot, bid, exit } = bidders[index];
  checkWhole(".id", id);
  checkWhole(".slot", slot, 0, slots - 1);
  checkWhole(".bid", bid, 0, MAX_BID);
  if (exit !== undefined) checkWhole(".exit", exit, 0, slots - 1);
  if (move !== "enter" && move !== "circle" && move !== "leave")
    throw new RangeError(`.move: expected enter, circle or leave, got ${JSON.stringify(move)}`);
  const twin = bidders.findIndex((other) => other.id === id);
  if (twin < index) throw new RangeError(`: has id ${id}, and so does bidders[${twin}]`);
  const enters = move === "enter";
  const rival = bidders.findIndex((other) => other.slot === slot && (other.move === "enter") === enters);
  if (rival < index)
    throw new RangeError(`: ${enters ? "enters" : "stands on"} slot ${slot}, and so does bidders[${rival}]`);
}

/** As `checkAuction`, but it allows a full ring, which `naive` and `second-price` can bring about. */
export function checkBids({ slots, bidders, room }: Auction): void {
  checkWhole("slots", slots, MIN_SLOTS, MAX_SLOTS);
  if (room && room.length !== slots)
    throw new RangeError(`room: expected ${slots} numbers, one for each slot, got ${room.length}`);
  room?.forEach((places, exit) => checkWhole(`room[${exit}]`, places));
  bidders.forEach((_, i) => {
    try {
      checkBidder(bidders, i, slots);
    } catch (error) {
      throw error instanceof RangeError ? new RangeError(`bidders[${i}]${error.message}`) : error;
    }
  });
}

/** Throws a `RangeError` that names the first thing wrong with an auction. */
export function checkAuction(auction: Auction): void {
  checkBids(auction);
  const { slots, bidders } = auction;
  if (bidders.filter(({ move }) => move !== "enter").length === slots)
    throw new RangeError(`bidders: the ring is full; at most ${slots - 1} may stand on its ${slots} slots`);
}
