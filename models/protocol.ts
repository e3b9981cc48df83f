// The lines that `sparcas decide` reads and writes.
import * as Schema from "effect/Schema";
import { checkAuction } from "../kernel/auction.js";
import { decide, type Mechanism, type Outcome } from "../kernel/index.js";
import { decoder, parseJson } from "./decode.js";
import { asInputError, InputError } from "./input-error.js";

// Unknown keys are refused: a misspelt `barred` must not let a robot move.
const readAuction = decoder(
  Schema.Struct({
    slots: Schema.Number,
    bidders: Schema.Array(
      Schema.Struct({
        id: Schema.Number,
        move: Schema.Literals(["enter", "circle", "leave"]),
        slot: Schema.Number,
        bid: Schema.Number,
        barred: Schema.optionalKey(Schema.Boolean),
        exit: Schema.optionalKey(Schema.Number),
        owner: Schema.optionalKey(Schema.String),
      }),
    ),
    room: Schema.optionalKey(Schema.Array(Schema.Number)),
  }),
  "error",
);

export type Reply = Outcome | { readonly error: string };

/** The answer to one line. Bad input is answered with an error; a fault of the mechanism is thrown. */
export function answer(line: string, mechanism: Mechanism): Reply {
  let auction;
  try {
    const read = (auction = readAuction(parseJson(line)));
    asInputError(() => checkAuction(read));
  } catch (error) {
    if (error instanceof InputError) return { error: error.message };
    throw error;
  }
  return decide(auction, mechanism);
}
