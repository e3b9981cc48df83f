import * as Schema from "effect/Schema";
import { decoder } from "../io/decode.js";
import { InputError } from "../io/input-error.js";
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
    docks: Schema.Array(
      Schema.Struct({
        cell: Schema.Int,
        name: Schema.optional(Schema.String),
        aliases: Schema.optional(Schema.Array(Schema.String)),
      }),
    ),
    yUp: Schema.optional(Schema.Boolean),
  }),
  "ignore",
);

/** Checks parsed JSON that `formatNetwork` wrote, or that was written by hand in the same form. */
export function decodeNetwork(document: unknown): Network {
  const { cells, rings, lanes, docks, yUp } = readFile(document);
  const { network } = new Roads({ cells, rings, lanes, docks, ...(yUp && { yUp }) });
  const names = new Set<string>();
  for (const name of docks.flatMap((dock) => [dockName(network, dock), ...(dock.aliases ?? [])]))
    if (names.size === names.add(name).size)
      throw new InputError(`two docks are named ${JSON.stringify(name)}`);
  return network;
}

export const formatNetwork = ({ cells, rings, lanes, docks, yUp }: Network): string =>
  `${JSON.stringify({ format: "sparcas-network", version: 1, cells, rings, lanes, docks, yUp })}\n`;
