// VDMA's Layout Interchange Format, with the keys of version 1.0 and those of the drafts of 2.0 made one.
import * as Schema from "effect/Schema";
import { decoder } from "../../io/decode.js";
import { InputError } from "../../io/input-error.js";
import { Index, listOf, maybe, Measure, Name, Truth } from "./fields.js";
import type { Point } from "../../math/geometry.js";
import type { Nurbs } from "./nurbs.js";

const Properties = listOf(
  Schema.Struct({
    vehicleTypeId: maybe(Name),
    vehicleTypeIds: listOf(Name),
    mobileRobotTypeId: maybe(Name),
    mobileRobotTypeIds: listOf(Name),
    mobileRobotTypes: listOf(Schema.Struct({ manufacturer: Name, seriesName: Name })),
    loadRestriction: maybe(
      Schema.Struct({ loaded: maybe(Truth), unloaded: maybe(Truth), loadSetNames: listOf(Name) }),
    ),
    trajectory: maybe(
      Schema.Struct({
        degree: maybe(Index),
        knotVector: listOf(Measure),
        controlPoints: listOf(Schema.Struct({ x: Measure, y: Measure, weight: maybe(Measure) })),
      }),
    ),
  }),
);

const Layouts = listOf(
  Schema.Struct({
    layoutId: maybe(Name),
    layoutLevelId: maybe(Name),
    nodes: listOf(
      Schema.Struct({
        nodeId: Name,
        nodeName: maybe(Name),
        nodeDescriptor: maybe(Name),
        nodePosition: Schema.Struct({ x: Measure, y: Measure }),
        vehicleTypeNodeProperties: Properties,
        mobileRobotTypeNodeProperties: Properties,
      }),
    ),
    edges: listOf(
      Schema.Struct({
        edgeId: maybe(Name),
        startNodeId: Name,
        endNodeId: Name,
        vehicleTypeEdgeProperties: Properties,
        mobileRobotTypeEdgeProperties: Properties,
      }),
    ),
    stations: listOf(
      Schema.Struct({ stationId: Name, stationName: maybe(Name), interactionNodeIds: listOf(Name) }),
    ),
  }),
);

const readFile = decoder(
  Schema.Struct({ layouts: Layouts, origins: listOf(Schema.Struct({ layouts: Layouts })) }),
  "ignore",
);

/** What one vehicle type may do on a node or an edge. */
export interface Access {
  /** Whether it matters what the vehicle carries. */
  readonly byLoad: boolean;
  readonly trajectory?: Nurbs;
}

/** By vehicle type. Nothing where no type is named, which the standard forbids. */
export type Accesses = ReadonlyMap<string, Access> | undefined;

export interface Lif {
  readonly layouts: readonly { readonly id: string; readonly level?: string; readonly origin: number }[];
  readonly nodes: readonly (Point & {
    readonly id: string;
    readonly title?: string;
    readonly layout: number;
    readonly access: Accesses;
  })[];
  readonly edges: readonly {
    readonly id: string;
    readonly from: number;
    readonly to: number;
    readonly access: Accesses;
  }[];
  readonly stations: readonly { readonly names: readonly string[]; readonly nodes: readonly number[] }[];
}

function accessOf(properties: typeof Properties.Type = []): Accesses {
  const access = new Map<string, Access>();
  let named = false;
  for (const it of properties) {
    const { loaded = true, unloaded = true, loadSetNames = [] } = it.loadRestriction ?? {};
    const series = it.mobileRobotTypes?.map(
      ({ manufacturer, seriesName }) => `${manufacturer}.${seriesName}`,
    );
    for (const type of [
      it.vehicleTypeId,
      it.vehicleTypeIds,
      it.mobileRobotTypeId,
      it.mobileRobotTypeIds,
      series,
    ].flatMap((ids) => ids ?? [])) {
      named = true;
      if (loaded || unloaded)
        access.set(type, {
          byLoad: !loaded || !unloaded || loadSetNames.length > 0,
          trajectory: it.trajectory,
        });
    }
  }
  return named ? access : undefined;
}

export function decodeLif(document: unknown): Lif {
  const { layouts: direct = [], origins = [] } = readFile(document);
  const all = [direct, ...origins.map(({ layouts = [] }) => layouts)].flatMap((list, origin) =>
    list.map((layout) => ({ ...layout, origin })),
  );
  const layouts = all.map(({ layoutId, layoutLevelId, origin }, i) => ({
    id: layoutId ?? `${i + 1}`,
    level: layoutLevelId,
    origin,
  }));
  const nodes = all.flatMap(({ nodes: own = [] }, layout) =>
    own.map((node) => ({
      ...node.nodePosition,
      id: node.nodeId,
      title: node.nodeName ?? node.nodeDescriptor,
      layout,
      access: accessOf(node.vehicleTypeNodeProperties ?? node.mobileRobotTypeNodeProperties),
    })),
  );
  const indexOf = new Map<string, number>();
  nodes.forEach(({ id, layout }, i) => {
    if (indexOf.size === indexOf.set(id, i).size)
      throw new InputError(
        `layout ${layouts[layout].id}: the nodeId ${JSON.stringify(id)} is used twice; it must be unique in the file`,
      );
  });
  const find = (id: string, place: string): number => {
    const index = indexOf.get(id);
    if (index === undefined) throw new InputError(`${place}: there is no node ${JSON.stringify(id)}`);
    return index;
  };
  const edges = all
    .flatMap(({ edges: own = [] }) => own)
    .map(({ startNodeId, endNodeId, edgeId: id = `${startNodeId}-${endNodeId}`, ...edge }) => ({
      id,
      from: find(startNodeId, `edge ${id}, startNodeId`),
      to: find(endNodeId, `edge ${id}, endNodeId`),
      access: accessOf(edge.vehicleTypeEdgeProperties ?? edge.mobileRobotTypeEdgeProperties),
    }));
  const stations = all
    .flatMap(({ stations: own = [] }) => own)
    .map(({ stationId, stationName, interactionNodeIds = [] }) => ({
      names: stationName === undefined ? [stationId] : [stationId, stationName],
      nodes: interactionNodeIds.map((id) => find(id, `station ${stationId}, interactionNodeIds`)),
    }));
  return { layouts, nodes, edges, stations };
}
