import { describe, expect, test } from "vitest";
import { NoOrderError } from "../../../../models/index.js";
import { BAY, CROSS, DETOUR, FUNNEL, LINE, nav, runOn, SWAP } from "./runs.js";

const RULES = ["auction", "fewest-steps", "first-come", "route-lock"];
const TEE = nav({ p0: [0, 0], p1: [2, 0], p2: [4, 0], j: [6, 0], p4: [8, 0], s1: [6, 2], s2: [6, 4] }, [
  "p0-p1",
  "p1-p2",
  "p2-j",
  "j-p4",
  "j-s1",
  "s1-s2",
]);
const passes = (cells, node) => cells.some((cell) => cell?.node === node);

describe.each(RULES)("%s", (traffic) => {
  test("two robots swap ends, and one waits in the bay", () => {
    const { summary, cellsOf } = runOn(BAY, SWAP, { traffic });
    expect(summary.arrived).toBe(2);
    expect([1, 2].filter((id) => cellsOf(id).some(({ y }) => y < 0))).toHaveLength(1);
  });

  test("two robots pull into the side arm for a third", () => {
    const { summary, cellsOf } = runOn(TEE, "from,to\np0,p4\np1,p0\np2,p1", { traffic });
    expect(summary.arrived).toBe(3);
    expect([2, 3].every((id) => cellsOf(id).some(({ y }) => y > 0))).toBe(true);
  });

  test("a station in a mutex group holds one robot, which leaves it for the next", () => {
    const site = nav({ a: [0, 0], j: [10, 0], b: [20, 0], station: [10, 6, { mutex: "m" }] }, [
      "a-j",
      "j-b",
      ["j-station", { mutex: "m" }],
    ]);
    const { summary, cellsOf } = runOn(site, "from,to\na,station\nb,station", { traffic });
    const [one, two] = [cellsOf(1), cellsOf(2)];
    expect(summary.arrived).toBe(2);
    expect(one.some(({ y }, t) => y > 0 && two[t].y > 0)).toBe(false);
  });

  test("a robot goes round a closed edge", () => {
    const { doneAt, cellsOf } = runOn(DETOUR, "from,to\ns,t", { traffic, close: [["A", "B", 3, 1000]] });
    expect(doneAt(1)).toEqual([48]);
    expect(passes(cellsOf(1), "C")).toBe(true);
  });

  test("a robot goes round one that has broken down", () => {
    const breakdowns = [{ robot: 1, at: 15, steps: 500 }];
    const { doneAt } = runOn(DETOUR, "from,to,start\ns,t2,0\ns2,t,20", { traffic, breakdowns });
    expect(doneAt(1)).toEqual([532]);
    // A broken robot keeps the route that it has locked.
    expect(doneAt(2)[0]).toEqual(traffic === "route-lock" ? expect.toSatisfy((t) => t > 500) : 64);
  });
});

test("the swap costs no more than the bay makes necessary", () =>
  expect(runOn(BAY, SWAP).summary.makespan).toBeLessThanOrEqual(64));

test("with no guard the same jobs lock, and the cycle is named", () =>
  expect(runOn(BAY, SWAP, { traffic: "none" }).summary).toMatchObject({
    gridlock: true,
    arrived: 0,
    waiting: [
      { robot: 1, at: "j", waitsFor: 2 },
      { robot: 2, waitsFor: 1 },
    ],
  }));

test("with no guard, jobs that do not meet head-on get done, and an idle robot makes way", () =>
  expect(runOn(CROSS, "from,to,start\nwest,mid,0\nnorth,south,20", { traffic: "none" }).summary.arrived).toBe(
    2,
  ));

test("a robot that must wait for a closure steps aside for one that need not", () => {
  const { doneAt } = runOn(CROSS, "from,to,start\nwest,east,0\nnorth,south,30", {
    close: [["mid", "east", 1, 300]],
  });
  expect(doneAt(2)).toEqual([50]);
  expect(doneAt(1)[0]).toBeGreaterThan(300);
  expect(doneAt(1)[0]).toBeLessThan(315);
});

test("a robot takes the short way again when it opens in time", () =>
  expect(runOn(DETOUR, "from,to\ns,t", { close: [["A", "B", 1, 5]] }).doneAt(1)).toEqual([36]));

test("a robot that is on an edge when it closes drives off it", () =>
  expect(runOn(LINE, "from,to\nwest,east", { close: [["east", "west", 5, 100]] }).doneAt(1)).toEqual([20]));

test("a robot that is lifted off frees the only way", () => {
  const { summary, doneAt } = runOn(LINE, SWAP, { breakdowns: [{ robot: 2, at: 1, steps: 30, lift: true }] });
  expect(summary).toMatchObject({ arrived: 1, lifted: 1, breakdowns: 1 });
  expect(doneAt(1)).toEqual([50]);
});

