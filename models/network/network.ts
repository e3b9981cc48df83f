/** A place for one robot. The coordinates guide the route search and drawings; any unit will do. */
export interface Cell {
  readonly x: number;
  readonly y: number;
}

/** A one-way chain of at least 2 cells, from a slot of one ring to a slot of another, or of the same. */
export interface Lane {
  /** The ring cell that it starts from. */
  readonly from: number;
  readonly cells: readonly number[];
  /** The ring cell that it leads onto. */
  readonly to: number;
}

/** An off-road place beside a lane cell, where trips start and end. It holds any number of robots. */
export interface Dock {
  readonly cell: number;
  /** By default `x3y1`, after its cell. */
  readonly name?: string;
  /** Other names by which a jobs file may call it. */
  readonly aliases?: readonly string[];
}

/** A road network. Numbers are indices into `cells`, and each cell belongs to one ring or one lane. */
export interface Network {
  readonly cells: readonly Cell[];
  /** Each ring's cells in driving order. At most one lane enters and one leaves at each. */
  readonly rings: readonly (readonly number[])[];
  readonly lanes: readonly Lane[];
  readonly docks: readonly Dock[];
  /** Whether drawings show y pointing up, as on a site plan. By default it points down. */
  readonly yUp?: boolean;
}

const cellName = ({ cells }: Network, cell: number): string => `x${cells[cell].x}y${cells[cell].y}`;

export const dockName = (network: Network, dock: Dock): string => dock.name ?? cellName(network, dock.cell);

/** A cell as a user knows it. */
export const placeName = (network: Network, cell: number): string =>
  dockName(network, network.docks.find((dock) => dock.cell === cell) ?? { cell });
