import { counted, figure } from "../../models/io/figure.js";
import { meanTrips } from "../../models/layouts/detour.js";
import type { Note } from "../../models/layouts/graph/notes.js";
import type { Reading } from "../../models/layouts/read.js";
import { few } from "../../models/math/lists.js";
import { dockName } from "../../models/network/network.js";
import { componentsOf } from "../../models/network/components.js";
import { indent, table, visible } from "../shared/table.js";
import { AS_BUILT, caveatsOf, detourWarning, overlapWarning } from "../shared/layout-warnings.js";

/** What `--json` prints. The manual's page on layouts defines each key. */
export interface LayoutReport {
  readonly format: "sparcas-layout";
  readonly version: 1;
  readonly kind: string;
  readonly cellSize?: number;
  readonly map?: { readonly width: number; readonly height: number };
  readonly graph?: { readonly nodes: number; readonly edges: number };
  readonly network: Readonly<Record<"cells" | "rings" | "lanes" | "docks", number>>;
  readonly meanTrip?: { readonly inFile: number; readonly inNetwork: number };
  readonly docks: readonly {
    readonly name: string;
    readonly aliases?: readonly string[];
    readonly cell: number;
    readonly random: boolean;
  }[];
  readonly notes: readonly Note[];
  readonly warnings: readonly string[];
}

export function reportOf(reading: Reading): LayoutReport {
  const { format: kind, cellSize, floor, graph, network, notes } = reading;
  const { cells, rings, lanes, docks } = network;
  const meanTrip = meanTrips(reading);
  const main = new Set(componentsOf(network).largest);
  return {
    format: "sparcas-layout",
    version: 1,
    kind,
    cellSize,
    map: floor && { width: floor.width, height: floor.height },
    graph: graph && { nodes: graph.nodes.length, edges: graph.edges.length },
    network: { cells: cells.length, rings: rings.length, lanes: lanes.length, docks: docks.length },
    meanTrip,
    docks: docks.map((dock) => ({
      name: dockName(network, dock),
      aliases: dock.aliases,
      cell: dock.cell,
      random: main.has(dock),
    })),
    notes,
    warnings: [
      ...caveatsOf(reading),
      ...(cellSize === undefined ? [] : [AS_BUILT]),
      ...detourWarning(reading, meanTrip),
      ...overlapWarning(reading),
    ],
  };
}

const MOST_OF_A_KIND = 12;
/** Each of these is a different thing, and no format has more keys that bear on traffic. */
const MOST_NOT_MODELLED = 40;
export const WIDTHS = [12, 96];
const KINDS: readonly Note["kind"][] = [
  "chosen",
  "guessed",
  "assumed",
  "merged",
  "split",
  "stretched",
  "added",
  "left out",
  "not modelled",
];

/** The notes as a table, the first few of each kind. Nothing if there are none. */
export function notesTable(notes: readonly Note[]): string[] {
  const changes = KINDS.flatMap((it) => {
    const texts = notes.filter((note) => note.kind === it).map(({ text }) => text);
    const most = it === "not modelled" ? MOST_NOT_MODELLED : MOST_OF_A_KIND;
    const rest = texts.length > most ? [`... and ${figure(texts.length - most)} more; --json lists all`] : [];
    return [...texts.slice(0, most), ...rest].map((text, i) => [i === 0 ? it : "", text]);
  });
  return changes.length > 0 ? [indent(table(changes, { widths: WIDTHS }))] : [];
}

function jobsRow({ docks }: LayoutReport): string {
  const others = docks.filter(({ random }) => !random).map(({ name }) => name);
  if (others.length === docks.length)
    return "none: no two docks have a road from each to the other, so give --jobs";
  return others.length === 0
    ? "between any two docks"
    : `among ${docks.length - others.length} docks that can all reach each other; not ${few(others)}`;
}

export function layoutText(report: LayoutReport, source: string): string {
  const { kind, cellSize, map, graph, network, meanTrip, docks, notes } = report;
  const unit = map ? "squares" : "m";
  const read = [
    ...(map ? [`${map.width}x${map.height} squares`] : []),
    ...(graph ? [`${counted(graph.nodes, "node")} and ${counted(graph.edges, "directed edge")}`] : []),
  ];
  const size = cellSize === undefined || (map && cellSize === 1) ? "" : ` of ${cellSize} ${unit}`;
  const facts = [
    ...(read.length > 0 ? [["read", read.join(", as ")]] : []),
    [
      "network",
      `${counted(network.rings, "ring")}, ${counted(network.lanes, "lane")}, ${counted(network.docks, "dock")}; ${counted(network.cells, "cell")}${size}`,
    ],
    [
      "docks",
      few(
        docks.map(({ name, aliases }) => (aliases ? `${name} (${aliases.join(", ")})` : name)),
        12,
      ),
    ],
    ["random jobs", jobsRow(report)],
    ...(meanTrip
      ? [
          [
            "mean trip",
            `${figure(meanTrip.inNetwork, 1)} ${unit} on the empty network; ${figure(meanTrip.inFile, 1)} along the file's edges`,
          ],
        ]
      : []),
  ];
  const cramped =
    notes.filter((note) => ["merged", "stretched"].includes(note.kind)).length > network.rings / 2;
  return [
    `${visible(source)}: ${kind}\n${indent(table(facts, { widths: WIDTHS }))}`,
    ...notesTable(notes),
    ...(cramped
      ? [
          "Much of the site is too tight for cells of this size. If your robots allow it, try a smaller --cell-size.",
        ]
      : []),
  ].join("\n\n");
}
