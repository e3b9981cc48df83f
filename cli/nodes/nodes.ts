import { InputError } from "../../models/io/input-error.js";
import { Roads } from "../../models/network/roads.js";
import { Floor } from "../../fleet/floor/floor.js";
import { formatNodes, listNodes } from "../../fleet/floor/nodes-file.js";
import { Exit } from "../shared/exit.js";
import { loadNetwork, type NetworkFlags } from "../shared/network.js";
import { visible } from "../shared/table.js";
import { loadFloorOptions } from "../shared/roster-input.js";
import type { FloorFlags } from "../shared/vehicle-options.js";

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
