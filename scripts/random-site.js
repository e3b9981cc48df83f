// A seeded run on a random site as built, with late robots, breakdowns and closures.
import { buildFloor } from "#dist/models/as-built/floor/build.js";
import { heldResource, inConflict } from "#dist/models/as-built/floor/floor.js";
import { allParking } from "#dist/models/as-built/floor/parking.js";
import { simulateAsBuilt } from "#dist/models/as-built/simulation/simulate.js";
import { seeded } from "#dist/models/math/random.js";
import { traceCheckerFor } from "#dist/properties/check-trace.js";

const RULES = ["auction", "auction", "trade", "fewest-steps", "first-come", "route-lock"];
const OWNERS = [
  undefined,
  ["Acme", "Bolt"],
  ["Acme", "Acme", "Acme", "Bolt"],
  ["Acme", "Bolt", "Cog", "Dyn"],
];
/** Under `trade`, from a price that nobody takes to one that every job does. */
const PRICES = [undefined, undefined, 0, 100, 1e6];
/** Every breakdown and closure is over by this step. */
const CALM = 100;
/** A run that is not over by this step counts as locked. */
const LONGEST = 20_000;
const ENOUGH = new Error("every robot has done a job since the last disturbance");

/** A tree of two-way track, and further edges that may be one-way, curved, slow, in a group, or for one fleet. */
function randomGraph(random) {
  const fleets = random(5) === 0 ? ["a", "b"] : undefined;
  const nodes = [{ x: 0, y: 0, name: "n0" }];
  const edges = [];
  const join = (from, to, isOneWay, more) => {
    const own = {
      ...more,
      ...(random(12) === 0 && { speedLimit: 0.5 }),
      ...(random(15) === 0 && { groups: ["g"] }),
    };
    edges.push({ from, to, ...own }, ...(isOneWay ? [] : [{ from: to, to: from, ...own }]));
  };
  for (const size = 4 + random(22); nodes.length < size;) {
    const from = random(nodes.length);
    const [x, y] = [nodes[from].x + random(7) - 3, nodes[from].y + random(7) - 3];
    if (nodes.some((it) => it.x === x && it.y === y)) continue;
    join(from, nodes.length, false, fleets && random(6) === 0 && { fleets: [fleets[random(2)]] });
    nodes.push({ x, y, ...(random(3) > 0 && { name: `n${nodes.length}` }) });
  }
  // A one-way ring hangs on some sites, on which nobody can back off.
  if (random(3) === 0) {
    const ring = [random(nodes.length), nodes.length, nodes.length + 1, nodes.length + 2];
    const { x, y } = nodes[ring[0]];
    for (const [dx, dy] of [
      [4.5, 0.5],
      [4.5, 4.5],
      [0.5, 4.5],
    ])
      nodes.push({ x: x + dx, y: y + dy, name: `n${nodes.length}` });
    ring.forEach((node, i) => join(node, ring[(i + 1) % ring.length], true));
  }
  for (let loops = random(6); loops > 0; loops--) {
    const [from, to] = [random(nodes.length), random(nodes.length)];
    const bend = { x: (nodes[from].x + nodes[to].x) / 2 + 1, y: (nodes[from].y + nodes[to].y) / 2 + 1 };
    const isNew = from !== to && !edges.some((it) => it.from === from && it.to === to);
    if (isNew) join(from, to, random(2) === 0, random(4) === 0 && { bends: [bend] });
  }
  return { nodes, edges, stations: [], fleets };
}

/** From a small disc to a forklift whose reference point is far behind its centre. */
const VEHICLES = [
  { name: "disc", length: 0.3, round: true },
  { name: "cart", length: 0.6, width: 0.3 },
  { name: "tug", length: 1.2, width: 0.4, offset: { x: 0.1, y: 0.05 } },
  { name: "forklift", length: 1, width: 0.6, offset: { x: -0.35, y: 0 } },
];

/** A floor for two or three kinds of vehicle, which may be the manager's. */
function mixedFloor(graph, random) {
  const vehicles = VEHICLES.toSpliced(random(4), 1 + random(2)).map((vehicle) => ({
    ...vehicle,
    fleet: graph.fleets?.[random(2)],
  }));
  const clearance = random(4) === 0 ? 0.8 : undefined;
  return buildFloor(graph, { vehicles, clearance, cellSize: 1 + random(3), ownNodes: random(2) === 0 });
}

