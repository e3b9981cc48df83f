import { grid } from "../models/grid.js";
import { InputError } from "../models/input-error.js";
import type { Network } from "../models/network.js";
import { readText } from "../models/text.js";
import { warn } from "./warn.js";

export interface NetworkFlags {
  readonly layout?: string;
  readonly grid?: number;
  readonly laneLength?: number;
}

/** The network that the flags name, if they name one. */
export async function loadNetwork({
  layout,
  grid: width,
  laneLength,
}: NetworkFlags): Promise<Network | undefined> {
  if (layout !== undefined && width !== undefined)
    throw new InputError("expected a layout file or --grid, not both");
  if (width !== undefined) return grid(width, laneLength);
  if (laneLength !== undefined) throw new InputError("--lane-length goes with --grid");
  if (layout === undefined) return undefined;
  return (await import("../models/network-file.js")).parseNetwork(readText(layout, 200, warn), layout);
}
