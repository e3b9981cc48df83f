import { describe, expect, test } from "vitest";
import { parseFloor, simulateAsBuilt } from "../../../models/index.js";
import { readAgentsAndTasks, readProblemFile } from "../../../models/layouts/league-problem.js";
import { readGraph } from "../../../models/layouts/read-graph.js";

/** Squares count from 0 along the rows. Square 17 is walled off. */
const MAP = "type octile\nheight 3\nwidth 6\nmap\n.....@\n.@...@\n....@.\n";
const site = readGraph(MAP);
const FILES = { mapFile: "m.map", agentFile: "a.agents", taskFile: "t.tasks", teamSize: 2 };

const namesIn = (agents, tasks, teamSize = 2) => {
  const read = readAgentsAndTasks(
    site,
    teamSize,
    { text: agents, source: "a" },
    { text: tasks, source: "t" },
  );
  return [read.starts, ...read.tasks].map((nodes) => nodes.map((it) => site.graph.nodes[it].name).join());
};

test.for([
  [{ taskAssignmentStrategy: "roundrobin" }, true, true],
  [{ taskAssignmentStrategy: "roundrobin_fixed" }, true, false],
  [{ taskAssignmentStrategy: "roundrobin-fixed" }, true, false],
  [{ taskAssignmentStrategy: "greedy" }, false, false],
  [{ numTasksReveal: 1.5, version: "2024 LoRR" }, false, true],
])("%j says how tasks are given out", ([keys, isRoundRobin, repeats]) => {
  const problem = readProblemFile(JSON.stringify({ ...FILES, ...keys }), "p");
  expect(problem).toMatchObject({ ...FILES, isRoundRobin, repeats });
  expect(problem.differences[0]).toContain("turning is not modelled");
  expect(problem.differences.join().includes("scheduler")).toBe("version" in keys);
});

test("of a file that has its map twice, the first is taken", () => {
  const { graph, notes } = readGraph(MAP + MAP);
  expect(graph).toEqual(site.graph);
  expect(notes[0].text).toContain("the first map");
});

test("keys that are not used are named", () => {
  const { differences } = readProblemFile(JSON.stringify({ ...FILES, delayConfig: {}, colour: 1 }), "p");
  expect(differences.slice(-2)).toEqual([
    expect.stringContaining('"colour"'),
    expect.stringContaining("delayConfig"),
  ]);
});

test("the first agents are taken, and a task may have several squares", () => {
  const names = ["x0y0,x2y1", "x4y0,x0y2", "x3y2"];
  expect(namesIn("3\n0\n8\n1\n", "2\n4,12\n15\n")).toEqual(names);
  expect(namesIn("# version\r\n3\r\n\r\n0\r\n8\r\n1", '# x\n2;\n"4"; 12\n15;\n1\n')).toEqual(names);
});

test.for([
  ["a: it has 1 agents, too few for a team of 2", "1\n0", "1\n4"],
  ["a: line 3: the agent of line 2 starts on that square too", "2\n0\n0", "1\n4"],
  ["a: line 2: expected one square, got 2", "2\n0,1\n2", "1\n4"],
  ["a: line 1: expected the number of agents", "agents\n0\n1", "1\n4"],
  ["t: line 1 says that there are 3 tasks, but 1 follow", "2\n0\n1", "3\n4"],
  ["t: line 2: square 7, in row 1 and column 1, is no free square", "2\n0\n1", "1\n7"],
  ["t: line 2: square 17, in row 2 and column 5, has no way", "2\n0\n1", "1\n4,17"],
  ["t: line 2: expected a square as row times 6 plus column, below 18", "2\n0\n1", "1\n18"],
  ["t: expected the number of tasks", "2\n0\n1", ""],
])("%s", ([message, agents, tasks]) => expect(() => namesIn(agents, tasks)).toThrow(message));

describe("a run", () => {
  const { floor, placeOf } = parseFloor(
    `type octile\nheight 4\nwidth 12\nmap\n${"............\n".repeat(4)}`,
  );
  const [far, ...near] = ["x11y0", "x1y3", "x2y3", "x3y3"].map(placeOf);
  function goalsOf(rules, steps, tasks = [far, ...near].map((it) => [it])) {
    const goals = [[], []];
    const problem = { starts: ["x0y0", "x0y3"].map(placeOf), tasks, ...rules };
    const onEvent = ({ kind, robot, job, place }) =>
      kind === "arrived" && job && goals[robot - 1].push(place);
    return { goals, tasksDone: simulateAsBuilt({ floor, problem, steps, onEvent }).tasksDone };
  }

  test("gives the next task to the first robot that is free, and no job once the list is used up", () => {
    for (const steps of [undefined, 100])
      expect(goalsOf({}, steps)).toEqual({ goals: [[far], near], tasksDone: 4 });
  });

  test("deals the tasks out in turn, and again only with steps", () => {
    const rules = { isRoundRobin: true, repeats: true };
    expect(goalsOf(rules).goals).toEqual([
      [far, near[1]],
      [near[0], near[2]],
    ]);
    expect(goalsOf(rules, 12).goals[1].slice(0, 4)).toEqual([near[0], near[2], near[0], near[2]]);
  });

  test("counts a task once all of its places are visited", () => {
    expect(goalsOf({}, 3, [[far, near[0]], near])).toEqual({ goals: [[], near], tasksDone: 1 });
  });
});
