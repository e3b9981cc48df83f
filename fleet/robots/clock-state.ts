import * as Schema from "effect/Schema";
import { Docks } from "../../models/simulation/docks.js";
import { Report, Round } from "./messages.js";
import { Digest, Step, Whole } from "../mqtt/wire.js";

const Docked = Schema.Struct({ id: Whole, cell: Whole });

/** All that the clock must remember through a restart. It holds no map, route or bid. */
export const ClockState = Schema.Struct({
  /** The round that is not yet sealed. */
  t: Step,
  round: Round,
  /** What the fleet drives by. It is there once the first robot has been admitted. */
  rules: Schema.optional(Digest),
  /** The fleet, and the last seal that each robot was sent. */
  members: Schema.Array(Schema.Struct({ id: Whole, life: Whole, seal: Schema.String })),
  joining: Schema.Array(Schema.Tuple([Whole, Report])),
  /** The last `life` number of each robot that has left, so that a late copy of its first report does not admit it again. */
  left: Schema.Array(Schema.Tuple([Whole, Whole])),
  /** The robots in the docks, in the order they came. */
  lines: Schema.Array(Schema.Array(Docked)),
});
export type ClockState = typeof ClockState.Type;

export const NEW_CLOCK: ClockState = { t: 1, round: 1, members: [], joining: [], left: [], lines: [] };

/** The docks' lines after a step, kept by the simulator's own `Docks`. */
export function linesAfter(
  lines: ClockState["lines"],
  reports: ReadonlyMap<number, Report>,
): ClockState["lines"] {
  const docks = new Docks<{ id: number; job: { from: number }; stood: 0 }>();
  const add = (id: number, from: number): void => docks.add({ id, job: { from }, stood: 0 });
  const waits = (id: number): boolean => reports.get(id)?.dock !== undefined;
  for (const line of lines)
    line.forEach(({ id, cell }, place) => (place === 0 || waits(id)) && add(id, cell));
  docks.release(({ id }) => !waits(id));

  const known = new Set(lines.flat().map(({ id }) => id));
  const newcomers = [...reports].flatMap(([id, { dock }]) => (dock && !known.has(id) ? { id, ...dock } : []));
  // Robots that have just docked came before those that start now.
  const last = Number.MAX_SAFE_INTEGER;
  newcomers.sort((a, b) => (a.trip ?? last) - (b.trip ?? last) || a.id - b.id);
  for (const { id, cell } of newcomers) add(id, cell);
  return docks.lines.map((line) => line.map(({ id, job }) => ({ id, cell: job.from })));
}
