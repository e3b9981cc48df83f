// Each is far above the largest public layout. Input past one is refused before any work is done on it.
import { InputError } from "../../io/input-error.js";

export const MAX_MEGABYTES = { json: 200, xml: 50, yaml: 4, map: 20 } as const;
/** A file of many empty parts needs far more memory than its size suggests. */
export const MAX_JSON_PARTS = 10_000_000;
export const MAX_XML_TAGS = 2_000_000;
export const MAX_YAML_TOKENS = 3_000_000;
export const MAX_NESTING = 100;
export const MAX_ALIASES = 1000;
/** Also of an Open-RMF file's graphs. */
export const MAX_VEHICLE_TYPES = 200;
/** In a compiled network, and on a MovingAI map. */
export const MAX_CELLS = 4_000_000;
/** Of a MovingAI map that is run as built, where each is a node with its edges. */
export const MAX_FREE_SQUARES = 250_000;
/** Of any coordinate or length, in the file's own unit. Map projections in millimetres stay below it. */
export const MAX_COORDINATE = 1e11;
export const CELL_SIZES = { least: 0.01, most: 1000 } as const;

export function requireSize(text: string, syntax: keyof typeof MAX_MEGABYTES): void {
  const limit = MAX_MEGABYTES[syntax];
  if (text.length > limit * 2 ** 20)
    throw new InputError(`the file is larger than the limit of ${limit} MB for its format`);
}
