import type * as Schema from "effect/Schema";
import { decoder, parseJson } from "./decode.js";
import { InputError } from "./input-error.js";

/** The two keys that every stored header or state begins with. */
export interface Format {
  readonly format: string;
  readonly version: number;
}

/**
 * Reads stored JSON of one format, or throws an `InputError`. The version is checked before all else.
 * The schema must fit every version from 1 up to the given one.
 */
export function storedReader<T>({ format, version }: Format, schema: Schema.Codec<T>): (text: string) => T {
  const decode = decoder(schema, "ignore");
  const versions = Array.from({ length: version }, (_, i) => i + 1);
  return (text) => {
    const value = parseJson(text);
    const found = Object(value) as Partial<Format>;
    if (found.format !== format) throw new InputError(`expected the format ${format}`);
    if (versions.includes(found.version as number)) return decode(value);
    throw new InputError(
      `this release reads version ${versions.join(" or ")} of ${format}, and the file has ${JSON.stringify(found.version)}`,
    );
  };
}
