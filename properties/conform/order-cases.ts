import { answerMove, answerOrder, type MoveLine, type OrderLine } from "../../models/io/order-lines.js";
import type { Random } from "../../models/math/random.js";
import { randomProposal, randomRun } from "../as-built/random-runs.js";

const RUNS = 600;
/** So many lines are sent with each kind of answer, since random ones seldom have a wait. */
const OF_EACH = 200;

/** A line of `length` edges, e0 from p0 to p1 and so on. Robot 1 drives along it, and robot 2 stands on its end. */
function corridor(length: number): OrderLine {
  const edges = Array.from({ length }, (_, k) => ({ id: `e${k}`, from: `p${k}`, to: `p${k + 1}` }));
  return {
    type: "order",
    edges,
    conflicts: [],
    robots: [{ id: 2, at: `p${length}`, legs: [], released: 0 }],
    proposal: [{ id: 1, at: "p0", legs: edges.map(({ id }, turn) => ({ edge: id, turn })) }],
  };
}

function invalidLines(): string[] {
  const line = corridor(2);
  const robot = (more: object): object => ({ id: 1, at: "p0", legs: [], released: 0, ...more });
  const leg = { edge: "e0", turn: 1 };
  return [
    { edges: [...line.edges, line.edges[0]] },
    { edges: [...line.edges, { id: "p1", from: "p0", to: "p2" }] },
    { conflicts: [["p0", "nowhere"]] },
    { conflicts: [["p0"]] },
    { robots: [robot({ at: "e0" })] },
    { robots: [robot({}), robot({ at: "p1" })] },
    { robots: [robot({}), robot({ id: 2 })] },
    { robots: [robot({ legs: [leg], released: 2 })] },
    { robots: [robot({ legs: [{ edge: "e1", turn: 1 }] })] },
    {
      robots: [
        robot({ legs: [{ ...leg, turn: 2 }], released: 1 }),
        robot({ id: 2, at: "p1", legs: [{ edge: "e1", turn: 1 }] }),
      ],
    },
    ...[-1, 0.5, true].map((turn) => ({ proposal: [{ id: 1, at: "p0", legs: [{ ...leg, turn }] }] })),
    { proposal: [{ id: 1, at: "p0", legs: [{ edge: "p1", turn: 1 }] }] },
    { proposal: undefined },
  ].map((change) => JSON.stringify({ ...line, ...change }));
}

/** The same order with turns that neither 32 bits nor a float can tell apart. */
function withHighTurns(line: OrderLine): OrderLine {
  const raised = <T extends OrderLine["proposal"][number]>(route: T): T => ({
    ...route,
    legs: route.legs.map(({ edge, turn }) => ({ edge, turn: turn + 2 ** 32 - 5 })),
  });
  return { ...line, robots: line.robots.map(raised), proposal: line.proposal.map(raised) };
}

export function orderLines(random: Random): (OrderLine | MoveLine | string)[] {
  const runs = Array.from({ length: RUNS }, () => randomRun(random));
  const moves = runs.map(({ floor, robots }): MoveLine => ({ type: "move", ...floor, robots }));
  const hasWait = (line: MoveLine): boolean =>
    answerMove(line).go.some((go, r) => !go && line.robots[r].released < line.robots[r].legs.length);
  const orders = runs.flatMap((run, k) =>
    [0, 1].map((): OrderLine => ({ ...moves[k], type: "order", proposal: randomProposal(run, random) })),
  );
  const accepted = orders.filter((line) => answerOrder(line).accepted).slice(0, OF_EACH);
  const refused = orders.filter((line) => !answerOrder(line).accepted).slice(0, 3 * OF_EACH);
  return [
    corridor(1),
    ...accepted,
    ...refused,
    ...accepted.slice(0, 50).map(withHighTurns),
    corridor(300),
    ...moves.filter(hasWait).slice(0, OF_EACH),
    ...moves.slice(0, OF_EACH),
    ...invalidLines(),
  ];
}
