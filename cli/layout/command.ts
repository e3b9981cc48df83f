import type { Declare } from "../shared/declare.js";
import { LAYOUTS, withLayoutOptions } from "../shared/input-options.js";
import type { LayoutFlags } from "./show.js";

export function declareLayout(command: Declare): void {
  withLayoutOptions(
    command(
      "layout",
      "show how a site's file becomes rings, lanes and docks",
      "sparcas layout site.lif.json --svg site.svg",
      "sparcas layout hotel.building.yaml --level L2 --cell-size 0.5",
    ),
  )
    .argument("<file>", LAYOUTS)
    .option("--svg <file>", "draw the network over the file's graph, with every change marked")
    .option("--save <file>", "write the network there, in sparcas's own format")
    .option("--json", "print the whole report as one JSON object")
    .action(async (file: string, options: LayoutFlags) => {
      await (await import("./show.js")).showLayout(file, options);
    });
}
