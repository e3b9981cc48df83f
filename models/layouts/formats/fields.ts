// Schemas for single values. XML and our YAML give only text, and some JSON writers quote their numbers.
import * as Schema from "effect/Schema";
import * as SchemaTransformation from "effect/SchemaTransformation";
import { MAX_COORDINATE } from "../graph/limits.js";

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

/** A schema that reads what `change` makes of a value. */
export const after = <T>(
  change: (value: unknown) => unknown,
  schema: Schema.Codec<T, unknown>,
): Schema.Codec<T, unknown> =>
  Schema.Unknown.pipe(
    Schema.decodeTo(
      schema,
      SchemaTransformation.transform<unknown, unknown>({ decode: change, encode: (value) => value }),
    ),
  );

/** A value that `read` can make sense of. */
function field<T>(expected: string, read: (text: string) => T | undefined): Schema.Codec<T, unknown> {
  const parse = (value: unknown): T | undefined =>
    typeof value === "string" || typeof value === "number" || typeof value === "boolean"
      ? read(String(value).trim())
      : undefined;
  return Schema.Unknown.check(Schema.makeFilter((value) => parse(value) !== undefined, { expected })).pipe(
    Schema.decodeTo(
      Schema.Unknown as unknown as Schema.Codec<T>,
      SchemaTransformation.transform<T, unknown>({
        decode: (value) => parse(value) as T,
        encode: (value) => value,
      }),
    ),
  );
}

export const Measure = field(`a number between -${MAX_COORDINATE} and ${MAX_COORDINATE}`, (text) =>
  /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) && Math.abs(Number(text)) <= MAX_COORDINATE
    ? Number(text)
    : undefined,
);

export const Index = field("a whole number", (text) =>
  /^\d{1,9}(\.0*)?$/.test(text) ? Number(text) : undefined,
);

export const Truth = field("true or false", (text) =>
  /^(true|yes|on|1)$/i.test(text) ? true : /^(false|no|off|0)$/i.test(text) ? false : undefined,
);

/** Trimmed and composed, as the names in a jobs file are. */
export const Name = field("a name", (text) => text.normalize("NFC"));

/** One of some words, in any letter case. */
export const oneOf = <const T extends string>(...words: T[]): Schema.Codec<T, unknown> =>
  field(words.join(" or "), (text) => words.find((word) => word.toLowerCase() === text.toLowerCase()));

/** Writers leave out what is empty, or say so in YAML's words for nothing. */
export const maybe = <T>(
  schema: Schema.Codec<T, unknown>,
): Schema.optional<Schema.Codec<T | undefined, unknown>> =>
  Schema.optional(
    after(
      (value) => ([null, "", "~", "null"].includes(value as string) ? undefined : value),
      Schema.UndefinedOr(schema),
    ),
  );

export const listOf = <T>(
  schema: Schema.Codec<T, unknown>,
): Schema.optional<Schema.Codec<readonly T[] | undefined, unknown>> => maybe(Schema.Array(schema));
