import type * as Schema from "effect/Schema";
import { decoder, parseJson } from "./decode.js";
import { InputError } from "./input-error.js";

/** The two keys that every stored header or state begins with. */
export interface Format {
  readonly format: string;
  readonly version: number;
}

/** Reads stored JSON of one format, or throws an `InputError`. The version is checked before all else. */
export function storedReader<T>({ format, version }: Format, schema: Schema.Codec<T>): (text: string) => T {
  const decode = decoder(schema, "ignore");
  return (text) => {
    const value = parseJson(text);
    const found = Object(value) as Partial<Format>;
    if (found.format !== format) throw new InputError(`expected the format ${format}`);
    if (found.version === version) return decode(value);
    throw new InputError(
      `this release reads version ${version} of ${format}, and the file has ${JSON.stringify(found.version)}`,
    );
  };
}
