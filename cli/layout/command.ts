import { lazily, type Declare } from "../shared/declare.js";
import * as flags from "../shared/flags.js";
import { withFloorChoice, withFloorOptions } from "../shared/floor-options.js";
import { LAYOUTS, withLayoutOptions } from "../shared/input-options.js";
import type { LayoutFlags } from "./show.js";

export function declareLayout(command: Declare): void {
  const layout = withFloorOptions(
    withLayoutOptions(
      command(
        "layout",
        "show how many robots a site as built holds and where it is tight, or how it is paved with rings",
        "sparcas layout site.lif.json --as-built --svg site.svg",
        "sparcas layout hotel.building.yaml --as-built --level all --graph all --robots 4",
        "sparcas layout site.lif.json --svg site.svg",
        "sparcas layout hotel.building.yaml --level L2 --cell-size 0.5",
      ),
    ),
    ["save"],
  );
  withFloorChoice(layout)
    .argument("<file>", LAYOUTS)
    .option(
      "--robots <n>",
      "as built, show the parking for this many robots (default: for as many as fit)",
      flags.whole,
    )
    .option(
      "--svg <file>",
      "draw the paved network with every change marked, or as built, the parking places, conflicts and bottlenecks",
    )
    .option("--save <file>", "write the paved network there, in sparcas's own format")
    .option("--json", "print the whole report as one JSON object")
    .action(
      lazily<LayoutFlags>(async ({ asBuilt }) =>
        asBuilt ? (await import("./show-floor.js")).showFloor : (await import("./show.js")).showLayout,
      ),
    );
}
