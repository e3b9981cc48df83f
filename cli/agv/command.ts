import type { Declare } from "../shared/declare.js";
import { withNetworkOptions, withRunOptions } from "../shared/input-options.js";
import { withBrokerOptions } from "../shared/broker-options.js";
import { withOutputOptions } from "../shared/output-options.js";
import type { AgvFlags } from "./agv.js";
import type { ManageFlags } from "../manager/manage.js";
import type { NodesFlags } from "../nodes/nodes.js";
import { fraction, speedOption, withNodeOptions, withVehicleOptions } from "../shared/vehicle-options.js";

export function declareManager(command: Declare): void {
  const manager = command(
    "manager",
    "run the auctions for a set of rings, and drive AGVs through VDA 5050",
    "sparcas manager --grid 16 --jobs jobs.csv --broker mqtt://localhost --journal journal.jsonl",
    "sparcas manager site.json --jobs jobs.csv --vehicles vehicles.csv --rings 0-3 --broker mqtts://broker --journal west.jsonl",
  );
  withBrokerOptions(withRunOptions(manager))
    .requiredOption("--journal <file>", "the manager's memory, to begin or continue")
    .option("--rings <list>", "such as 0-3,7; other managers must take the rest (default: all)");
  withOutputOptions(withVehicleOptions(manager)).action(
    async (layout: string | undefined, options: ManageFlags) => {
      process.exitCode = await (await import("../manager/manage.js")).manage({ ...options, layout });
    },
  );

  const agv = command(
    "agv",
    "run virtual AGVs on the jobs' start docks until interrupted, to try a manager",
    "sparcas agv --grid 16 --jobs jobs.csv --broker mqtt://localhost",
    "sparcas agv --grid 16 --jobs jobs.csv --broker mqtt://localhost --only 3 --positions floor",
  );
  withVehicleOptions(withRunOptions(agv))
    .requiredOption("--broker <url>", "mqtt://HOST[:PORT] or mqtts://HOST[:PORT]")
    .option("--drop <fraction>", "lose this share of the messages that arrive", fraction)
    .option("--only <ids>", "run only these robots, such as 1,4 (default: all)")
    .addOption(speedOption("2"))
    .option("--positions <dir>", "keep there where each stands, so that it is still there after a restart")
    .option("--json", "print where they end as one JSON object")
    .action(async (layout: string | undefined, options: AgvFlags) => {
      process.exitCode = await (await import("./agv.js")).driveVirtual({ ...options, layout });
    });

  const nodes = command(
    "nodes",
    "list a network's VDA 5050 nodes, with their positions and rings, as CSV",
    "sparcas nodes --grid 16 --scale 1.5 > nodes.csv",
  );
  withNodeOptions(withNetworkOptions(nodes))
    .option("--json", "print them as one JSON object")
    .action(async (layout: string | undefined, options: NodesFlags) => {
      process.exitCode = await (await import("../nodes/nodes.js")).printNodes({ ...options, layout });
    });
}
