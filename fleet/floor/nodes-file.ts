import { stringify } from "csv-stringify/sync";
import { InputError } from "../../models/io/input-error.js";
import { dockName, type Network } from "../../models/network/network.js";
import { parseNumber, parseCsv } from "../../models/io/csv.js";
import type { Floor, Spot, Survey } from "./floor.js";

const MAX_NODE_ID = 200;

/** Cells by their coordinates in the network, and docks by their names. */
function placesOf(network: Network): Record<"cell" | "dock", [string, number][]> {
  return {
    cell: network.cells.map(({ x, y }, cell) => [`x${x}y${y}`, cell]),
    dock: network.docks.map((dock) => [dockName(network, dock), dock.cell]),
  };
}

export interface NodeRow extends Partial<Spot> {
  readonly kind: "cell" | "dock";
  readonly place: string;
  readonly ring: number;
}

/** Every node of the site. A dock with no room beside the road has no position. */
export function listNodes(floor: Floor): NodeRow[] {
  const { cell: cells, dock: docks } = placesOf(floor.roads.network);
  return [
    ...cells.map(([place, cell]) => ({
      kind: "cell" as const,
      place,
      ring: floor.ringFor(cell),
      ...floor.cells[cell],
    })),
    ...docks.map(([place, cell]) => ({
      kind: "dock" as const,
      place,
      ring: floor.ringFor(cell),
      ...floor.dockIfAny(cell),
    })),
  ];
}

/** CSV that `parseNodes` reads. */
export const formatNodes = (rows: readonly NodeRow[]): string =>
  stringify([...rows], {
    header: true,
    columns: ["kind", "place", "ring", "nodeId", "x", "y"],
    escape_formulas: true,
    // A fourth decimal keeps 1.125 from being taken for a thousand and more.
    cast: {
      number: (value) => ({ value: String(value).replace(/\.\d{3}$/, "$&0"), escape_formulas: false }),
    },
  });

/** Reads CSV with the columns `kind` and `place`, and optionally `nodeId`, `x` and `y`. */
export function parseNodes(
  text: string,
  network: Network,
  source: string,
  warn?: (message: string) => void,
): Survey {
  const { columns, rows } = parseCsv(text, source, ["kind", "place"]);
  for (const name of columns.filter(
    (column) => !["kind", "place", "ring", "nodeid", "x", "y"].includes(column),
  ))
    warn?.(`${source}: the column ${JSON.stringify(name)} is not used; expected nodeId, x or y`);
  const places = placesOf(network);
  const known = { cell: new Map(places.cell), dock: new Map(places.dock) };
  const survey = { cell: new Map<number, Partial<Spot>>(), dock: new Map<number, Partial<Spot>>() };
  for (const { line, cells } of rows) {
    const at = `${source}, line ${line}`;
    const [kind, place = ""] = [cells.get("kind")?.toLowerCase() ?? "", cells.get("place")];
    if (kind !== "cell" && kind !== "dock")
      throw new InputError(`${at}, kind: expected cell or dock, got ${JSON.stringify(kind.slice(0, 100))}`);
    const cell = known[kind].get(place) ?? known[kind].get(place.toLowerCase());
    if (cell === undefined)
      throw new InputError(`${at}, place: there is no ${kind} ${JSON.stringify(place.slice(0, 100))}`);
    const nodeId = cells.get("nodeid");
    if (nodeId !== undefined && (nodeId.length > MAX_NODE_ID || /\p{Cc}/u.test(nodeId)))
      throw new InputError(`${at}, nodeId: expected at most ${MAX_NODE_ID} printable characters`);
    const position = ["x", "y"].flatMap((axis) => {
      const written = cells.get(axis);
      const metres = written === undefined ? undefined : parseNumber(written, `${at}, ${axis}`);
      if (metres !== undefined && !(Math.abs(metres) <= 1e8))
        throw new InputError(`${at}, ${axis}: expected metres up to 100000000, got ${metres}`);
      return metres ?? [];
    });
    if (position.length === 1) throw new InputError(`${at}: expected both x and y, or neither`);
    const spot = {
      ...(nodeId !== undefined && { nodeId }),
      ...(position.length > 0 && { x: position[0], y: position[1] }),
    };
    const earlier = survey[kind].get(cell);
    if (earlier && JSON.stringify(earlier) !== JSON.stringify(spot))
      throw new InputError(`${at}: an earlier line puts this ${kind} elsewhere, or gives it another nodeId`);
    survey[kind].set(cell, spot);
  }
  return { cells: survey.cell, docks: survey.dock };
}
