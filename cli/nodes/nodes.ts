import { InputError } from "../../models/io/input-error.js";
import { Roads } from "../../models/network/roads.js";
import { Floor } from "../../fleet/floor/floor.js";
import { formatNodes, listNodes } from "../../fleet/floor/nodes-file.js";
import { Exit } from "../shared/exit.js";
import type { AsBuiltFlags } from "../shared/floor-input.js";
import { loadNetwork } from "../shared/network.js";
import { print, writeOut } from "../shared/terminal.js";
import { loadFloorOptions } from "../shared/roster-input.js";
import { withStoredPaving } from "../shared/stored-paving.js";
import type { FloorFlags } from "../shared/vehicle-options.js";

export interface NodesFlags extends AsBuiltFlags, FloorFlags {
  readonly json?: boolean;
}

export async function printNodes(flags: NodesFlags): Promise<Exit> {
  const network = await loadNetwork(await withStoredPaving(flags), "listed");
  if (!network) throw new InputError("expected a layout file or --grid WIDTH, such as --grid 16");
  const nodes = listNodes(new Floor(new Roads(network), loadFloorOptions(network, flags)));
  return printList(nodes, flags, () => formatNodes(nodes));
}

export function printList(nodes: readonly object[], { json }: NodesFlags, asCsv: () => string): Exit {
  const text = json ? `${JSON.stringify({ nodes })}\n` : asCsv();
  // A file must keep the docks' names as they are, or it would not read back.
  (process.stdout.isTTY || json ? print : writeOut)(text);
  return Exit.held;
}
