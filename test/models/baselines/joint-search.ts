// The least sum of trips, by Dijkstra's search over every joint move. It shares no code with the planners.
import FlatQueue from "flatqueue";

const [DOCK, HOME] = ["dock", "home"];

export function leastSteps({ cells, rings, lanes }, jobs) {
  const roads = cells.map((_, cell) => [cell]);
  for (const way of [
    ...rings.map((ring) => [...ring, ring[0]]),
    ...lanes.map((it) => [it.from, ...it.cells, it.to]),
  ])
    way.slice(1).forEach((cell, i) => roads[way[i]].push(cell));
  const onLane = new Set(lanes.flatMap((lane) => lane.cells));
  const isHome = (place, i) => place === HOME || place === jobs[i].to;
  const moves = (place, i) =>
    isHome(place, i) ? [HOME] : place === DOCK ? [DOCK, jobs[i].from] : roads[place];
  const isLegal = (before, after) =>
    after.every(
      (place, i) =>
        typeof place === "string" ||
        (after.indexOf(place) === i &&
          (place === before[i] || !onLane.has(place) || !before.includes(place))),
    ) && rings.every((ring) => ring.some((cell) => !after.includes(cell)));

  const open = new FlatQueue();
  const costs = new Map();
  open.push(
    jobs.map(() => DOCK),
    0,
  );
  for (;;) {
    const [cost, before] = [open.peekValue(), open.pop()];
    if (cost > costs.get(String(before))) continue;
    const total = cost + before.filter((place, i) => !isHome(place, i)).length;
    if (total === cost) return cost;
    const joint = before.reduce(
      (some, place, i) => some.flatMap((it) => moves(place, i).map((to) => [...it, to])),
      [[]],
    );
    for (const after of joint) {
      if (!isLegal(before, after) || costs.get(String(after)) <= total) continue;
      costs.set(String(after), total);
      open.push(after, total);
    }
  }
}
