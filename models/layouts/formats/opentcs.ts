// openTCS plant models, of file versions 0.0.2 to 7.
import * as Schema from "effect/Schema";
import { decoder } from "../../io/decode.js";
import { InputError, within } from "../../io/input-error.js";
import { listOf, maybe, Measure, Name, Truth } from "./fields.js";
import { distance } from "../../math/geometry.js";
import type { Edge, Graph, GraphNode } from "../graph/graph.js";
import type { Notes } from "../graph/notes.js";

const older = { xPosition: maybe(Measure), yPosition: maybe(Measure) };
const File = Schema.Struct({
  point: listOf(
    Schema.Struct({
      name: Name,
      positionX: maybe(Measure),
      positionY: maybe(Measure),
      ...older,
      pointLayout: listOf(Schema.Struct(older)),
    }),
  ),
  path: listOf(
    Schema.Struct({
      name: Name,
      sourcePoint: Name,
      destinationPoint: Name,
      length: maybe(Measure),
      maxVelocity: Measure,
      maxReverseVelocity: Measure,
      locked: maybe(Truth),
      peripheralOperation: listOf(Schema.Unknown),
    }),
  ),
  location: listOf(
    Schema.Struct({ name: Name, locked: maybe(Truth), link: listOf(Schema.Struct({ point: Name })) }),
  ),
  block: listOf(Schema.Unknown),
  visualLayout: listOf(
    Schema.Struct({
      modelLayoutElement: listOf(
        Schema.Struct({
          visualizedObjectName: maybe(Name),
          property: listOf(Schema.Struct({ name: Name, value: maybe(Name) })),
        }),
      ),
    }),
  ),
});
const readFile = decoder(File, "ignore");

const readMeasure = decoder(Measure, "ignore");

const METRE = 1000;

function nodesOf({ point: points = [], visualLayout = [] }: typeof File.Type, notes: Notes): GraphNode[] {
  const nodes = points.map(
    ({ name, xPosition, yPosition, positionX: x = xPosition, positionY: y = yPosition }) => {
      if (x === undefined || y === undefined)
        throw new InputError(`point ${name}: expected positionX and positionY`);
      return { name, x: x / METRE, y: y / METRE };
    },
  );
  if (nodes.length < 2 || nodes.some((node) => distance(node, nodes[0]) > 0)) return nodes;
  // Before version 7, a model may place its points in the drawing alone.
  const elements = new Map(
    visualLayout
      .flatMap((it) => it.modelLayoutElement ?? [])
      .map((it) => [it.visualizedObjectName, it.property]),
  );
  const drawn = points.map(({ name, pointLayout: [own] = [] }) => {
    const property = (key: string): number =>
      within(`point ${name}, ${key}`, () =>
        readMeasure(elements.get(name)?.find((it) => it.name === key)?.value ?? 0),
      );
    return {
      name,
      x: (own?.xPosition ?? property("POSITION_X")) / METRE,
      y: (own?.yPosition ?? property("POSITION_Y")) / METRE,
    };
  });
  const isDrawn = drawn.some((node) => distance(node, drawn[0]) > 0);
  notes.add(
    "guessed",
    `the model gives all its points one position, so ${isDrawn ? "they are taken to lie where they are drawn" : "only the paths' stated lengths count"}`,
  );
  return isDrawn ? drawn : nodes;
}

export function readPlantModel(document: unknown, notes: Notes): Graph {
  const model = readFile(document);
  const { path: paths = [], location: locations = [], block: blocks = [] } = model;
  const nodes = nodesOf(model, notes);
  const indexOf = new Map<string | undefined, number>();
  nodes.forEach(({ name }, i) => {
    if (indexOf.size === indexOf.set(name, i).size)
      throw new InputError(`two points are named ${JSON.stringify(name)}`);
  });
  const find = (name: string, place: string): number => {
    const index = indexOf.get(name);
    if (index === undefined) throw new InputError(`${place}: there is no point ${JSON.stringify(name)}`);
    return index;
  };

  let tooShort = 0;
  const edges = paths.flatMap(({ name, maxVelocity, maxReverseVelocity, locked, ...path }): Edge[] => {
    const from = find(path.sourcePoint, `path ${name}, sourcePoint`);
    const to = find(path.destinationPoint, `path ${name}, destinationPoint`);
    if (locked || (maxVelocity === 0 && maxReverseVelocity === 0)) {
      notes.add("left out", `path ${name} ${locked ? "is locked" : "has a top speed of 0 both ways"}`, [
        nodes[from],
        nodes[to],
      ]);
      return [];
    }
    const length = path.length === undefined ? undefined : path.length / METRE;
    if (length !== undefined && length < 0.99 * distance(nodes[from], nodes[to])) tooShort++;
    return [
      ...(maxVelocity === 0 ? [] : [{ from, to, length }]),
      ...(maxReverseVelocity === 0 ? [] : [{ from: to, to: from, length }]),
    ];
  });
  if (tooShort > 0)
    notes.add(
      "assumed",
      `a path is no shorter than the straight line between its points; paths that say otherwise: ${tooShort}`,
    );
  notes.unmodelled({
    "blocks, which limit the vehicles in an area": blocks.length,
    "paths that wait for a door or another device": paths.filter(
      ({ peripheralOperation }) => peripheralOperation,
    ).length,
  });

  const stations = locations.flatMap(({ name, locked, link = [] }) => {
    const served = link.map(({ point }) => find(point, `location ${name}, link`));
    if (!locked && served.length > 0) return [{ names: [name], nodes: served }];
    const why = locked ? "is locked" : "is linked to no point";
    notes.add("left out", `location ${name} ${why}`);
    notes.absent.set(name, `it ${why}`);
    return [];
  });
  return { nodes, edges, stations };
}
