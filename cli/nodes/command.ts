import { lazily, type Declare } from "../shared/declare.js";
import { refusingStrayFlags, withFloorOptions } from "../shared/floor-options.js";
import { withNetworkOptions } from "../shared/input-options.js";
import { mapIdOption, withNodeOptions } from "../shared/vehicle-options.js";
import type { NodesFlags } from "./nodes.js";

export function declareNodes(command: Declare): void {
  const nodes = command(
    "nodes",
    "list the VDA 5050 nodes that orders name, with their positions, as CSV",
    "sparcas nodes --grid 16 --scale 1.5 > nodes.csv",
    "sparcas nodes site.lif.json --as-built",
  );
  withFloorOptions(withNodeOptions(withNetworkOptions(nodes)))
    .addOption(mapIdOption())
    .hook("preAction", refusingStrayFlags(["mapId"], ["nodes", "scale", "paving"]))
    .option("--json", "print them as one JSON object")
    .action(
      lazily(async ({ asBuilt }: NodesFlags) =>
        asBuilt ? (await import("./as-built.js")).printOwnNodes : (await import("./nodes.js")).printNodes,
      ),
    );
}
