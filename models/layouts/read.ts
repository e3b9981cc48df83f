import { InputError, requireWhole, within } from "../io/input-error.js";
import { decodeNetwork } from "../network/network-file.js";
import type { Network } from "../network/network.js";
import type { Choice } from "./formats/choice.js";
import { LIF, readContent } from "./formats/detect.js";
import type { GridMap } from "./formats/grid-map.js";
import type { Graph } from "./graph/graph.js";
import { CELL_SIZES } from "./graph/limits.js";
import type { Cut, Note, Notes } from "./graph/notes.js";
import { compile, type Compiled } from "./paving/compile.js";
import type { Catchment } from "./warehouse/catchment.js";
import { warehouseOf } from "./warehouse/warehouse.js";

/** How to read a layout. */
export interface LayoutOptions extends Choice {
  /** The length of road that one robot takes up, in metres, or in squares of a MovingAI map. Default 1. */
  readonly cellSize?: number;
  /** The version of the paving. 1 gives the networks that older journals and node files belong to. Default 2. */
  readonly paving?: number;
}

/** A site's file as a network. */
export interface Layout {
  /** The file's format, in words. */
  readonly format: string;
  readonly network: Network;
  /** Every way in which the network differs from the file. */
  readonly notes: readonly Note[];
}

/** A layout with all that reports and jobs files need of its file. */
export interface Reading extends Layout, Partial<Omit<Compiled, "network">> {
  /** Nothing for a network of our own, which is taken as it is. */
  readonly cellSize?: number;
  /** For each name in the file that no dock has, the reason. */
  readonly absent: ReadonlyMap<string, string>;
  readonly cuts?: readonly Cut[];
  readonly floor?: GridMap;
  readonly catchment?: Catchment;
}

/** A network, and what is known of its file if it has one. */
export type PavedSite = Pick<Reading, "network"> & Partial<Reading>;

function withoutLengths(graph: Graph, notes: Notes): Graph {
  if (graph.edges.some(({ length }) => length !== undefined))
    notes.add("not modelled", "the edges' stated lengths, which --paving 1 does not use");
  return { ...graph, edges: graph.edges.map((edge) => ({ ...edge, length: undefined })) };
}

function read(text: string, options: LayoutOptions): Reading {
  const { cellSize = 1, paving = 2 } = options;
  if (!(cellSize >= CELL_SIZES.least && cellSize <= CELL_SIZES.most))
    throw new InputError(
      `--cell-size: expected ${CELL_SIZES.least} to ${CELL_SIZES.most} metres, got ${cellSize}`,
    );
  requireWhole("--paving", paving, 1, 2);
  const content = readContent(text, options, "paved");
  const { format, notes } = content;
  const noted = { format, notes: notes.list, absent: notes.absent, cuts: notes.cuts };
  if ("graph" in content) {
    const graph = paving === 1 && format === LIF ? withoutLengths(content.graph, notes) : content.graph;
    return { ...noted, cellSize, ...compile(graph, cellSize, notes, paving) };
  }
  if ("map" in content)
    return { ...noted, cellSize, floor: content.map, ...warehouseOf(content.map, cellSize, notes) };
  if (options.cellSize !== undefined)
    throw new InputError(`--cell-size does not apply: ${format} is in cells already`);
  return { ...noted, network: decodeNetwork(content.network) };
}

export const readSite = (text: string, source: string, options: LayoutOptions = {}): Reading =>
  within(source, () => read(text, options));

/**
 * Reads VDMA LIF, an Open-RMF nav graph, building or site, an openTCS plant model, a Nav2 route graph, a MovingAI or
 * League of Robot Runners map, or a sparcas network. The content tells which.
 * @param source The file's name, for messages.
 * @throws InputError that names the place and the cause.
 */
export function parseLayout(text: string, source = "layout", options: LayoutOptions = {}): Layout {
  const { format, network, notes } = readSite(text, source, options);
  return { format, network, notes };
}
