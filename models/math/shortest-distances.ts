import FlatQueue from "flatqueue";

/** Dijkstra's method. `eachLink` passes every link that leaves a node to `visit`. No way at all is `Infinity`. */
export function shortestDistances(
  nodes: number,
  start: number,
  eachLink: (node: number, visit: (next: number, length: number) => void) => void,
): Float64Array {
  const distances = new Float64Array(nodes).fill(Infinity);
  let links = 1;
  for (let node = 0; node < nodes; node++) eachLink(node, () => links++);
  // Typed arrays, as in the router's queue. A second kind of queue makes both several times slower.
  const open = new FlatQueue<number>(links, Float64Array, Int32Array);
  let soFar = 0;
  const visit = (next: number, length: number): void => {
    if (soFar + length < distances[next]) open.push(next, (distances[next] = soFar + length));
  };
  visit(start, 0);
  for (let node; (node = open.pop()) !== undefined; eachLink(node, visit)) soFar = distances[node];
  return distances;
}
