// Warehouses and scenarios in MovingAI's formats, for the benchmark to use where it lacks the public files.
import { seeded } from "../dist/models/math/random.js";

const SHELF = { width: 8, depth: 2 };

/** The rows of a map: shelves with aisles of this width between them, and an open margin to the left and right. */
export function warehouseRows({ columns, rows, aisle, margin }) {
  const shelves = Array(columns).fill("@".repeat(SHELF.width)).join(".".repeat(aisle));
  const shelfRow = `${".".repeat(margin)}${shelves}${".".repeat(margin)}`;
  const aisleRows = Array(aisle).fill(".".repeat(shelfRow.length));
  const block = [...Array(SHELF.depth).fill(shelfRow), ...aisleRows];
  return [...aisleRows, ...Array(rows).fill(block).flat()];
}

export const mapText = (rows) =>
  ["type octile", `height ${rows.length}`, `width ${rows[0].length}`, "map", ...rows, ""].join("\n");

/** Trips between random free squares. No two have one start, or one goal. */
export function scenarioText(rows, trips) {
  const random = seeded(1);
  const free = rows.flatMap((row, y) => [...row].flatMap((square, x) => (square === "." ? [[x, y]] : [])));
  const [starts, goals] = [free.slice(), free.slice()];
  const take = (squares) => squares.splice(random(squares.length), 1)[0];
  const lines = Array.from({ length: trips }, () =>
    [0, "warehouse.map", rows[0].length, rows.length, ...take(starts), ...take(goals), 0].join("\t"),
  );
  return ["version 1", ...lines, ""].join("\n");
}
