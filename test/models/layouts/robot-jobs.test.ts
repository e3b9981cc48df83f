import { expect, test } from "vitest";
import { stringify } from "yaml";
import { readGraph } from "../../../models/layouts/read-graph.js";
import { readRobotJobs } from "../../../models/layouts/robot-jobs.js";
import { TOWER } from "./rich-sites.js";
import { lif, mapOf, SITE } from "./sites.js";

const tower = readGraph(stringify(TOWER), "f", { level: "all", graph: "all" });
const tripsOf = (site, { jobs }) =>
  jobs.map(({ from, to }) => [from, to].map((node) => site.graph.nodes[node].id).join(">"));

test("rows with one id are that robot's jobs in turn, and an empty from is the last goal", () => {
  const [first, second] = readRobotJobs(
    "id,from,to,dwell,owner\nAGV-1,lobby,ward,3,Acme\n1,bar,L1:1,,\nAGV-1,,Lobby,,",
    tower,
    "j",
  );
  expect(first).toMatchObject({
    id: 2,
    name: "AGV-1",
    owner: "Acme",
    fleet: "0",
    jobs: [
      { dwell: 3, line: 2 },
      { dwell: undefined, line: 4 },
    ],
  });
  expect([tripsOf(tower, first), second.fleet]).toEqual([["lobby>ward", "ward>lobby"], "1"]);
});

test("a station is served at a node from which the robot can go on", () => {
  const plan = { ...SITE, nodes: { ...SITE.nodes, pit: [22, 8] }, oneWay: [...SITE.oneWay, ["007", "pit"]] };
  const site = readGraph(lif(plan, { stations: [{ stationId: "S", interactionNodeIds: ["pit", "east"] }] }));
  const trips = (rows) => tripsOf(site, readRobotJobs(`id,from,to\n${rows}`, site, "j")[0]);
  expect([trips("1,A,S"), trips("1,A,S\n1,S,B")]).toEqual([["A>pit"], ["A>east", "east>B"]]);
});

test("a scenario keeps to its own squares", () => {
  const site = readGraph(mapOf(["..@", "..."]));
  expect(tripsOf(site, readRobotJobs("version 1\n0\ta.map\t3\t2\t0\t0\t2\t1\t2", site, "j")[0])).toEqual([
    "x0y0>x2y1",
  ]);
});

test.each([
  [
    "from,to\nbar,ward",
    "line 2: no road leads robot 1 from bar to ward; a robot keeps to the edges of one fleet",
  ],
  ["from,to,fleet\nlobby,ward,1", "fleet 1 has no way"],
  ["from,to,fleet\nlobby,ward,7", 'line 2, fleet: there is no fleet among those taken (see --graph all) "7"'],
  [
    "id,from,to,owner\n1,lobby,ward,Acme\n1,ward,lobby,Bolt",
    "line 3, owner: robot 1 has another owner on line 2",
  ],
  ["from,to\n,ward", "line 2, from: the cell is empty"],
  ["from,to,dwell\nlobby,ward,-1", "line 2, dwell"],
])("%j is refused", (text, message) => expect(() => readRobotJobs(text, tower, "j")).toThrow(message));

test("levels that no lift joins are blamed on that", () => {
  const site = readGraph(stringify({ ...TOWER, lifts: {} }), "f", { level: "all" });
  expect(() => readRobotJobs("from,to\nlobby,ward", site, "j")).toThrow("no lift joins level L1 to level L2");
});
