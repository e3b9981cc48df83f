// The difference between two JSON values, so that a large state can be stored by what has changed in it.
import { InputError } from "../../models/io/input-error.js";

/**
 * `[value]` replaces a value, `[]` removes it, and `["shift", n]` removes the first items of a list.
 * An object has the changes of some keys, or of a list's items.
 */
export type Changes = readonly [unknown?] | readonly ["shift", number] | { readonly [key: string]: Changes };

type Tree = Record<string, unknown>;

const isTree = (value: unknown): value is Tree => typeof value === "object" && value !== null;
const isObject = (value: unknown): value is Tree => isTree(value) && !Array.isArray(value);

function changesInside(old: Tree, value: Tree): Changes | undefined {
  let found: Record<string, Changes> | undefined;
  for (const key in value) {
    const changes = changesFrom(old[key], value[key]);
    if (changes) (found ??= {})[key] = changes;
  }
  for (const key in old) if (old[key] !== undefined && !(key in value)) (found ??= {})[key] = [];
  return found;
}

/** Nothing if the two are equal. A key whose value is undefined counts as absent. */
export function changesFrom(old: unknown, value: unknown): Changes | undefined {
  if (old === value) return undefined;
  if (value === undefined) return [];
  if (isObject(old) && isObject(value)) return changesInside(old, value);
  if (!Array.isArray(old) || !Array.isArray(value)) return [value];
  const shift = old.length - value.length;
  if (shift > 0 && value.length > 0 && value.every((item, i) => item === old[shift + i]))
    return ["shift", shift];
  if (shift !== 0) return [value];
  if (!isObject(value[0])) return value.some((item, i) => changesFrom(old[i], item)) ? [value] : undefined;
  return changesInside(old as unknown as Tree, value as unknown as Tree);
}

/** Changes `old` in place where it can, and returns the new value. @throws InputError if they are not changes of it. */
export function applyChanges(old: unknown, changes: unknown): unknown {
  if (Array.isArray(changes) && changes.length < 2) return changes[0] as unknown;
  if (Array.isArray(changes) && Array.isArray(old)) return old.slice(Number(changes[1])) as unknown[];
  if (!isObject(changes) || !isTree(old) || Object.hasOwn(changes, "__proto__"))
    throw new InputError("its changes do not fit the lines before it");
  for (const [key, inner] of Object.entries(changes))
    old[key] = applyChanges(Object.hasOwn(old, key) ? old[key] : undefined, inner);
  return old;
}
