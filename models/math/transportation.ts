/** An amount that goes from one node to another. */
export interface Shipment {
  readonly from: number;
  readonly to: number;
  readonly amount: number;
}

const TINY = 1e-9;

/**
 * The transportation problem, by successive shortest paths: the cheapest shipments from the nodes with a surplus to
 * those with a negative one. What has no way at a finite cost stays where it is.
 */
export function cheapestShipments(
  surplus: readonly number[],
  cost: (from: number, to: number) => number,
): Shipment[] {
  const left = [...surplus];
  const [sources, sinks] = [1, -1].map((sign) => [...left.keys()].filter((it) => sign * left[it] > TINY));
  const links = sources.flatMap((from) => sinks.map((to) => ({ from, to, cost: cost(from, to), amount: 0 })));
  for (;;) {
    // Bellman and Ford's method, since taking a shipment back has a negative cost.
    const distance = left.map((it) => (it > TINY ? 0 : Infinity));
    const via = new Array<(typeof links)[number] | undefined>(left.length);
    for (let isChanged = true; isChanged;) {
      isChanged = false;
      for (const link of links) {
        const { from, to } = link;
        if (distance[from] + link.cost < distance[to] - TINY) {
          distance[to] = distance[from] + link.cost;
          via[to] = link;
          isChanged = true;
        } else if (link.amount > TINY && distance[to] - link.cost < distance[from] - TINY) {
          distance[from] = distance[to] - link.cost;
          via[from] = link;
          isChanged = true;
        }
      }
    }
    const open = sinks.filter((it) => left[it] < -TINY && distance[it] < Infinity);
    if (open.length === 0) return links.filter(({ amount }) => amount > TINY);
    const sink = open.reduce((a, b) => (distance[b] < distance[a] ? b : a));
    const path: [(typeof links)[number], 1 | -1][] = [];
    let source = sink;
    for (let link; (link = via[source]); source = link.to === source ? link.from : link.to)
      path.push([link, link.to === source ? 1 : -1]);
    const takenBack = path.filter(([, sign]) => sign < 0).map(([link]) => link.amount);
    const amount = Math.min(left[source], -left[sink], ...takenBack);
    for (const [link, sign] of path) link.amount += sign * amount;
    left[source] -= amount;
    left[sink] += amount;
  }
}
