import { closest } from "fastest-levenshtein";
import { InputError } from "./input-error.js";

export const loosely = (name: string): string => name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ");

/** Names are compared by this many characters for a hint, which takes time with the product of their lengths. */
const SHOWN = 100;

/**
 * Finds a thing by its name; failing that, by the one name that differs only in letter case or spacing.
 * @param absent For names that the user may well give and that lead nowhere, the reason.
 */
export function nameFinder<T>(
  exact: ReadonlyMap<string, T>,
  noun: string,
  absent?: ReadonlyMap<string, string>,
): (name: string | undefined, place: string) => T {
  const loose = new Map<string, T | undefined>();
  for (const [name, thing] of exact) {
    const key = loosely(name);
    loose.set(key, loose.has(key) && loose.get(key) !== thing ? undefined : thing);
  }
  return (name, place) => {
    if (name === undefined) throw new InputError(`${place}: the cell is empty`);
    const why = absent?.get(name.normalize("NFC"));
    const thing =
      exact.get(name) ?? exact.get(name.normalize("NFC")) ?? (why ? undefined : loose.get(loosely(name)));
    if (thing !== undefined) return thing;
    const shown = name.slice(0, SHOWN);
    if (why) throw new InputError(`${place}: ${JSON.stringify(shown)} is no ${noun}, as ${why}`);
    const known = [...exact.keys()].map((it) => it.slice(0, SHOWN));
    const hint = known.length > 0 ? `; the nearest name is ${JSON.stringify(closest(shown, known))}` : "";
    throw new InputError(`${place}: there is no ${noun} ${JSON.stringify(shown)}${hint}`);
  };
}
