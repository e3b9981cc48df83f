// Rules O1 to O7 once more, by brute force on names. The kernel and its table are held against these.
import type { NamedFloor, RoutedRobot, NamedRoute } from "../../models/io/order-lines.js";

interface PlainStay {
  readonly robot: number;
  readonly name: string;
  readonly from: number;
  readonly until: number;
  readonly isHeld: boolean;
}

export const endOf = ({ edges }: NamedFloor, edge: string): string =>
  edges.find(({ id }) => id === edge)?.to ?? "";

function staysOf(floor: NamedFloor, { id: robot, at, legs, released }: RoutedRobot): PlainStay[] {
  const turnOf = (k: number): number => legs[k]?.turn ?? Infinity;
  return [
    { robot, name: at, from: -1, until: turnOf(0), isHeld: true },
    ...legs.flatMap(({ edge, turn }, k) => [
      { robot, name: edge, from: turn, until: turn, isHeld: k < released },
      { robot, name: endOf(floor, edge), from: turn, until: turnOf(k + 1), isHeld: k < released },
    ]),
  ];
}

/** Each two robots' stays in conflict. */
export function rivalsOf(floor: NamedFloor, robots: readonly RoutedRobot[]): [PlainStay, PlainStay][] {
  const stays = robots.flatMap((robot) => staysOf(floor, robot));
  const conflict = (a: string, b: string): boolean =>
    a === b || floor.conflicts.some(([x, y]) => (x === a && y === b) || (x === b && y === a));
  const pairs: [PlainStay, PlainStay][] = [];
  for (const a of stays)
    for (const b of stays) if (a.robot < b.robot && conflict(a.name, b.name)) pairs.push([a, b]);
  return pairs;
}

export const isConnected = (floor: NamedFloor, { at, legs }: NamedRoute): boolean =>
  legs.every(({ edge }, k) => {
    const from = k === 0 ? at : endOf(floor, legs[k - 1].edge);
    return floor.edges.some((it) => it.id === edge && it.from === from);
  });

export const isPlainPath = (floor: NamedFloor, route: NamedRoute): boolean =>
  isConnected(floor, route) && route.legs.every(({ turn }, k) => k === 0 || turn > route.legs[k - 1].turn);

export const keepsHoldings = ({ at, legs, released }: RoutedRobot, route: NamedRoute): boolean =>
  route.at === at && legs.slice(0, released).every(({ edge }, k) => route.legs[k]?.edge === edge);

/** The robots with these routes, each with as many legs released as before. */
export function withRoutes(robots: readonly RoutedRobot[], routes: readonly NamedRoute[]): RoutedRobot[] {
  const changed = routes.map((route) => ({
    ...route,
    released: robots.find(({ id }) => id === route.id)?.released ?? 0,
  }));
  return [...robots.filter(({ id }) => routes.every((route) => route.id !== id)), ...changed];
}

export function isValid(floor: NamedFloor, robots: readonly RoutedRobot[]): boolean {
  return (
    robots.every((robot) => isPlainPath(floor, robot)) &&
    rivalsOf(floor, robots).every(
      ([a, b]) => (a.until < b.from && !b.isHeld) || (b.until < a.from && !a.isHeld),
    )
  );
}

export const isAcceptable = (
  floor: NamedFloor,
  robots: readonly RoutedRobot[],
  routes: readonly NamedRoute[],
): boolean =>
  routes.every((route) => robots.every((robot) => robot.id !== route.id || keepsHoldings(robot, route))) &&
  isValid(floor, withRoutes(robots, routes));
