// Where an openTCS model draws its points, and the curves of its paths.
import { decoder } from "../../io/decode.js";
import { InputError, within } from "../../io/input-error.js";
import { bearing, distance, onward, type Point } from "../../math/geometry.js";
import type { DrawnLine } from "../graph/graph.js";
import type { Notes } from "../graph/notes.js";
import { Measure } from "./fields.js";
import { pointsOf } from "./nurbs.js";
import { METRE, type PlantModel } from "./opentcs-keys.js";

const readMeasure = decoder(Measure, "ignore");

/** In the model's unit for each of the drawing's. */
const DEFAULT_SCALE = 50;
/** By the number of control points: a quadratic curve, a cubic one, and two cubic ones that join at the third. */
const KNOTS = new Map([
  [1, [0, 0, 0, 1, 1, 1]],
  [2, [0, 0, 0, 0, 1, 1, 1, 1]],
  [5, [0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2]],
]);

interface PathLayout {
  readonly connectionType?: string;
  readonly controlPoint?: readonly Point[];
}

type Named = Point & { readonly name: string };

export class Drawing {
  private readonly points;
  /** The oldest versions keep the drawing apart, as properties under each element's name. */
  private readonly elements;
  private readonly scale: Point;

  constructor({ point: points = [], visualLayout = [] }: PlantModel) {
    this.points = new Map(points.map(({ name, pointLayout }) => [name, pointLayout?.at(0)]));
    this.elements = new Map(
      visualLayout
        .flatMap((it) => it.modelLayoutElement ?? [])
        .map((it) => [it.visualizedObjectName, it.property]),
    );
    const { scaleX, scaleY } = visualLayout.at(0) ?? {};
    this.scale = { x: (scaleX || DEFAULT_SCALE) / METRE, y: (scaleY || DEFAULT_SCALE) / METRE };
  }

  /** In metres. From version 7 on, a point has no position in the drawing but its own. */
  positionOf(name: string): Point | undefined {
    const own = this.points.get(name);
    const read = (key: string): number | undefined => {
      const text = this.property(name, key);
      return text === undefined ? undefined : within(`point ${name}, ${key}`, () => readMeasure(text));
    };
    const [x, y] = [own?.xPosition ?? read("POSITION_X"), own?.yPosition ?? read("POSITION_Y")];
    return (x ?? y) === undefined ? undefined : { x: (x ?? 0) / METRE, y: (y ?? 0) / METRE };
  }

  /** The line that is drawn for a path, unless it is straight. */
  curveOf(
    name: string,
    layout: PathLayout | undefined,
    from: Named,
    to: Named,
    notes: Notes,
  ): DrawnLine | undefined {
    const { connectionType: type = "DIRECT", controlPoint: given = [] } = layout ?? this.oldLayoutOf(name);
    if (type === "DIRECT") return undefined;
    const [start, end] = [from, to].map((point) => this.positionOf(point.name) ?? point);
    if (given.length === 0 || distance(start, end) === 0 || distance(from, to) === 0) {
      notes.count("assumed", "a path is straight if the model does not say where its bends lie; such paths");
      return undefined;
    }
    // The drawing's y points down. Where it has the ends elsewhere, the curve is turned and scaled to fit the true ones.
    const [turn, stretch] = [
      bearing(from, to) - bearing(start, end),
      distance(from, to) / distance(start, end),
    ];
    const inner = given
      .map(({ x, y }) => ({ x: x * this.scale.x, y: -y * this.scale.y }))
      .map((point) => onward(from, bearing(start, point) + turn, distance(start, point) * stretch));
    if (type === "POLYPATH") return { bends: inner, isSmooth: false };
    const knotVector = KNOTS.get(inner.length);
    if (!knotVector)
      throw new InputError(`expected 1, 2 or 5 control points for ${type}, got ${inner.length}`);
    const degree = Math.min(3, inner.length + 1);
    const samples = pointsOf({ degree, knotVector, controlPoints: [from, ...inner, to] });
    return samples && { bends: samples.slice(1, -1), isSmooth: true };
  }

  private oldLayoutOf(name: string): PathLayout {
    const pairs = this.property(name, "CONTROL_POINTS")?.split(";").filter(Boolean) ?? [];
    const controlPoint = pairs.map((pair) => {
      const [x, y] = pair.split(",");
      return within("CONTROL_POINTS", () => ({ x: readMeasure(x), y: readMeasure(y) }));
    });
    return { connectionType: this.property(name, "CONN_TYPE"), controlPoint };
  }

  private property(name: string, key: string): string | undefined {
    return this.elements.get(name)?.find((it) => it.name === key)?.value;
  }
}