test("an idle robot stays at its goal until it is in the way, and then parks", () => {
  const { cellsOf, doneAt, header, steps } = runOn(CROSS, "from,to,start\nwest,mid,0\nnorth,south,40");
  expect(
    cellsOf(1)
      .slice(10, 41)
      .every(({ node }) => node === "mid"),
  ).toBe(true);
  expect(doneAt(2)).toEqual([60]);
  expect(header.parking).toContain(steps.at(-1).at[1]);
});

test("a robot does its rows in turn, dwells, and first drives to a later row's start", () => {
  const jobs = "id,from,to,dwell\n7,west,east,5\n7,east,mid,\n7,north,south,\n7,south,south,";
  const { doneAt, summary } = runOn(CROSS, jobs, { dwell: 1 });
  expect(doneAt(7)).toEqual([20, 35, 66, 68]);
  expect(summary).toMatchObject({ robots: 1, arrived: 4, weightedDelay: 0 });
});

test("a speed limit sets the time, and the trace shows the robot under way", () => {
  const site = nav({ west: [0, 0], east: [20, 0] }, [["west-east", { speed_limit: 0.1 }]]);
  const { doneAt, steps } = runOn(site, "from,to\nwest,east", {
    breakdowns: [{ robot: 1, at: 4, steps: 7 }],
  });
  expect(doneAt(1)).toEqual([207]);
  expect(steps[1].moving).toEqual({ 1: expect.any(Number) });
});

test("one-way edges do not carry a robot away from its next job", () => {
  const site = nav({ a: [0, 0], b: [4, 0], c: [8, 0], side: [4, 3], trap: [5, -1] }, [
    "a-b",
    "b-c",
    "b-side",
    "b>trap",
  ]);
  expect(runOn(site, "id,from,to,start\n1,a,b,0\n1,b,a,60\n2,c,a,10").summary.arrived).toBe(3);
});

test("on one-way track with no way out, the robot that goes further goes first", () =>
  expect(runOn(FUNNEL, "from,to\na,near\nb,far").summary.arrived).toBe(2));

test("seven robots in a corridor reverse their order through one long siding", () => {
  const names = [..."abcdefg"];
  const nodes = Object.fromEntries(names.map((name, i) => [name, [i, 0]]));
  const site = nav({ ...nodes, j: [30, 0], end: [38, 0], siding: [30, 8] }, [
    ...names.slice(1).map((name, i) => `${names[i]}-${name}`),
    "g-j",
    "j-end",
    "j-siding",
  ]);
  const jobs = `from,to\n${names.map((name, i) => `${name},${names.at(-1 - i)}`).join("\n")}`;
  expect(runOn(site, jobs).summary.arrived).toBe(7);
});

describe("two fleets, and two floors", () => {
  const lane = (from, to, graph) => [from, to, { bidirectional: [4, true], graph_idx: [2, graph] }];
  const building = (levels, more) =>
    JSON.stringify({ name: "t", coordinate_system: "cartesian_meters", levels, ...more });

  test("each fleet keeps to its graph, and they take turns where the graphs meet", () => {
    const vertices = [
      [0, 0, 0, "west"],
      [10, 0, 0, "mid"],
      [20, 0, 0, "east"],
      [10, 10, 0, "north"],
      [10, -10, 0, "south"],
    ];
    const site = building({
      L1: { vertices, lanes: [lane(0, 1, 0), lane(1, 2, 0), lane(3, 1, 1), lane(1, 4, 1)] },
    });
    const { cellsOf, summary } = runOn(site, "from,to\nwest,east\nnorth,south", { read: { graph: "all" } });
    expect(summary).toMatchObject({ arrived: 2, makespan: 22 });
    expect(cellsOf(1).every(({ y }) => y === 0) && cellsOf(2).every(({ x }) => x === 10)).toBe(true);
  });

  test("a robot rides the lift", () => {
    const level = (name) => ({
      vertices: [
        [0, 0, 0, name],
        [15, 0, 0, "", { lift_cabin: [1, "up"] }],
      ],
      lanes: [lane(0, 1, 0)],
    });
    const lifts = {
      up: { x: 15, y: 0, yaw: 0, width: 2, depth: 2, lowest_floor: "L1", highest_floor: "L2" },
    };
    const { cellsOf } = runOn(
      building({ L1: level("lobby"), L2: level("ward") }, { lifts }),
      "from,to\nlobby,ward",
      { read: { level: "all" } },
    );
    expect(cellsOf(1).at(-1)).toMatchObject({ level: "L2", node: "ward" });
  });
});

