import { distance, type Point } from "../../models/math/geometry.js";
import { InputError } from "../../models/io/input-error.js";
import { addTo } from "../../models/math/lists.js";
import { placeName } from "../../models/network/network.js";
import { NONE, type Roads } from "../../models/network/roads.js";

/** A cell or a dock as the vehicles know it: a node of VDA 5050, with its position in metres. */
export interface Spot extends Point {
  readonly nodeId: string;
}

/** What a nodes file changes, for cells and for the docks beside them. */
export interface Survey {
  readonly cells: ReadonlyMap<number, Partial<Spot>>;
  readonly docks: ReadonlyMap<number, Partial<Spot>>;
}

export interface FloorOptions {
  /** Metres in one unit of the network's coordinates. Default 1. */
  readonly scale?: number;
  /** By default the layout's, or else `local`. */
  readonly mapId?: string;
  readonly layoutMapId?: string;
  readonly survey?: Survey;
}

/** To the micrometre, so that names and messages show no rounding noise. */
const rounded = (metres: number): number => Math.round(metres * 1e6) / 1e6 + 0;

/** Finds, among the spots added, those that are no further from a given one than `reach`. */
export class Neighbourhood<T> {
  private readonly squares = new Map<string, [Spot, T][]>();

  constructor(private readonly reach: number) {}

  add(spot: Spot, value: T): void {
    const key = this.key(spot, 0, 0);
    addTo(this.squares, key, [spot, value]);
  }

  near(spot: Spot): T[] {
    return [-1, 0, 1]
      .flatMap((dx) => [-1, 0, 1].flatMap((dy) => this.squares.get(this.key(spot, dx, dy)) ?? []))
      .filter(([other]) => distance(spot, other) <= this.reach)
      .map(([, value]) => value);
  }

  private key({ x, y }: Spot, dx: number, dy: number): string {
    return `${Math.floor(x / this.reach) + dx} ${Math.floor(y / this.reach) + dy}`;
  }
}

/** Two cells, and the metres between them. */
export interface Gap {
  readonly between: readonly [Spot, Spot];
  readonly metres: number;
}

/** Where a network lies on the floor. */
export class Floor {
  readonly cells: readonly Spot[];
  readonly mapId: string;
  /** The median length of a move. */
  readonly stride: number;
  /** Docks that are this near count as one, and a dock that is this near a cell is on the road. */
  readonly clearance: number;
  private readonly road: Neighbourhood<number>;

  constructor(
    readonly roads: Roads,
    private readonly options: FloorOptions = {},
  ) {
    const { scale = 1, layoutMapId = "local", mapId = layoutMapId, survey } = options;
    if (!(scale >= 0.0001 && scale <= 1000))
      throw new InputError(`scale: expected metres from 0.0001 to 1000, got ${scale}`);
    if (mapId === "" || mapId.length > 200) throw new InputError("map id: expected 1 to 200 characters");
    this.mapId = mapId;
    const cells = (this.cells = roads.network.cells.map(({ x, y }, cell) => ({
      nodeId: `x${rounded(x)}y${rounded(y)}`,
      x: rounded(x * scale),
      y: rounded(y * scale),
      ...survey?.cells.get(cell),
    })));
    const moves = Float64Array.from(cells, (spot, cell) => distance(spot, cells[roads.ahead[cell]])).sort();
    this.stride = rounded(moves[moves.length >> 1]);
    if (!(this.stride > 0))
      throw new InputError("most cells lie on the next one; give them positions in a nodes file");
    this.clearance = 0.75 * this.stride;
    this.road = new Neighbourhood(this.clearance);
    cells.forEach((spot, cell) => this.road.add(spot, cell));
  }

  /** The nearest two of these cells, if any are less than a stride apart. */
  narrowest(cells: Iterable<number>): Gap | undefined {
    const seen = new Neighbourhood<Spot>(this.stride);
    let gap: Gap | undefined;
    for (const spot of [...new Set(cells)].map((cell) => this.cells[cell])) {
      for (const other of seen.near(spot)) {
        const metres = rounded(distance(spot, other));
        if (metres < (gap?.metres ?? this.stride)) gap = { between: [other, spot], metres };
      }
      seen.add(spot, spot);
    }
    return gap;
  }

  /** The ring whose manager has charge of a cell and its dock: the one that it is in, or that its lane leads to. */
  ringFor(cell: number): number {
    const { ringOf, laneOf, network } = this.roads;
    return ringOf[laneOf[cell] === NONE ? cell : network.lanes[laneOf[cell]].to];
  }

  /** The dock of a lane cell. Unless surveyed, it is one stride away, where there is room. */
  dock(cell: number): Spot {
    const spot = this.dockIfAny(cell);
    if (spot) return spot;
    throw new InputError(
      `dock ${placeName(this.roads.network, cell)}: there is no room for it beside the road; give it a position in a nodes file`,
    );
  }

  /** A loop of two cells may have road on both sides, but has none behind its second cell. */
  dockIfAny(cell: number): Spot | undefined {
    const { ringOf, laneOf, network } = this.roads;
    const { from, cells, to } = network.lanes[laneOf[cell]];
    const endsLoop = cells.length === 2 && cells[1] === cell && ringOf[from] === ringOf[to];
    return this.dockBeside(cell) ?? (endsLoop ? this.firstFree(cell, [{ right: 0, ahead: -1 }]) : undefined);
  }

  /** To the right of the lane, or failing that to the left. */
  dockBeside(cell: number): Spot | undefined {
    return this.firstFree(
      cell,
      [1, -1].map((right) => ({ right, ahead: 0 })),
    );
  }

  private firstFree(cell: number, offsets: readonly { right: number; ahead: number }[]): Spot | undefined {
    const here = this.cells[cell];
    const next = this.cells[this.roads.ahead[cell]];
    const step = this.stride / (distance(here, next) || 1);
    const side = this.roads.network.yUp ? -step : step;
    const [dx, dy] = [next.x - here.x, next.y - here.y];
    return offsets
      .map(({ right, ahead }) => ({
        nodeId: `${here.nodeId}.dock`,
        x: rounded(here.x - right * side * dy + ahead * step * dx),
        y: rounded(here.y + right * side * dx + ahead * step * dy),
        ...this.options.survey?.docks.get(cell),
      }))
      .find((spot) => this.road.near(spot).length === 0);
  }
}
