import * as Schema from "effect/Schema";
import { decoder, parseJson } from "./decode.js";
import { InputError, within } from "./input-error.js";
import { dockName, type Network } from "./network.js";
import { Roads } from "./roads.js";

const Cells = Schema.Array(Schema.Int);
const readFile = decoder(
  Schema.Struct({
    format: Schema.Literal("sparcas-network"),
    version: Schema.Literal(1),
    cells: Schema.Array(Schema.Struct({ x: Schema.Number, y: Schema.Number })),
    rings: Schema.Array(Cells),
    lanes: Schema.Array(Schema.Struct({ from: Schema.Int, cells: Cells, to: Schema.Int })),
    docks: Schema.Array(Schema.Struct({ cell: Schema.Int, name: Schema.optional(Schema.String) })),
  }),
  "ignore",
);

/** Reads a network that `formatNetwork` wrote, or one written by hand in the same form. */
export const parseNetwork = (text: string, source: string): Network =>
  within(source, () => {
    const { cells, rings, lanes, docks } = readFile(parseJson(text));
    const { network } = new Roads({ cells, rings, lanes, docks });
    const names = new Set<string>();
    for (const name of docks.map((dock) => dockName(network, dock)))
      if (names.size === names.add(name).size)
        throw new InputError(`two docks are named ${JSON.stringify(name)}`);
    return network;
  });

export const formatNetwork = ({ cells, rings, lanes, docks }: Network): string =>
  `${JSON.stringify({ format: "sparcas-network", version: 1, cells, rings, lanes, docks })}\n`;
