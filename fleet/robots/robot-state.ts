// What a robot must remember through a restart. It is saved before each report, so no report is ever contradicted.
import * as Schema from "effect/Schema";
import type { HeldAuction } from "../../models/simulation/auction-record.js";
import { strikes, type Breakdown } from "../../models/simulation/breakdowns.js";
import { NONE } from "../../models/network/roads.js";
import { Robot } from "../../models/simulation/robot.js";
import { Held, Join, Leave, type Fact } from "../accounting/entries.js";
import { At, Figures, Index, Round, Status } from "./messages.js";
import { Digest, Flag, Owner, Step, Whole } from "../mqtt/wire.js";

const optional = Schema.optional;

/** Another robot, or itself, as it stood before this step. */
const SeenRobot = Schema.Struct({
  id: Whole,
  lane: Whole,
  cell: Whole,
  next: Index,
  drives: At.fields.drives,
});
export type SeenRobot = typeof SeenRobot.Type;

/** What round 1 showed. */
const Seen = Schema.Struct({
  lanes: Schema.Array(Whole),
  sights: Schema.Array(SeenRobot),
  draining: Schema.Boolean,
  anyBroken: Schema.Boolean,
  turn: optional(Whole),
  /** The answer to its probe, or -1. */
  closer: Index,
});
export type Seen = typeof Seen.Type;

export const RobotState = Schema.Struct({
  life: Whole,
  rules: Digest,
  /** The round to report for. Until it is admitted, `t` is the earliest step at which it may join. */
  t: Step,
  round: Round,
  stage: Schema.Literals(["joining", "driving", "docked", "lifted"]),
  /** The clock has said that it need report no more. */
  isEnded: Flag,
  /** The clock would not admit it, so it has no trip to go on with. */
  isRefused: Flag,
  job: Schema.Struct({
    id: Whole,
    from: Whole,
    to: Whole,
    start: optional(Whole),
    weight: optional(Schema.Number),
    owner: Owner,
  }),
  trip: Whole,
  route: Schema.Struct({ lanes: Schema.Array(Whole).check(Schema.isMinLength(1)), length: Whole }),
  figures: Figures,
  /** The ledger has not been told of this trip. */
  isNewTrip: Schema.Boolean,
  /** It was at the front of its dock, or may be now, and so reads the lanes ahead. */
  isNearFront: Schema.Boolean,
  breakdowns: Schema.Array(
    Schema.Struct({ robot: Whole, at: Step, steps: Step, lift: optional(Schema.Boolean) }),
  ),
  stopped: optional(Schema.Struct({ until: Step, lift: Schema.Boolean })),
  seen: optional(Seen),
  /** The topics and texts of its notes in the round before, which others may still lack. */
  told: Schema.Array(Schema.Tuple([Schema.String, Schema.String])),
  /** What the accountant and the recorder are due for the step before. */
  owed: Schema.Array(Schema.Union([Join, Leave, Held])),
  status: optional(Status),
});
export type RobotState = typeof RobotState.Type;

export function figuresOf(robot: Robot): RobotState["figures"] {
  const { cell, leg, departedAt, arrivedAt, waited, stood, longestStand, barred, lifted, value, paid } =
    robot;
  return { cell, leg, departedAt, arrivedAt, waited, stood, longestStand, barred, lifted, value, paid };
}

export const robotOf = ({ job, route, trip, figures, stopped }: RobotState): Robot =>
  Object.assign(new Robot(job, route, trip), figures, { broken: stopped !== undefined });

/** The part of a state that a trip begins with. */
export function tripStart(
  robot: Robot,
): Pick<RobotState, "job" | "trip" | "route" | "figures" | "isNewTrip" | "isNearFront"> {
  const { job, trip, route } = robot;
  return { job, trip, route, figures: figuresOf(robot), isNewTrip: true, isNearFront: true };
}

export const newRobotState = (
  robot: Robot,
  life: number,
  rules: string,
  breakdowns: readonly Breakdown[],
): RobotState => ({
  life,
  rules,
  t: robot.start + 1,
  round: 1,
  stage: "joining",
  told: [],
  owed: [],
  ...tripStart(robot),
  breakdowns: breakdowns.filter(({ robot: id }) => id === robot.id).sort((a, b) => a.at - b.at),
});

/** Begins the breakdown that is due at the state's step, if one is. */
function withBreakdown(state: RobotState): RobotState {
  const { t, breakdowns } = state;
  const robot = robotOf(state);
  const [due] = breakdowns;
  if (!due || robot.cell === NONE || !strikes(due, robot, t)) return state;
  return {
    ...state,
    breakdowns: breakdowns.slice(1),
    stopped: { until: t - 1 + due.steps, lift: due.lift ?? false },
  };
}

/** The state for the next step, given the robot as this one has left it and the auction that it bid in. */
export function afterStep(
  state: RobotState,
  robot: Robot,
  held: HeldAuction | undefined,
  isLifted: boolean,
): RobotState {
  const { t, stopped, seen } = state;
  const { id, owner } = robot;
  const isMended = stopped !== undefined && t >= stopped.until;
  const isHome = robot.arrivedAt > 0 && robot.cell === NONE;
  const lifted = !isHome && (isLifted || (isMended && stopped.lift));
  const figures = { ...figuresOf(robot), ...(lifted && { lifted, cell: NONE }) };
  const owed: Exclude<Fact, { kind: "offers" }>[] = [];
  if (state.isNewTrip) owed.push({ kind: "join", t, id, owner });
  if (held) owed.push({ kind: "auction", ...held });
  if (isHome || lifted) owed.push({ kind: "leave", t, id });
  return withBreakdown({
    ...state,
    t: t + 1,
    round: 1,
    figures,
    owed,
    seen: undefined,
    isNewTrip: false,
    stage: isHome ? "docked" : lifted ? "lifted" : "driving",
    isNearFront: seen?.turn !== undefined,
    stopped: isMended ? undefined : stopped,
    status: { t, figures, turn: robot.departedAt === t ? seen?.turn : undefined },
  });
}