/**
 * The input of `simulateAsBuilt` for a seed. By `kind`, the robots start on parking places and have `jobs` of their own,
 * or take `random` ones, or are a `crowd` that starts anywhere. Only a crowd may be left with jobs that cannot be done.
 * With `mixed`, the robots have bodies of several sizes.
 */
export function randomRun(seed, kind = seed % 4 ? "jobs" : "random", mixed = false) {
  const random = seeded(seed);
  const pick = (list) => list[random(list.length)];
  let graph, floor, parking;
  do {
    graph = randomGraph(random);
    floor = mixed
      ? mixedFloor(graph, random)
      : buildFloor(graph, { cellSize: pick([1, 2, 4]), clearance: pick([0.2, 0.5, 0.5, 1.2]) });
    parking = allParking(floor, 8);
  } while (parking.places.length < 2);
  const count = Math.min(parking.places.length, 2 + random(10));
  const lasting = () => ({ at: 1 + random(CALM / 2), steps: 1 + random(CALM / 2) });
  const run = {
    floor,
    seed,
    traffic: pick(RULES),
    late: pick([0, 0.2, 0.5]),
    dwell: random(4),
    closures: Array.from({ length: random(4) }, () => pick(graph.edges)).map(({ from, to }) => ({
      from,
      to,
      ...lasting(),
    })),
    breakdowns: Array.from({ length: random(4) }, () => ({
      robot: 1 + random(count),
      ...lasting(),
      lift: random(5) === 0,
    })),
  };
  // With endless jobs `route-lock` may starve a robot, and it does not claim otherwise.
  if (kind === "random") {
    const traffic = pick(RULES.slice(0, -1));
    return { ...run, robots: count, steps: LONGEST, traffic, owners: pick(OWNERS), price: pick(PRICES) };
  }
  const starts = [];
  const isFree = (held) => starts.every((it) => !inConflict(floor, it, held));
  const jobs = [];
  for (let i = 0; i < (kind === "crowd" ? count + random(4) : count); i++) {
    const fleet = parking.fleets[i % count];
    const goals =
      kind === "crowd" ? [...parking.stations[fleet], ...parking.spare[fleet]] : parking.stations[fleet];
    const from = kind === "crowd" ? pick(goals) : parking.places[i];
    if (!isFree(heldResource(floor, fleet, from))) continue;
    starts.push(heldResource(floor, fleet, from));
    const own = Array.from({ length: 1 + random(4) }, (_, turn) => ({
      ...(turn === 0 && { from }),
      to: pick(goals),
      start: random(3) ? 0 : random(CALM),
      weight: 10 ** random(7),
    }));
    jobs.push({
      id: starts.length,
      name: floor.vehicles?.find((it) => it.fleet === fleet)?.name,
      fleet: floor.fleets[fleet],
      owner: pick(["Acme", "Bolt", undefined]),
      jobs: own,
    });
  }
  const breakdowns = run.breakdowns.filter(({ robot }) => robot <= jobs.length);
  return { ...run, jobs, breakdowns, price: pick(PRICES) };
}

/** What is wrong with a run, by the trace checker and by the jobs done; nothing if all is well. */
export function faultOf(run) {
  let checker, behind;
  const onHeader = (header) => {
    checker = traceCheckerFor(JSON.parse(JSON.stringify(header)));
    behind = new Set(header.robots.map(({ id }) => id));
  };
  const onStep = (step) => {
    checker.line(step);
    for (const id of [...(step.t > CALM ? step.done : []), ...(step.lifted ?? [])]) behind.delete(id);
    if (run.steps && behind.size === 0) throw ENOUGH;
    if (step.t === LONGEST) throw new Error(`not over after ${LONGEST} steps`);
  };
  try {
    const { paid, rebated, held } = simulateAsBuilt({ ...run, onHeader, onStep }).summary;
    const { ok, violations, unfinished } = checker.verdict();
    if (paid !== rebated + held) return "the books do not balance";
    if (run.traffic === "trade" && held !== 0) return "money left the owners under trade";
    return ok ? undefined : (violations[0]?.message ?? `robots ${unfinished} did not finish`);
  } catch (error) {
    if (error !== ENOUGH) return `${error.name}: ${error.message}`;
    return checker.verdict().violations.find(({ rule }) => rule !== "steps")?.message;
  }
}
