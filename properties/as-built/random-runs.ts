// Random runs, with a planner that knows nothing of the rules and now and then breaks one on purpose.
import type { NamedFloor, RoutedRobot, NamedRoute } from "../../models/io/order-lines.js";
import type { Random } from "../../models/math/random.js";
import { endOf } from "./plain-rules.js";
import { OrderRun, type OrderEvent } from "./runs.js";

const PLACES = "ABCDEFG";
const ROBOTS = 3;
const EVENTS = 20;

const oneOf = <T>(list: readonly T[], random: Random): T => list[random(list.length)];

/** A line of places with some further edges. One that doubles another has a prime in its name. */
function randomFloor(random: Random): NamedFloor {
  const places = [...PLACES.slice(0, 4 + random(PLACES.length - 3))];
  const line = places.slice(1).flatMap((to, k) => [places[k] + to, to + places[k]]);
  const further = Array.from({ length: 4 }, () => oneOf(places, random) + oneOf(places, random));
  const ids = new Set([...line, ...further.map((id) => (line.includes(id) ? `${id}'` : id))]);
  const edges = [...ids].filter(([from, to]) => from !== to).map((id) => ({ id, from: id[0], to: id[1] }));
  const names = [...places, ...edges.map(({ id }) => id)];
  const conflicts = Array.from(
    { length: random(9) },
    () => [oneOf(names, random), oneOf(names, random)] as const,
  );
  return { edges, conflicts };
}

function randomRoute(
  floor: NamedFloor,
  id: number,
  old: RoutedRobot | undefined,
  random: Random,
): NamedRoute {
  const errs = (): boolean => random(16) === 0;
  const at = old && !errs() ? old.at : oneOf(floor.edges, random).from;
  const edges = (old?.legs ?? []).slice(0, old && random(8) ? old.released : 0).map(({ edge }) => edge);
  for (let more = random(4); more > 0; more--) {
    const from = edges.length > 0 ? endOf(floor, edges[edges.length - 1]) : at;
    edges.push(oneOf(errs() ? floor.edges : floor.edges.filter((edge) => edge.from === from), random).id);
  }
  let turn = random(8);
  return {
    id,
    at,
    legs: edges.map((edge) => ({ edge, turn: (turn = errs() ? random(turn + 1) : turn + 1 + random(2)) })),
  };
}

/** New routes for one robot or two. */
export function randomProposal({ floor, robots }: OrderRun, random: Random): NamedRoute[] {
  const ids = new Set(Array.from({ length: random(4) ? 1 : 2 }, () => 1 + random(ROBOTS)));
  return [...ids].map((id) =>
    randomRoute(
      floor,
      id,
      robots.find((it) => it.id === id),
      random,
    ),
  );
}

function randomEvent(run: OrderRun, random: Random): OrderEvent {
  const moving = run.robots.filter(({ legs }) => legs.length > 0);
  if (run.robots.length === 0 || random(5) >= 2 * moving.length)
    return { kind: "proposal", routes: randomProposal(run, random) };
  const { id } = oneOf(moving.length > 0 && random(4) ? moving : run.robots, random);
  return { kind: random(16) === 0 ? "removal" : random(3) ? "request" : "report", robot: id };
}

/** A run that is not finished yet. */
export function randomRun(random: Random): OrderRun {
  const run = new OrderRun(randomFloor(random));
  for (let k = 0; k < EVENTS; k++) run.take(randomEvent(run, random));
  return run;
}
