// What the checker reads of a trace of version 2. It is written apart from the simulator's types on purpose.
import * as Schema from "effect/Schema";
import { decoder } from "../../models/io/decode.js";
import { InputError } from "../../models/io/input-error.js";

const { Array: List, Finite, optional, Struct } = Schema;
const Whole = Schema.Int.check(Schema.isGreaterThanOrEqualTo(0));
const Wholes = List(Whole);
const Pairs = List(Schema.Tuple([Whole, Whole]));
const ByRobot = Schema.Record(Schema.String, Whole);
const Metres = Finite.check(Schema.isBetween({ minimum: -1e12, maximum: 1e12 }));
const point = { x: Metres, y: Metres };
const Length = Finite.check(Schema.isGreaterThanOrEqualTo(0));
const headings = optional(List(Finite).check(Schema.isMinLength(1)));

const Header = Struct({
  format: Schema.Literal("sparcas-trace"),
  version: Schema.Literal(2),
  cells: List(
    Struct({
      ...point,
      level: optional(Schema.String),
      node: optional(Schema.String),
      next: Wholes,
      headings,
    }),
  ),
  robots: List(Struct({ id: Whole, from: optional(Whole), fleet: optional(Whole) })),
  clearance: optional(Length),
  tolerance: optional(Length),
  bodies: optional(
    List(
      Struct({ front: Metres, back: Metres, left: Metres, right: Metres, round: optional(Schema.Boolean) }),
    ).check(Schema.isMinLength(1)),
  ),
  edges: optional(
    List(
      Struct({
        from: Whole,
        to: Whole,
        steps: optional(Whole),
        bends: optional(List(Struct(point))),
        fleets: optional(Wholes),
        closedToLoaded: optional(Wholes),
        closedToEmpty: optional(Wholes),
        headings,
      }),
    ),
  ),
  groups: optional(List(Struct({ name: Schema.String, cells: Wholes, edges: Pairs }))),
  steps: optional(Whole),
  live: optional(Schema.Boolean),
});
const Step = Struct({
  t: Whole,
  at: ByRobot,
  moving: optional(ByRobot),
  waits: optional(ByRobot),
  jobs: optional(
    List(Struct({ robot: Whole, to: Whole, loaded: optional(Schema.Boolean), via: optional(Whole) })),
  ),
  closed: optional(Pairs),
  done: optional(Wholes),
  broken: optional(Wholes),
  lifted: optional(Wholes),
  added: optional(Wholes),
  resumed: optional(Wholes),
  cancelled: optional(Wholes),
  dropped: optional(Wholes),
  fleets: optional(ByRobot),
});

export type CheckedHeader = typeof Header.Type;
export type CheckedStep = typeof Step.Type;

const decodeHeader = decoder(Header, "ignore");
export const readStep = decoder(Step, "ignore");

/** @throws InputError if the line is no such header, or names a cell that it lacks. */
export function readHeader(line: unknown): CheckedHeader {
  const header = decodeHeader(line);
  const { cells, robots, edges = [], groups = [] } = header;
  if (new Set(robots.map(({ id }) => id)).size < robots.length)
    throw new InputError("robots: two have the same id");
  const bodiless = robots.find(({ fleet = 0 }) => fleet >= (header.bodies?.length ?? Infinity));
  if (bodiless)
    throw new InputError(`bodies: there is none for fleet ${bodiless.fleet} of robot ${bodiless.id}`);
  const named = {
    cells: cells.flatMap(({ next }) => next),
    robots: robots.flatMap(({ from }) => from ?? []),
    edges: edges.flatMap(({ from, to }) => [from, to]),
    groups: groups.flatMap((group) => [...group.cells, ...group.edges.flat()]),
  };
  for (const [key, list] of Object.entries(named)) {
    const stray = list.find((cell) => cell >= cells.length);
    if (stray !== undefined)
      throw new InputError(`${key}: the header names cell ${stray}, but has only ${cells.length}`);
  }
  return header;
}
