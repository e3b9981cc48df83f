import { integers, NO_LANE } from "../../kernel/index.js";
import { NONE } from "../../models/network/roads.js";
import type { Robot } from "../../models/simulation/robot.js";
import type { Traffic } from "../../models/simulation/traffic.js";
import { allowsStep } from "./abstraction.js";
import type { LaneCounts } from "./lane.js";

interface Whereabouts {
  readonly lane: number;
  readonly inRing: boolean;
}

/** Traffic in the abstraction's terms, read from where the robots are and not from the simulator's counters. */
export interface Snapshot {
  readonly places: ReadonlyMap<Robot, Whereabouts>;
  readonly lanes: readonly LaneCounts<number>[];
}

export function snapshot({ onRoad, roads }: Traffic): Snapshot {
  const places = new Map<Robot, Whereabouts>();
  const lanes = roads.network.lanes.map(({ cells }) => ({
    size: cells.length,
    onLane: 0,
    inRing: 0,
    next: NO_LANE,
    headAt: -1,
  }));
  for (const robot of onRoad) {
    const inRing = roads.ringOf[robot.cell] !== NONE;
    const lane = inRing ? robot.lane : roads.laneOf[robot.cell];
    places.set(robot, { lane, inRing });
    lanes[lane][inRing ? "inRing" : "onLane"]++;
    if (inRing || roads.placeOf[robot.cell] < lanes[lane].headAt) continue;
    lanes[lane].headAt = roads.placeOf[robot.cell];
    lanes[lane].next = robot.nextLane;
  }
  return { places, lanes };
}

/** Whether the abstraction allows the change from one snapshot to the next. `allowed` remembers past answers. */
export function refines(before: Snapshot, after: Snapshot, allowed = new Set<string>()): boolean {
  const events = before.lanes.map(() => ({
    headEnters: false,
    landed: 0,
    departed: 0,
    removed: 0,
    liftedFromRing: 0,
  }));
  for (const [robot, was] of before.places) {
    const now = after.places.get(robot);
    if (!now) events[was.lane][was.inRing ? "liftedFromRing" : "removed"]++;
    else if (was.inRing && !now.inRing) events[was.lane].landed++;
    else if (!was.inRing && now.inRing) events[was.lane].headEnters = true;
  }
  for (const [robot, { lane }] of after.places) if (!before.places.has(robot)) events[lane].departed++;
  let key = "";
  events.forEach(({ headEnters, landed, departed, removed, liftedFromRing }, l) => {
    key += `${headEnters} ${landed} ${departed} ${removed} ${liftedFromRing}`;
    for (const { size, onLane, inRing, next } of [before.lanes[l], after.lanes[l]])
      key += ` ${size} ${onLane} ${inRing} ${next};`;
  });
  if (allowed.has(key)) return true;
  return allowsStep(integers, before.lanes, events, after.lanes) && !!allowed.add(key);
}
