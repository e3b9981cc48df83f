import { InputError, within } from "../io/input-error.js";
import { decodeNetwork } from "../network/network-file.js";
import type { Network } from "../network/network.js";
import type { Catchment } from "./warehouse/catchment.js";
import { refuseChoice, type Choice } from "./formats/choice.js";
import { compile, type Compiled } from "./paving/compile.js";
import { jsonDocument, xmlDocument, yamlDocument } from "./formats/documents.js";
import { parseFloor, type Floor } from "./formats/grid-map.js";
import type { Graph } from "./graph/graph.js";
import { readLif } from "./formats/lif.js";
import { CELL_SIZES } from "./graph/limits.js";
import { Notes, type Note } from "./graph/notes.js";
import { readPlantModel } from "./formats/opentcs.js";
import { readBuilding } from "./formats/rmf-building.js";
import { readNavGraph } from "./formats/rmf-nav.js";
import { warehouseOf } from "./warehouse/warehouse.js";

/** How to read a layout. */
export interface LayoutOptions extends Choice {
  /** The length of road that one robot takes up, in metres, or in squares of a MovingAI map. Default 1. */
  readonly cellSize?: number;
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
  readonly floor?: Floor;
  readonly catchment?: Catchment;
}

const FORMATS =
  "expected VDMA LIF, an Open-RMF nav graph or building, an openTCS plant model, a MovingAI map or a sparcas network";

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

/** A building's vertices have a height and a name where a nav graph's have their options. */
const isBuilding = ({ levels, coordinate_system: system }: Record<string, unknown>): boolean =>
  system !== undefined ||
  Object.values(isRecord(levels) ? levels : {}).some(
    (level) =>
      isRecord(level) &&
      Array.isArray(level.vertices) &&
      Array.isArray(level.vertices[0]) &&
      level.vertices[0].length > 3,
  );

function ownNetwork(document: unknown, options: LayoutOptions): Reading {
  const format = "a sparcas network";
  refuseChoice(options, format);
  if (options.cellSize !== undefined)
    throw new InputError(`--cell-size does not apply: ${format} is in cells already`);
  return { format, network: decodeNetwork(document), notes: [], absent: new Map() };
}

function read(text: string, options: LayoutOptions): Reading {
  const { cellSize = 1 } = options;
  if (!(cellSize >= CELL_SIZES.least && cellSize <= CELL_SIZES.most))
    throw new InputError(
      `--cell-size: expected ${CELL_SIZES.least} to ${CELL_SIZES.most} metres, got ${cellSize}`,
    );
  const compiled = (format: string, choices: (keyof Choice)[], reader: (notes: Notes) => Graph): Reading => {
    refuseChoice(options, format, choices);
    const notes = new Notes();
    return {
      format,
      cellSize,
      ...compile(reader(notes), cellSize, notes),
      notes: notes.list,
      absent: notes.absent,
    };
  };

  const start = text.trimStart().slice(0, 200);
  if (start === "") throw new InputError("the file is empty");
  if (/^(type|height|width)[ \t]+\w+[ \t]*[\r\n]/i.test(start)) {
    const [format, notes, floor] = ["a MovingAI map", new Notes(-1), parseFloor(text)];
    refuseChoice(options, format);
    return {
      format,
      cellSize,
      floor,
      ...warehouseOf(floor, cellSize, notes),
      notes: notes.list,
      absent: notes.absent,
    };
  }
  if (start.startsWith("<")) {
    const { tag, content } = xmlDocument(text);
    if (tag !== "model") throw new InputError(`its XML root is ${tag}, not model; ${FORMATS}`);
    return compiled("an openTCS plant model", [], (notes) => readPlantModel(content, notes));
  }
  const isJson = /^\{\s*("|\}|$)/.test(start) || /"(layouts|rings)"\s*:/.test(text);
  if (!isJson && !/(^|[{,] ?)["']?(levels|building_name|coordinate_system)["']? ?:/m.test(text))
    throw new InputError(
      /^version\s/i.test(start)
        ? "it looks like a scenario, which goes after --jobs; give its map here"
        : `it is no layout; ${FORMATS}`,
    );
  const yaml = isJson ? undefined : yamlDocument(text);
  const document = yaml ? yaml.content : jsonDocument(text);
  if (!isRecord(document)) throw new InputError(`it is no layout; ${FORMATS}`);
  // It may have any further keys, also those by which the others are known.
  if (document.format === "sparcas-network") return ownNetwork(document, options);
  if ("layouts" in document || "origins" in document)
    return compiled("a VDMA LIF file", ["level", "vehicleType"], (notes) =>
      readLif(document, options, notes),
    );
  if (isBuilding(document))
    return compiled("an Open-RMF building", ["level", "graph"], (notes) =>
      readBuilding({ reference_level_name: yaml?.firstKeyOf("levels"), ...document }, options, notes),
    );
  if ("levels" in document)
    return compiled("an Open-RMF nav graph", ["level"], (notes) => readNavGraph(document, options, notes));
  if (!("format" in document || "rings" in document))
    throw new InputError(`it has no key layouts, origins or levels; ${FORMATS}`);
  return ownNetwork(document, options);
}

export const readSite = (text: string, source: string, options: LayoutOptions = {}): Reading =>
  within(source, () => read(text.replace(/^\uFEFF/, "").replace(/\cZ$/, ""), options));

/**
 * Reads VDMA LIF, an Open-RMF nav graph or building, an openTCS plant model, a MovingAI map or a sparcas network.
 * The content tells which.
 * @param source The file's name, for messages.
 * @throws InputError that names the place and the cause.
 */
export function parseLayout(text: string, source = "layout", options: LayoutOptions = {}): Layout {
  const { format, network, notes } = readSite(text, source, options);
  return { format, network, notes };
}
