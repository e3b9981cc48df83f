// Where robots stand in each other's way, a bounded search through their joint positions, one robot's move at a time.
import { NumberQueue } from "../../math/number-queue.js";
import { keptFrom, type BuiltFloor } from "../floor/floor.js";
import type { EdgeTable } from "./edge-table.js";
import type { Mobility } from "./plan.js";

/** A robot at rest. */
export interface Piece extends Mobility {
  readonly place: number;
  /** If given, it may stop only where this is finite. */
  readonly onwards?: Float32Array;
  /** If given, it may stop only there, or on its goal. */
  mayRest?(place: number): boolean;
}

/** To get the first piece to a goal. The others may end anywhere. */
export interface Puzzle {
  readonly floor: BuiltFloor;
  readonly edges: EdgeTable;
  readonly pieces: readonly Piece[];
  readonly goal: number;
  /** The edges of the first piece's shortest way from a place. */
  wayFrom(place: number): readonly number[];
  /** By resource: above 0 if no piece may use it. */
  readonly barred?: Uint32Array;
}

/** One piece drives along these edges while the others stand. */
export interface Drive {
  readonly piece: number;
  readonly edges: readonly number[];
}

interface Position {
  readonly places: readonly number[];
  readonly drives: number;
  readonly parent?: Position;
  /** The piece that drove last. */
  readonly piece: number;
}

/** `impossible` is sure: every position that can be reached was seen. */
export type Solution = Drive[] | "impossible" | "gave up";

/** The search gives up after this much work, about a second. It is a count, so the answer is the same anywhere. */
const MOST_WORK = 12_000_000;
/** The work of making and comparing one position, in edges. */
const POSITION = 12;
const UNREACHED = -2;
const START = -1;

class JointSearch {
  /** By resource: how many pieces and bars keep a moving piece off it. */
  private readonly blocked: Uint32Array;
  /** By place: the edge by which the last flood got there. */
  private readonly cameBy: Int32Array;
  private reached: number[] = [];
  private readonly blocksJunction = new Map<number, boolean>();
  /** By the first piece's place: where another would stand in its shortest way. */
  private readonly inTheWay = new Map<number, Set<number>>();
  /** By piece: the first resource of its layer. */
  private readonly offsets: readonly number[];
  /** By piece: which edges it may use. */
  private readonly accesses: readonly number[];
  private work = 0;

  constructor(private readonly puzzle: Puzzle) {
    this.blocked = puzzle.barred?.slice() ?? new Uint32Array(puzzle.floor.conflicts.length);
    this.offsets = puzzle.pieces.map(({ fleet }) => puzzle.edges.offsets[fleet]);
    this.accesses = puzzle.pieces.map((piece) => puzzle.edges.accessOf(piece));
    this.cameBy = new Int32Array(puzzle.floor.places.length).fill(UNREACHED);
  }

  /** With `everyStop` it misses no position. Without, it skips those that differ only by a shift along a corridor. */
  run(everyStop: boolean, mostWork: number): Solution {
    const { pieces, goal } = this.puzzle;
    const positions: Position[] = [{ places: pieces.map(({ place }) => place), drives: 0, piece: -1 }];
    const seen = new Set([this.keyOf(positions[0].places)]);
    const queue = new NumberQueue();
    for (let next: number | undefined = 0; next !== undefined; next = queue.pop()) {
      const parent = positions[next];
      if (parent.places[0] === goal) return this.drivesTo(parent);
      if (this.work > mostWork) return "gave up";
      this.eachPiece(parent.places, (piece) => {
        if (piece === parent.piece && !everyStop) return;
        for (const stop of this.flood(piece, parent.places[piece], everyStop).slice(1)) {
          if (!this.mayStop(piece, stop)) continue;
          if (!everyStop && !this.isWorthStopping(piece, stop)) continue;
          const places = parent.places.with(piece, stop);
          if (seen.size === seen.add(this.keyOf(places)).size) continue;
          const drives = parent.drives + 1;
          positions.push({ places, drives, parent, piece });
          queue.push(positions.length - 1, drives + (everyStop ? 30 : 3) * this.obstacles(places));
        }
      });
    }
    return everyStop ? "impossible" : "gave up";
  }

  /** The pieces of one access stand for each other, as only the first has a goal. */
  private keyOf(places: readonly number[]): string {
    const { floor } = this.puzzle;
    const codes = [places[0]];
    for (let piece = 1; piece < places.length; piece++) {
      const code = this.accesses[piece] * floor.places.length + places[piece];
      let i = piece;
      for (; i > 1 && codes[i - 1] > code; i--) codes[i] = codes[i - 1];
      codes[i] = code;
    }
    this.work += POSITION + 2 * places.length;
    return codes.join();
  }

  private block(piece: number, place: number, change: number): void {
    const held = this.offsets[piece] + place;
    const others = this.puzzle.floor.conflicts[held];
    this.blocked[held] += change;
    for (const other of others) this.blocked[other] += change;
    this.work += 1 + (others.length >> 2);
  }

