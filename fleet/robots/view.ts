import { follow, forward, isClear } from "../../kernel/guard.js";
import { integers, NO_LANE, type LaneState } from "../../kernel/index.js";
import type { Loads } from "../../models/simulation/metering.js";
import type { Roads } from "../../models/network/roads.js";
import type { SeenRobot } from "./robot-state.js";
import { probeTopic, type NoteOf, type AddressedNote } from "./messages.js";

/** The rings at which a lane begins and ends. */
export const ringBefore = ({ ringOf, network }: Roads, lane: number): number =>
  ringOf[network.lanes[lane].from];
export const ringAfter = ({ ringOf, network }: Roads, lane: number): number => ringOf[network.lanes[lane].to];

/** The few lanes that a robot has read at this step. Of any other it knows nothing. */
export class View {
  constructor(
    private readonly roads: Roads,
    private readonly lanes: readonly number[],
    private readonly sights: readonly SeenRobot[],
  ) {}

  knows(lane: number): boolean {
    return this.lanes.includes(lane);
  }

  /** A cell that it has not read counts as taken. */
  isTaken(cell: number): boolean {
    return !this.knows(this.roads.laneOf[cell]) || this.sights.some((sight) => sight.cell === cell);
  }

  /** Whether a lane cell is empty, and no robot on that lane drives into it. */
  isClear(cell: number): boolean {
    const isClaimed = this.sights.some((it) => it.drives && this.roads.ahead[it.cell] === cell);
    return isClear(integers, this.isTaken(cell), isClaimed);
  }

  headOf(lane: number): SeenRobot | undefined {
    const { laneOf, placeOf } = this.roads;
    const onLane = this.sights.filter((sight) => sight.lane === lane && laneOf[sight.cell] === lane);
    return onLane.sort((a, b) => placeOf[a.cell] - placeOf[b.cell]).at(-1);
  }

  /** `taken` lists a lane once for each place on it that this step has given away. */
  loads(taken: readonly number[] = []): Loads {
    const used = [...this.sights.map(({ lane }) => lane), ...taken];
    const byLane = (count: (lane: number) => number): Record<number, number> =>
      Object.fromEntries(this.lanes.map((lane) => [lane, count(lane)]));
    return {
      load: byLane((lane) => used.filter((it) => it === lane).length),
      size: byLane((lane) => this.roads.network.lanes[lane].cells.length),
    };
  }

  stateOf(lane: number): LaneState {
    const { load, size } = this.loads();
    const head = this.headOf(lane);
    // Below 0 only if some robot has broken the guard's rules.
    return {
      free: Math.max(0, size[lane] - load[lane]),
      hasHead: head !== undefined,
      next: head?.next ?? NO_LANE,
    };
  }

  /**
   * Takes a probe as far as robot `id` can, and addresses it to the ring where the next head waits, or its answer to
   * the ring that asked. A head reads its next lane too, so it can end a probe at a lane with nobody to answer.
   */
  carry(note: NoteOf<"probe">, id: number): AddressedNote {
    const { t, asked } = note;
    const { at, hops, mark, closer } = follow(integers, { ...note, closer: NO_LANE }, (probe) => {
      const lane = this.knows(probe.at) ? this.stateOf(probe.at) : undefined;
      const isMine = this.headOf(probe.at)?.id === id;
      return lane && (isMine || forward(integers, probe, lane).at === NO_LANE) ? lane : undefined;
    });
    if (at === NO_LANE)
      return { place: probeTopic(ringBefore(this.roads, asked)), note: { kind: "answer", t, asked, closer } };
    return { place: probeTopic(ringAfter(this.roads, at)), note: { ...note, at, hops, mark } };
  }
}
