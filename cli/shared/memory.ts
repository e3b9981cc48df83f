import { getHeapStatistics } from "node:v8";
import { InputError } from "../../models/io/input-error.js";

/** Of the heap, as measured: for a robot, and for each lane of a route. */
const BYTES = { robot: 550, lane: 8 };
/** And for a cell: in a run, in one that is traced, and when it is listed as a vehicle's node. */
const CELL_BYTES = { run: 150, traced: 400, listed: 1500 };
export type CellUse = keyof typeof CELL_BYTES;
/** What the program itself takes, and V8's space for new objects, which the limit includes. */
const RESERVED = 64 * 2 ** 20;

export interface RunSize {
  readonly cells: number;
  readonly robots?: number;
  /** Of a typical route. */
  readonly lanes?: number;
  readonly use?: CellUse;
}

/** V8 cannot recover from a full heap, so a run that would fill it is refused before it is built. */
export function requireMemory({ cells, robots = 0, lanes = 0, use = "run" }: RunSize): void {
  const need = RESERVED + cells * CELL_BYTES[use] + robots * (BYTES.robot + lanes * BYTES.lane);
  const limit = getHeapStatistics().heap_size_limit;
  if (need <= limit) return;
  const [needed, has] = [need, limit].map((bytes) => Math.ceil(bytes / 2 ** 20));
  throw new InputError(
    `${cells} cells${robots > 0 ? ` and ${robots} robots` : ""} need about ${needed} MB of memory, and Node's limit here is ${has} MB; make the run smaller, or set NODE_OPTIONS=--max-old-space-size=${Math.ceil(1.5 * needed)}`,
  );
}
