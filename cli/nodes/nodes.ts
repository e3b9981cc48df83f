import { InputError } from "../../models/input-error.js";
import { Roads } from "../../models/roads.js";
import { Floor } from "../../models/vda5050/floor.js";
import { formatNodes, listNodes } from "../../models/vda5050/nodes-file.js";
import { Exit } from "../exit.js";
import { loadNetwork, type NetworkFlags } from "../network.js";
import { visible } from "../table.js";
import { loadFloorOptions } from "./input.js";
import type { FloorFlags } from "./options.js";

export interface NodesFlags extends NetworkFlags, FloorFlags {
  readonly json?: boolean;
}

export async function printNodes(flags: NodesFlags): Promise<Exit> {
  const network = await loadNetwork(flags);
  if (!network) throw new InputError("expected a layout file or --grid WIDTH, such as --grid 16");
  const nodes = listNodes(new Floor(new Roads(network), loadFloorOptions(network, flags)));
  const text = flags.json ? `${JSON.stringify({ nodes })}\n` : formatNodes(nodes);
  // A file must keep the docks' names as they are, or it would not read back.
  process.stdout.write(process.stdout.isTTY ? text.replace(/[^\n]+/g, visible) : text);
  return Exit.held;
}
