// A LIF file's layouts as one list of nodes, edges and stations, with ids resolved.
import { decoder } from "../../io/decode.js";
import { InputError } from "../../io/input-error.js";
import type { Point } from "../../math/geometry.js";
import type { Notes } from "../graph/notes.js";
import {
  LifFile,
  LifLayout,
  LifStation,
  Origin,
  type EdgeProperty,
  type LifEdge,
  type LifNode,
  type NodeProperty,
} from "./lif-keys.js";

const readFile = decoder(LifFile.schema, "ignore");

export type NodeAccess = typeof NodeProperty.schema.Type;
export type EdgeAccess = typeof EdgeProperty.schema.Type;

/** What each vehicle type may do there. Nothing where no type is named, which the standard forbids. */
type Accesses<T> = ReadonlyMap<string, T> | undefined;

export interface Lif {
  readonly layouts: readonly { readonly id: string; readonly level?: string; readonly origin: number }[];
  readonly nodes: readonly (Point & {
    readonly id: string;
    readonly title?: string;
    readonly mapId?: string;
    readonly layout: number;
    readonly access: Accesses<NodeAccess>;
    /** What the file says for no type in particular. */
    readonly untyped?: NodeAccess;
    readonly source: typeof LifNode.schema.Type;
  })[];
  readonly edges: readonly {
    readonly id: string;
    readonly from: number;
    readonly to: number;
    readonly access: Accesses<EdgeAccess>;
    readonly untyped?: EdgeAccess;
    readonly source: typeof LifEdge.schema.Type;
  }[];
  readonly stations: readonly { readonly names: readonly string[]; readonly nodes: readonly number[] }[];
}

function accessOf<T extends NodeAccess>(properties: readonly T[] = []): { access: Accesses<T>; untyped?: T } {
  const access = new Map<string, T>();
  let named = false;
  for (const it of properties) {
    const { loaded = true, unloaded = true } = it.loadRestriction ?? {};
    const series = it.mobileRobotTypes?.map(
      ({ manufacturer, seriesName }) => `${manufacturer}.${seriesName}`,
    );
    const types = [it.vehicleTypeId, it.vehicleTypeIds, it.mobileRobotTypeId, it.mobileRobotTypeIds, series];
    for (const type of types.flatMap((ids) => ids ?? [])) {
      named = true;
      if (loaded || unloaded) access.set(type, it);
    }
  }
  return named ? { access } : { access: undefined, untyped: properties.at(0) };
}

export function decodeLif(document: unknown, notes: Notes): Lif {
  const file = readFile(document);
  const { layouts: direct = [], origins = [] } = file;
  const all = [direct, ...origins.map(({ layouts = [] }) => layouts)].flatMap((list, origin) =>
    list.map((layout) => ({ ...layout, origin })),
  );
  LifFile.take(file, notes);
  for (const origin of origins) Origin.take(origin, notes);
  for (const layout of all) LifLayout.take(layout, notes);
  const layouts = all.map(({ layoutId, layoutLevelId, origin }, i) => ({
    id: layoutId ?? `${i + 1}`,
    level: layoutLevelId,
    origin,
  }));
  const nodes = all.flatMap(({ nodes: own = [] }, layout) =>
    own.map((source) => ({
      x: source.nodePosition.x,
      y: source.nodePosition.y,
      id: source.nodeId,
      title: source.nodeName ?? source.nodeDescriptor,
      mapId: source.mapId ?? source.nodePosition.mapId,
      layout,
      source,
      ...accessOf(source.vehicleTypeNodeProperties ?? source.mobileRobotTypeNodeProperties),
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
    .map((source) => {
      const { startNodeId, endNodeId, edgeId: id = `${startNodeId}-${endNodeId}` } = source;
      return {
        id,
        from: find(startNodeId, `edge ${id}, startNodeId`),
        to: find(endNodeId, `edge ${id}, endNodeId`),
        source,
        ...accessOf(source.vehicleTypeEdgeProperties ?? source.mobileRobotTypeEdgeProperties),
      };
    });
  const stations = all
    .flatMap(({ stations: own = [] }) => own)
    .map((station) => {
      const { stationId, stationName, interactionNodeIds = [] } = station;
      LifStation.take(station, notes);
      return {
        names: stationName === undefined ? [stationId] : [stationId, stationName],
        nodes: interactionNodeIds.map((id) => find(id, `station ${stationId}, interactionNodeIds`)),
      };
    });
  return { layouts, nodes, edges, stations };
}
