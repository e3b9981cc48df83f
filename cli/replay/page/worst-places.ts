// The hottest places of the heat map as a list, since a finger or a keyboard cannot point at them.
import { counted } from "../../../models/io/figure.js";
import { byId } from "./dom.js";
import type { Player } from "./player.js";
import { RowList } from "./row-list.js";

/** As many as a summary lists. */
const MOST_PLACES = 10;

/** The steps lost on each cell in one way, and what such a place is called. */
export interface HeatLayer {
  readonly steps: Float64Array;
  nameOf(cell: number): string;
}

export class WorstPlaces {
  private readonly rows = new RowList(byId("worst-list"));

  constructor(private readonly player: Player) {}

  show(...layers: readonly HeatLayer[]): void {
    const { player } = this;
    const worst = layers
      .flatMap(({ steps }, layer) =>
        [...steps.keys()].flatMap((cell) => (steps[cell] > 0 ? { layer, cell, steps: steps[cell] } : [])),
      )
      .sort((a, b) => b.steps - a.steps)
      .slice(0, MOST_PLACES);
    byId("worst").hidden = worst.length === 0;
    this.rows.show(
      worst.map(({ layer, cell, steps }) => ({
        key: `${layer} ${cell}`,
        text: `${layers[layer].nameOf(cell)}: ${counted(steps, "step")}`,
        onClick: () => player.visitHeat(cell),
      })),
    );
  }
}
