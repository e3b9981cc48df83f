import type { Contestant } from "../../built/options.js";
import type { BuiltReplay } from "../../built/replay.js";
import { kindOf } from "../../kinds.js";
import { colouring, type ColourBy, type Colouring } from "../colours.js";

const IDLE = "#8b95a5";

/** A robot has the colour of its owner, or that of the class of its job. */
export class RobotColours {
  private readonly kinds: string[];
  private readonly byKind: Colouring;
  private readonly byOwner: Colouring;

  constructor(private readonly replay: BuiltReplay) {
    const { jobs, robots } = replay.facts;
    this.kinds = [...new Set(jobs.map(({ kind }) => kind))];
    this.byKind = colouring(
      jobs.map(({ kind }) => ({ id: this.kinds.indexOf(kind), kind })),
      "kind",
    );
    this.byOwner = colouring(
      robots.map(({ owner }, id) => ({ id, owner, kind: "" })),
      "owner",
    );
  }

  keyBy(by: ColourBy): Colouring {
    return by === "owner" ? this.byOwner : this.byKind;
  }

  ofRobot(by: ColourBy, robot: number, t: number): string {
    if (by === "owner") return this.byOwner.colourOf(robot);
    const job = this.replay.jobOf(robot, t);
    return job ? this.byKind.colourOf(this.kinds.indexOf(job.kind)) : IDLE;
  }

  /** By the job that it bid for in the contest of step `t`, whatever job it has now. */
  ofBidder(by: ColourBy, { id, weight }: Contestant, t: number): string {
    const robot = this.replay.indexOf(id);
    const kind = weight === undefined ? -1 : this.kinds.indexOf(kindOf(weight));
    return by === "kind" && kind >= 0 ? this.byKind.colourOf(kind) : this.ofRobot(by, robot, t);
  }
}
