// Tells a file's format by its content, and hands it to that format's reader.
import { InputError } from "../../io/input-error.js";
import type { Graph } from "../graph/graph.js";
import { Notes, type Purpose } from "../graph/notes.js";
import { refuseChoice, type Choice } from "./choice.js";
import { jsonDocument, xmlDocument, yamlDocument } from "./documents.js";
import { isRecord } from "./fields.js";
import { parseGridMap, type GridMap } from "./grid-map.js";
import { readLif } from "./lif.js";
import { readRouteGraph } from "./nav2.js";
import { readPlantModel } from "./opentcs.js";
import { readBuilding } from "./rmf-building.js";
import { readNavGraph } from "./rmf-nav.js";
import { readSiteFile } from "./rmf-site.js";

/** A file's content: a graph, a map of squares, or a network of our own that is still to be decoded. */
export type SiteContent = { readonly format: string; readonly notes: Notes } & (
  { readonly graph: Graph } | { readonly map: GridMap } | { readonly network: unknown }
);

export const LIF = "a VDMA LIF file";
const FORMATS =
  "expected VDMA LIF, an Open-RMF nav graph, building or site, an openTCS plant model, a Nav2 route graph, a MovingAI or League of Robot Runners map, or a sparcas network";

/** Files that are often taken for a layout, and what to give instead. */
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/^version\s/i, "it looks like a scenario, which goes after --jobs; give its map here"],
  [
    /^\(\s*format_version\s*:/,
    "it is an Open-RMF site in RON; open it in the site editor and save it as .site.json",
  ],
  [
    /^image\s*:/m,
    "it describes an occupancy grid, which has no roads; give a Nav2 route graph (GeoJSON) for that map",
  ],
  [/^rmf_fleet\s*:/m, "it configures an Open-RMF fleet; give that fleet's nav graph"],
];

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

export function readContent(raw: string, choice: Choice, purpose: Purpose): SiteContent {
  const text = raw.replace(/^\uFEFF/, "").replace(/\cZ$/, "");
  const start = text.trimStart().slice(0, 200);
  if (start === "") throw new InputError("the file is empty");
  if (/^(type|height|width)[ \t]+\w+[ \t]*[\r\n]/i.test(start)) {
    const notes = new Notes(-1, purpose);
    const map = parseGridMap(text, notes);
    const format = map.stations.length > 0 ? "a League of Robot Runners map" : "a MovingAI map";
    refuseChoice(choice, format);
    return { format, notes, map };
  }
  const notes = new Notes(1, purpose);
  const as = (format: string, choices: (keyof Choice)[], read: () => Graph): SiteContent => {
    refuseChoice(choice, format, choices);
    return { format, notes, graph: read() };
  };
  if (start.startsWith("<")) {
    const { tag, content } = xmlDocument(text);
    if (tag !== "model") throw new InputError(`its XML root is ${tag}, not model; ${FORMATS}`);
    return as("an openTCS plant model", [], () => readPlantModel(content, notes));
  }
  const isJson = /^\{\s*("|\}|$)/.test(start) || /"(layouts|rings|format_version|features)"\s*:/.test(text);
  if (!isJson && !/(^|[{,] ?)["']?(levels|building_name|coordinate_system)["']? ?:/m.test(text))
    throw new InputError(
      MISTAKES.find(([sign]) => sign.test(text.trimStart().slice(0, 2000)))?.[1] ??
        `it is no layout; ${FORMATS}`,
    );
  const yaml = isJson ? undefined : yamlDocument(text);
  const document = yaml ? yaml.content : jsonDocument(text);
  if (!isRecord(document)) throw new InputError(`it is no layout; ${FORMATS}`);
  // It may have any further keys, also those by which the others are known.
  if (document.format !== "sparcas-network") {
    if ("layouts" in document || "origins" in document)
      return as(LIF, ["level", "vehicleType"], () => readLif(document, choice, notes));
    if ("format_version" in document && ("navigation" in document || "properties" in document))
      return as("an Open-RMF site", ["level", "graph"], () => readSiteFile(document, choice, notes));
    if (isBuilding(document))
      return as("an Open-RMF building", ["level", "graph"], () =>
        readBuilding({ reference_level_name: yaml?.firstKeyOf("levels"), ...document }, choice, notes),
      );
    if ("levels" in document)
      return as("an Open-RMF nav graph", ["level"], () => readNavGraph(document, choice, notes));
    if ("features" in document) return as("a Nav2 route graph", [], () => readRouteGraph(document, notes));
    if (typeof document.mapFile === "string")
      throw new InputError(
        `it is a League of Robot Runners problem, which simulate --as-built runs from its folder; here, give its map, ${document.mapFile.slice(0, 200)}`,
      );
    if (!("format" in document || "rings" in document))
      throw new InputError(`it has no key layouts, origins or levels; ${FORMATS}`);
  }
  refuseChoice(choice, "a sparcas network");
  return { format: "a sparcas network", notes, network: document };
}
