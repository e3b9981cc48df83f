// Visits every state of a small network with the simulator's own step. Whatever a step reads that is not
// in the state is a free choice: who wins each auction, which docks have a robot waiting, where robots go.
import type { Auction, Group } from "../../kernel/index.js";
import type { Network } from "../../models/network/network.js";
import { NONE, Roads } from "../../models/network/roads.js";
import { Robot } from "../../models/simulation/robot.js";
import { Collision, Traffic } from "../../models/simulation/traffic.js";
import type { Placed } from "../report/counterexample.js";
import { refines, snapshot } from "./refinement.js";

type State = readonly Placed[];

/** `refinement` is a step that the lane-count abstraction does not allow. */
export type Failure = "gridlock" | "collision" | "refinement";

export interface Exploration {
  readonly states: number;
  /** The first bad state found, with the states that lead to it from empty roads. */
  readonly failure?: {
    readonly kind: Failure;
    readonly path: readonly State[];
  };
}

export interface ExploreOptions {
  readonly guard: boolean;
  /** Whether any robot may be lifted off between steps. */
  readonly lifts: boolean;
  /** Whether to go on past a state in which no robot moves. */
  readonly mayLock?: boolean;
  /** The sets of movers that an auction may end in. */
  readonly outcomes: (auction: Auction) => readonly Group[];
}

type Choose = <T>(options: readonly T[]) => T;

/** Calls `play` once for each way that its calls of `choose` can go. */
function everyWay(play: (choose: Choose) => void): void {
  const taken: { index: number; count: number }[] = [];
  do {
    let depth = 0;
    play((options) => options[(taken[depth++] ??= { index: 0, count: options.length }).index]);
    while (taken.length > 0 && ++taken[taken.length - 1].index === taken[taken.length - 1].count) taken.pop();
  } while (taken.length > 0);
}

const keyOf = (state: State): string =>
  state.map(({ cell, lane, next, goal }) => `${cell} ${lane} ${next ?? ""} ${goal ?? ""}`).join();

class Explorer {
  private readonly roads: Roads;
  /** For each lane, the lanes that leave the ring it leads to. */
  private readonly onward: number[][];
  private readonly allowed = new Set<string>();

  constructor(
    private readonly network: Network,
    private readonly options: ExploreOptions,
  ) {
    this.roads = new Roads(network);
    const { ringOf } = this.roads;
    this.onward = network.lanes.map(({ to }) =>
      network.lanes.flatMap(({ from }, l) => (ringOf[from] === ringOf[to] ? [l] : [])),
    );
  }

  /** The states after one step or one lift, before new plans are chosen; or what went wrong. */
  successors(state: State): State[] | Failure {
    const { guard, lifts, mayLock, outcomes } = this.options;
    const found = new Map<string, State>();
    const taken = new Set(state.map(({ cell }) => cell));
    let fault: Failure | undefined;
    const play = (choose: Choose): void => {
      const decide = (auction: Auction): { go: boolean[]; pay: number[] } => {
        const movers = choose(outcomes(auction));
        return { go: auction.bidders.map((_, i) => movers.includes(i)), pay: auction.bidders.map(() => 0) };
      };
      const traffic = new Traffic(this.roads, decide, { guard, metering: false, patience: Infinity });
      const was = new Map(state.map((placed) => [this.put(traffic, placed), placed]));
      const before = snapshot(traffic);
      const lifted = lifts ? choose([undefined, ...was.keys()]) : undefined;
      if (lifted) traffic.lift(lifted);
      else {
        // Beside a taken cell a robot always waits, since letting it out would be a collision.
        for (const { cell } of this.network.docks)
          if (taken.has(cell) || choose([false, true]))
            traffic.join(this.robotAt({ cell, lane: this.roads.laneOf[cell] }));
        if (!traffic.step().moved && state.length > 0 && !mayLock) fault ??= "gridlock";
      }
      const cells = new Set(traffic.onRoad.map(({ cell }) => cell));
      const follows = (robot: Robot): boolean =>
        this.roads.laneOf[robot.cell] !== NONE &&
        taken.has(robot.cell) &&
        was.get(robot)?.cell !== robot.cell;
      if (cells.size < traffic.onRoad.length || traffic.onRoad.some(follows)) fault = "collision";
      if (guard && !refines(before, snapshot(traffic), this.allowed)) fault ??= "refinement";
      const after = traffic.onRoad
        .map((robot) => {
          const { next, goal } = (robot.leg === 0 && was.get(robot)) || {};
          return { cell: robot.cell, lane: robot.lane, next, goal };
        })
        .sort((a, b) => a.cell - b.cell);
      found.set(keyOf(after), after);
    };
    try {
      everyWay(play);
    } catch (error) {
      if (error instanceof Collision) return "collision";
      throw error;
    }
    return fault ?? [...found.values()];
  }

  /** Every way to give plans to the robots that need one: a head, or one that ends its trip where it is. */
  withPlans(state: State): State[] {
    const { laneOf, placeOf } = this.roads;
    const planned: State[] = [];
    everyWay((choose) => {
      const plan = (robot: Placed): Placed => {
        const { cell, lane } = robot;
        if (laneOf[cell] === NONE || robot.next !== undefined || robot.goal !== undefined) return robot;
        if (state.some((other) => laneOf[other.cell] === lane && placeOf[other.cell] > placeOf[cell]))
          return choose([robot, { cell, lane, goal: cell }]);
        const goals = this.network.lanes[lane].cells
          .slice(placeOf[cell])
          .map((goal) => ({ cell, lane, goal }));
        return choose<Placed>([...goals, ...this.onward[lane].map((next) => ({ cell, lane, next }))]);
      };
      planned.push(state.map(plan));
    });
    return planned;
  }

  private robotAt({ cell, lane, next, goal }: Placed): Robot {
    const lanes = goal === undefined ? [lane, next ?? this.onward[lane][0]] : [lane];
    return new Robot({ id: cell, from: cell, to: goal ?? NONE }, { lanes, length: 0 });
  }

  private put(traffic: Traffic, placed: Placed): Robot {
    const robot = this.robotAt(placed);
    traffic.place(robot, placed.cell);
    if (placed.goal === placed.cell) robot.arrivedAt = 1;
    return robot;
  }
}

/** Checks in every reachable state that some robot moves, none collide, and the step refines the abstraction. */
export function explore(network: Network, options: ExploreOptions): Exploration {
  const explorer = new Explorer(network, options);
  interface Visit {
    readonly state: State;
    readonly parent?: Visit;
  }
  const visits = new Map<string, Visit>([[keyOf([]), { state: [] }]]);
  const expanded = new Set<string>();
  for (const visit of visits.values()) {
    const result = explorer.successors(visit.state);
    if (typeof result === "string") {
      const path: State[] = [];
      for (let at: Visit | undefined = visit; at; at = at.parent) path.unshift(at.state);
      return { states: visits.size, failure: { kind: result, path } };
    }
    for (const next of result) {
      if (expanded.size === expanded.add(keyOf(next)).size) continue;
      for (const state of explorer.withPlans(next))
        if (!visits.has(keyOf(state))) visits.set(keyOf(state), { state, parent: visit });
    }
  }
  return { states: visits.size };
}
