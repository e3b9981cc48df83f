// A running manager's site as a recording of no steps, so that the replay's own viewer can show it.
import type { SiteOverview, SitePlan } from "../../../fleet/vda5050/as-built/overview-format.js";
import { kindOf } from "../kinds.js";
import { NumberWriter } from "../numbers.js";
import { NONE, type BuiltFacts } from "./recording.js";
import { BuiltReplay } from "./replay.js";

export function replayOfFrame(plan: SitePlan, frame: SiteOverview, earlier?: BuiltReplay): BuiltReplay {
  const { step, vehicles, contests, closed, lost } = frame;
  const numbers = new NumberWriter();
  vehicles.forEach(({ place = NONE }, robot) => numbers.put(...[place, NONE, robot].map((it) => it - NONE)));
  const facts: BuiltFacts = {
    ...plan,
    headline: `live, ${plan.rule ?? plan.traffic}`,
    steps: 0,
    liveStep: step,
    isByEvent: true,
    robots: vehicles.map(({ id, name, owner, agv, position }) => ({ id, name, owner, agv, position })),
    jobs: vehicles.flatMap(({ job }, robot) =>
      job ? { robot, to: job.to, via: job.via, loaded: job.loaded, kind: kindOf(job.weight), given: 0 } : [],
    ),
    auctions: contests.map(({ step: held, auction }) => ({ t: held - step, auction })),
    activities: vehicles.map(({ activity }) => activity),
    routes: Object.fromEntries(vehicles.map(({ id, route }) => [id, route])),
    lost,
    closures: [{ t: 0, edges: closed }],
  };
  return new BuiltReplay(facts, numbers.bytes, earlier?.places);
}
