// Small sites for the tests of floors.
import { seeded } from "../../../../models/math/random.js";

/**
 * @param nodes By name, as [x, y, further keys]. A name that starts with _ is not given to the node.
 * @param tracks Such as "a-b" for both ways and "a>b" for one, alone or with further keys.
 */
export function graphOf(nodes, tracks, more = {}) {
  const names = Object.keys(nodes);
  const edges = tracks.flatMap((track) => {
    const [text, keys] = [track].flat();
    const [from, to] = text.split(/[->]/).map((name) => names.indexOf(name));
    const back = { ...keys, from: to, to: from, bends: keys?.bends?.toReversed() };
    return [{ ...keys, from, to }, ...(text.includes("-") ? [back] : [])];
  });
  const list = Object.entries(nodes).map(([name, [x, y, keys]]) => ({
    x,
    y,
    name: name.startsWith("_") ? undefined : name,
    ...keys,
  }));
  return { nodes: list, edges, stations: [], ...more };
}

export const BAY = graphOf({ west: [0, 0], j: [30, 0], east: [60, 0], bay: [30, -2] }, [
  "west-j",
  "j-east",
  "j-bay",
]);

/** A tangle with dead ends, one-way and curved edges, crossings, groups, and perhaps two levels or two fleets. */
export function randomGraph(seed, size = 8, width = 8) {
  const random = seeded(seed);
  const point = () => ({ x: random(4 * width) / 4, y: random(4 * width) / 4 });
  const groups = () => (random(12) === 0 ? [`group${random(2)}`] : undefined);
  const [levels, fleets] = [1 + Number(random(4) === 0), random(3) === 0 ? ["a", "b"] : undefined];
  const nodes = Array.from({ length: size }, (_, i) => ({
    ...point(),
    level: `L${random(levels)}`,
    name: i < 2 || random(3) > 0 ? `n${i}` : undefined,
    parking: random(8) === 0,
    groups: groups(),
  }));
  const pairs = nodes.slice(1).map((_, i) => [i + 1, random(i + 1)]);
  for (let more = random(4); more > 0; more--) pairs.push([random(size), random(size)]);
  const edges = pairs.flatMap(([from, to]) => {
    const bends = random(5) === 0 && nodes[from].level === nodes[to].level ? [point()] : undefined;
    const only = fleets && random(4) === 0 ? [fleets[random(2)]] : undefined;
    const edge = { from, to, bends, groups: groups(), fleets: only };
    return from === to ? [] : random(8) === 0 ? [edge] : [edge, { ...edge, from: to, to: from }];
  });
  return { nodes, edges, stations: [], fleets };
}
