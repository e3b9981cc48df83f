import { NumberQueue } from "./number-queue.js";

/** Dijkstra's method. `eachLink` passes every link that leaves a node to `visit`. No way at all is `Infinity`. */
export function shortestDistances(
  nodes: number,
  start: number,
  eachLink: (node: number, visit: (next: number, length: number) => void) => void,
): Float64Array {
  const distances = new Float64Array(nodes).fill(Infinity);
  const open = new NumberQueue();
  let soFar = 0;
  const visit = (next: number, length: number): void => {
    if (soFar + length < distances[next]) open.push(next, (distances[next] = soFar + length));
  };
  visit(start, 0);
  for (let node; (node = open.pop()) !== undefined; eachLink(node, visit)) soFar = distances[node];
  return distances;
}
