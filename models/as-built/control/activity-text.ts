// An activity in words. The pages bundle this file, so it imports only types.
import type { WaitCause } from "../order/route-history.js";
import type { Activity, ActivityState } from "./activity.js";

/** How a reader knows things. */
export interface Names<Contest> {
  /** Such as "robot 4". */
  robot(id: number): string;
  /** Such as "from A to near B". */
  stretch(places: readonly number[]): string;
  edge(ends: readonly number[]): string;
  /** Such as "the auction at step 40". */
  contest(contest: Contest): string;
}

const PLAIN: Readonly<Record<ActivityState, string>> = {
  driving: "is driving",
  "making-way": "is making way",
  parking: "is driving to a place where it can rest",
  dwelling: "dwells at the goal that it has reached",
  picking: "is picking up its load",
  dropping: "is dropping its load",
  idle: "is idle, with no job",
  early: "waits for the time at which its job may start",
  "held-back": "has a job that is held back from the planner",
  waiting: "waits",
  closed: "waits at a closed edge",
  blocked: "waits, since a vehicle that is off its course blocks its way",
  "no-route": "has no route yet",
  ready: "is about to be given its way",
  late: "may drive, and is late in setting out",
  held: "is held",
  broken: "has broken down",
  paused: "is paused by the operator",
};

function unaskedText(traffic = "auction"): string {
  if (traffic === "first-come" || traffic === "route-lock") return `which decides under ${traffic}`;
  if (traffic === "fewest-steps") return "and the planner found no offer to pass it that saves steps in all";
  return "and the planner found no offer to pass it";
}

/** It follows "because". */
function causeText(cause: WaitCause, other: string, contest: string, traffic?: string): string {
  const texts: Record<WaitCause, string> = {
    yielded: `it yielded to ${other} in ${contest}`,
    "not-taken": `its offer to go first was not taken in ${contest}`,
    "there-first": `${other} was there, or cleared to drive there, before this route was planned`,
    "planned-first": `${other} planned first, ${unaskedText(traffic)}`,
    replanned: `${other} had its turn there before this route was last changed`,
    "fitted-in": `${other} planned later, and was fitted into a gap that this route's forecast left`,
    "gives-way": `it was given a route that lets ${other} through`,
    "is-given-way": `${other} gives way to it, and has to pass there to do so`,
    together: "the two routes were planned together, to let a third robot through",
    "put-off": "its own route has to wait for a closure or a held robot, and so comes last",
    occupied: `${other} holds the next place, and there is no passing order`,
    unknown: `${other} has the earlier turn in a passing order that was restored without its history`,
  };
  return texts[cause];
}

/** The rest of a sentence about the vehicle, such as "waits for robot 3 to clear the stretch from A to B, because ...". */
export function activityText<Contest>(activity: Activity<Contest>, names: Names<Contest>): string {
  const { state, waitsFor, stretch, cause, contest, makesWayFor, trouble, traffic } = activity;
  const other = waitsFor === undefined ? "" : names.robot(waitsFor);
  const where = stretch?.length
    ? ` ${state === "waiting" ? names.stretch(stretch) : names.edge(stretch)}`
    : "";
  switch (state) {
    case "waiting": {
      const decider = contest === undefined ? "a contest" : names.contest(contest);
      const why = cause ? `, because ${causeText(cause, other, decider, traffic)}` : "";
      return `waits for ${other}${where && ` to clear the stretch${where}`}${why}`;
    }
    case "no-route": {
      const causes = [
        other && `${other} stands or has its route`,
        where && `the edge${where} cannot be entered`,
      ];
      const found = causes.filter(Boolean).join(", and ");
      return `${PLAIN[state]}: ${found ? `on its shortest way ${found}` : "the planner has found none past the other robots"}`;
    }
    case "closed":
    case "blocked":
      return `${PLAIN[state]}${where}`;
    case "making-way":
      return makesWayFor === undefined ? PLAIN[state] : `${PLAIN[state]} for ${names.robot(makesWayFor)}`;
    default:
      return trouble ?? PLAIN[state];
  }
}

/** The same with no reason, as it is said of the robot that another waits for. */
export const briefText = (state: ActivityState): string => PLAIN[state];