  /** Visits each piece while all the others block the floor. */
  private eachPiece(places: readonly number[], visit: (piece: number) => void): void {
    places.forEach((place, piece) => this.block(piece, place, 1));
    places.forEach((place, piece) => {
      this.block(piece, place, -1);
      visit(piece);
      this.block(piece, place, 1);
    });
    places.forEach((place, piece) => this.block(piece, place, -1));
  }

  private mayStop(piece: number, place: number): boolean {
    const { floor, pieces, goal } = this.puzzle;
    if (piece === 0 && place === goal) return true;
    return pieces[piece].mayRest?.(place) ?? !floor.places[place].noWaiting;
  }

  private isOpen(piece: number, edge: number): boolean {
    const { floor, edges, pieces } = this.puzzle;
    const to = edges.to[edge];
    const offset = this.offsets[piece];
    const isFree = this.blocked[offset + to] + this.blocked[offset + floor.places.length + edge] === 0;
    return isFree && pieces[piece].onwards?.[to] !== Infinity;
  }

  /** The places that a piece can reach, its own first. */
  private flood(piece: number, from: number, oneMove = false): readonly number[] {
    const { cameBy } = this;
    const { to, leaving } = this.puzzle.edges;
    const { first, edge: edges } = leaving[this.accesses[piece]];
    for (const place of this.reached) cameBy[place] = UNREACHED;
    const reached = (this.reached = [from]);
    cameBy[from] = START;
    for (let i = 0; i < reached.length; i++) {
      if (oneMove && i > 0 && this.mayStop(piece, reached[i])) continue;
      for (let k = first[reached[i]]; k < first[reached[i] + 1]; k++) {
        this.work++;
        if (cameBy[to[edges[k]]] === UNREACHED && this.isOpen(piece, edges[k])) {
          cameBy[to[edges[k]]] = edges[k];
          reached.push(to[edges[k]]);
        }
      }
    }
    return reached;
  }

  /** At the goal, as far as the piece can go, or at the first place that leaves a junction clear. */
  private isWorthStopping(piece: number, place: number): boolean {
    const { edges: table, goal } = this.puzzle;
    const cameFrom = table.from[this.cameBy[place]];
    if (
      (piece === 0 && place === goal) ||
      (this.isAtJunction(piece, cameFrom) && !this.isAtJunction(piece, place))
    )
      return true;
    const { first, edge: edges } = table.leaving[this.accesses[piece]];
    for (let k = first[place]; k < first[place + 1]; k++)
      if (table.to[edges[k]] !== cameFrom && this.isOpen(piece, edges[k])) return false;
    return true;
  }

  /** Whether the piece would keep the first one from a junction. */
  private isAtJunction(piece: number, place: number): boolean {
    const { floor, pieces } = this.puzzle;
    const held = this.offsets[piece] + place;
    const isJunction = (it: number): boolean =>
      it < floor.places.length && neighboursOf(floor, it).length > 2;
    const isAt =
      this.blocksJunction.get(held) ??
      keptFrom(floor, pieces[piece].fleet, place, pieces[0].fleet).some(isJunction);
    this.blocksJunction.set(held, isAt);
    return isAt;
  }

  /** How many pieces stand on the first one's shortest way, and 1 more unless it is at its goal. */
  private obstacles(places: readonly number[]): number {
    const { floor, edges, goal } = this.puzzle;
    let zone = this.inTheWay.get(places[0]);
    if (!zone) {
      const used = this.puzzle
        .wayFrom(places[0])
        .flatMap((it) => [edges.to[it], floor.places.length + it])
        .map((it) => this.offsets[0] + it);
      this.inTheWay.set(places[0], (zone = new Set(used.flatMap((it) => [it, ...floor.conflicts[it]]))));
      this.work += POSITION * zone.size;
    }
    let count = places[0] === goal ? 0 : 1;
    for (let piece = 1; piece < places.length; piece++)
      if (zone.has(this.offsets[piece] + places[piece])) count++;
    return count;
  }

  private drivesTo(last: Position): Drive[] {
    const drives: Drive[] = [];
    for (let position = last; position.parent; position = position.parent) {
      const { parent, piece, places } = position;
      this.eachPiece(parent.places, (each) => {
        if (each !== piece) return;
        this.flood(piece, parent.places[piece]);
        const edges: number[] = [];
        for (
          let edge = this.cameBy[places[piece]];
          edge >= 0;
          edge = this.cameBy[this.puzzle.edges.from[edge]]
        )
          edges.push(edge);
        drives.push({ piece, edges: edges.reverse() });
      });
    }
    return drives.reverse();
  }
}

/** The places that an edge joins to this one, in either direction. */
export const neighboursOf = ({ edges, leaving, reaching }: BuiltFloor, place: number): number[] => [
  ...new Set([...leaving[place].map((it) => edges[it].to), ...reaching[place].map((it) => edges[it].from)]),
];

/** Drives that get the first piece to its goal. A search that is not `thorough` gives up much sooner. */
export function solve(puzzle: Puzzle, thorough: boolean): Solution {
  const drives = new JointSearch(puzzle).run(false, thorough ? MOST_WORK : MOST_WORK / 20);
  return drives === "gave up" && thorough ? new JointSearch(puzzle).run(true, MOST_WORK) : drives;
}
