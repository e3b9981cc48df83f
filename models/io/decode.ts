import * as Schema from "effect/Schema";
import { InputError } from "./input-error.js";

/** Effect's two-line message, with its path first: `bidders[0].move: expected ...`. */
function oneLine(message: string): string {
  const [cause, path = ""] = message.split("\n  at ");
  const place = path
    .split("\n")[0]
    .replace(/\["(\w+)"\]/g, ".$1")
    .replace(/^\./, "");
  const text = cause.replace(/^\w/, (first) => first.toLowerCase()).replace(/ with value .*/s, "");
  return `${place ? `${place}: ` : ""}${text}`.slice(0, 300);
}

/** A function that returns its argument if it fits the schema, and otherwise throws an `InputError`. */
export function decoder<T>(
  schema: Schema.Codec<T, unknown>,
  unknownKeys: "error" | "ignore",
): (value: unknown) => T {
  const decode = Schema.decodeUnknownResult(schema, { onExcessProperty: unknownKeys, reportInput: true });
  return (value) => {
    const result = decode(value);
    if (result._tag === "Failure") throw new InputError(oneLine(result.failure.message));
    return result.success;
  };
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`broken JSON: ${(error as Error).message}`);
  }
}
