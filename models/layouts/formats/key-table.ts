// One table for each kind of object in a format. It reads the keys, and reports each one that it does not hand on.
import * as Schema from "effect/Schema";
import { decoder } from "../../io/decode.js";
import { InputError, within } from "../../io/input-error.js";
import type { Notes, Purpose } from "../graph/notes.js";
import { after, isRecord } from "./fields.js";

/** A key that bears on traffic, and that not every purpose obeys. */
interface TrafficKey<T> {
  /** Whatever has the key, for the report. */
  readonly what: string;
  readonly obeyed: readonly Purpose[];
  readonly decode: (value: unknown) => T;
  /** Whether a value asks for nothing, as a speed limit of 0 does in Open-RMF. */
  readonly isNeutral: (value: T) => boolean;
  /** Whether the report counts the members of the value, and not the objects that have the key. */
  readonly byMember?: boolean;
}

const obeyedBy =
  (...obeyed: Purpose[]) =>
  <T>(
    what: string,
    schema: Schema.Codec<T, unknown>,
    isNeutral: (value: T) => boolean = () => false,
  ): TrafficKey<T> => ({
    what,
    obeyed,
    decode: decoder(schema, "ignore"),
    isNeutral,
  });

export const asBuilt = obeyedBy("as built", "driven");
export const listed = obeyedBy();
export const inOrders = obeyedBy("driven");

export const isOff = (value: unknown): boolean => /^(false|no|off|0(\.0*)?)$/i.test(String(value));

/** A key that nothing obeys. */
export const notModelled = (
  what: string,
  isNeutral: (value: unknown) => boolean = () => false,
): TrafficKey<unknown> => listed(what, Schema.Unknown, isNeutral);

/** A list or map of things that only the given purposes know of. */
export const members = <T>(key: TrafficKey<T>): TrafficKey<T> => ({ ...key, byMember: true });

const BLANKS: readonly unknown[] = [undefined, null, "", "~", "null", "NaN", "Infinity"];
const isBlank = (value: unknown): boolean =>
  isRecord(value) ? Object.keys(value).length === 0 : BLANKS.includes(value);

export const AS_BUILT_REMARK = "; --as-built takes them into account";

function remarkOn({ obeyed }: Pick<TrafficKey<unknown>, "obeyed">): string {
  if (obeyed.includes("as built")) return AS_BUILT_REMARK;
  return obeyed.length > 0 ? "; only manager --as-built takes them into account" : "";
}

/** The value of a key, if it asks for something and can be read. A fault counts only in a key that is obeyed. */
function valueOf<T>(key: TrafficKey<T>, name: string, raw: unknown, notes: Notes): T | undefined {
  const isObeyed = key.obeyed.includes(notes.purpose);
  let value: T | undefined;
  try {
    value = within(name, () => key.decode(raw));
    if (key.isNeutral(value)) return undefined;
  } catch (error) {
    if (isObeyed || !(error instanceof InputError)) throw error;
  }
  const count = key.byMember && isRecord(raw) ? Object.keys(raw).length : 1;
  if (!isObeyed) notes.count("not modelled", `${key.what} (${name})`, count, remarkOn(key));
  return notes.purpose === "paved" ? undefined : value;
}

type Fields = Readonly<Record<string, Schema.Codec<unknown, unknown>>>;
type TrafficKeys<V> = { readonly [K in keyof V]: TrafficKey<V[K]> };
type Decoded<F extends Fields> = Schema.Struct.Type<F> & { readonly raw: Readonly<Record<string, unknown>> };

export interface KeyTable<F extends Fields, V> {
  readonly schema: Schema.Codec<Decoded<F>, unknown>;
  /** Call it for each object that becomes part of the graph. Paving gets none of the values. */
  readonly take: (object: Decoded<F> | undefined, notes: Notes) => Partial<V>;
}

/**
 * @param noun The object, with its article.
 * @param keys Those that are always `read`, those about `traffic`, and those of no bearing on it, such as titles and colours.
 */
export function keyTable<const F extends Fields, V = object>(
  noun: string,
  keys: { read: F; traffic?: TrafficKeys<V>; noBearing?: string },
): KeyTable<F, V> {
  const traffic = new Map(Object.entries(keys.traffic ?? {}) as [string, TrafficKey<unknown>][]);
  const silent = new Set([...Object.keys(keys.read), ...(keys.noBearing?.split(/\s+/) ?? [])]);
  const schema = after(
    (value) => (isRecord(value) && !Array.isArray(value) ? { ...value, raw: value } : value),
    Schema.Struct({ ...keys.read, raw: Schema.Unknown }) as unknown as Schema.Codec<Decoded<F>, unknown>,
  );
  const take = (object: Decoded<F> | undefined, notes: Notes): Partial<V> => {
    const values: Record<string, unknown> = {};
    // Sorted, so that the report does not depend on the order in which the file has them.
    for (const name of Object.keys(object?.raw ?? {})
      .filter((it) => !silent.has(it))
      .sort()) {
      const [key, raw] = [traffic.get(name), object?.raw[name]];
      if (isBlank(raw)) continue;
      if (key) values[name] = valueOf(key, name, raw, notes);
      else notes.count("not modelled", `the unknown key ${JSON.stringify(name.slice(0, 60))} of ${noun}`);
    }
    return values as Partial<V>;
  };
  return { schema, take };
}

/** An object without its keys that have no value, or nothing if none is left. */
export function compact<T extends object>(object: T): T | undefined {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? (Object.fromEntries(entries) as T) : undefined;
}