describe("jobs that cannot be done", () => {
  const refusal = (pattern) =>
    expect.objectContaining({ _tag: "InputError", message: expect.stringMatching(pattern) });

  test.each(RULES)("two cannot pass on a line under %s, and a bay would mend it", (traffic) =>
    expect(() => runOn(LINE, SWAP, { traffic })).toThrow(
      refusal(/robot 1 .* west to east.* robot 2.* passing bay/),
    ),
  );

  test("nor can many on a line too long to search", () => {
    const site = nav({ a: [0, 0], b: [100, 0], c: [200, 0], d: [300, 0], e: [400, 0] }, [
      "a-b",
      "b-c",
      "c-d",
      "d-e",
    ]);
    expect(() => runOn(site, "id,from,to\nAGV-1,a,e\nB,b,c\nC,c,b\nD,d,c")).toThrow(
      refusal(/robot AGV-1 can never get from a to e/),
    );
  });

  test("a bay that is within the clearance of the track is no bay", () =>
    expect(() => runOn(BAY, SWAP, { read: { clearance: 2.5, cellSize: 5 } })).toThrow(
      refusal(/can never get/),
    ));

  test("edges that lie on each other are one track", () => {
    const site = nav({ A: [0, 0], B: [30, 0], C: [20, 0], s: [-10, 0] }, ["s-A", "A-B", "A-C"]);
    expect(() => runOn(site, "from,to\nB,s\nC,C", { read: { cellSize: 5 } })).toThrow(refusal(/from B to s/));
  });

  test("a job is named even if the others keep working to the end", () => {
    const site = nav({ west: [0, 0], east: [9, 0], a: [0, 9], b: [9, 9] }, ["west-east", "a-b"]);
    expect(() => runOn(site, `${SWAP}\na,b`, { steps: 50 })).toThrow(refusal(/can never get/));
  });

  test("robots cannot start on one place, or too near each other", () => {
    expect(() => runOn(LINE, `from,to${"\nwest,east".repeat(5)}`)).toThrow(
      refusal(/robots 1, 2, 3, 4 and 5 cannot all start at west/),
    );
    expect(() => runOn(BAY, "from,to\nj,west\nbay,east", { read: { clearance: 3 } })).toThrow(
      refusal(/robots 1 and 2 cannot start at j and bay.*--clearance/),
    );
  });

  test.each([
    [{ late: 1 }, /late: expected a share/],
    [{ traffic: "polite" }, /traffic: expected auction/],
    [{ dwell: -1 }, /dwell/],
    [{ close: [["west", "east", 1, 5]] }, /no edge of the file joins west and east; those of west lead to j/],
    [{ breakdowns: [{ robot: 9, at: 1, steps: 1 }] }, /no robot 9/],
  ])("%j is refused", (settings, message) =>
    expect(() => runOn(BAY, SWAP, settings)).toThrow(refusal(message)),
  );

  test("a job that another order of jobs would have allowed is not called impossible", () =>
    expect(() => runOn(FUNNEL, "from,to,start\na,near,0\nb,far,30")).toThrow(NoOrderError));
});

describe("the summary", () => {
  const JOBS = "id,from,to,weight,owner\nA,west,east,20000,Acme\nB,north,south,200000,Bolt";

  test("the heavier job goes first, pays what the other loses, and the delay is booked by class, owner and place", () =>
    expect(runOn(CROSS, JOBS).summary).toMatchObject({
      arrived: 2,
      auctions: 1,
      paid: 40_000,
      weightedDelay: 20_000,
      longestDelay: 2,
      throughput: 2 / 22,
      classes: [
        { class: "economy", meanDelay: 2 },
        { class: "premium", meanDelay: 0 },
      ],
      owners: [
        { owner: "Acme", weightedDelay: 40_000, paid: 0 },
        { owner: "Bolt", weightedDelay: 0, paid: 40_000 },
      ],
      named: [
        { name: "A", meanTravel: 22 },
        { name: "B", meanTravel: 20, paid: 40_000 },
      ],
      bottlenecks: [{ at: "(-1, 0)", near: "mid", steps: 2 }],
    }));

  test("first come ignores the weights", () =>
    expect(runOn(CROSS, JOBS, { traffic: "first-come" }).summary).toMatchObject({
      paid: 0,
      weightedDelay: 200_000,
    }));

  test("a seed gives one run, and each robot the same jobs under every rule", () => {
    const run = (traffic) => runOn(DETOUR, undefined, { robots: 3, steps: 200, late: 0.2, seed: 5, traffic });
    const firstJobs = ({ steps }) =>
      steps
        .flatMap(({ jobs = [] }) => jobs)
        .filter(({ robot }) => robot === 2)
        .slice(0, 3);
    expect(run("auction").steps).toEqual(run("auction").steps);
    expect(firstJobs(run("auction"))).toHaveLength(3);
    expect(firstJobs(run("first-come"))).toEqual(firstJobs(run("auction")));
  });

  test("no line shows a cycle of waits where routes are locked", () => {
    const { steps } = runOn(DETOUR, undefined, { robots: 4, steps: 200, traffic: "route-lock" });
    const follow = (waits, id, hops) =>
      id === undefined || hops === 0 ? id : follow(waits, waits[id], hops - 1);
    expect(steps.filter(({ waits }) => waits).length).toBeGreaterThan(100);
    expect(
      steps.filter(({ waits = {} }) => [1, 2, 3, 4].some((id) => follow(waits, id, 4) !== undefined)),
    ).toEqual([]);
  });
});
