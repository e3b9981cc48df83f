// A problem of the League of Robot Runners: a JSON file that names a map, a file of agents and a file of tasks.
import * as Schema from "effect/Schema";
import { decoder } from "../io/decode.js";
import { InputError, within } from "../io/input-error.js";
import { strongComponents } from "../network/components.js";
import { MAX_ROBOTS } from "../simulation/jobs.js";
import { jsonDocument } from "./formats/documents.js";
import { Index, maybe, Name, oneOf } from "./formats/fields.js";
import { successorsOf } from "./graph/no-way.js";
import type { SiteGraph } from "./read-graph.js";

/** The League's largest files have some 100,000 tasks. */
const MAX_ROWS = 2_000_000;

const KEYS = {
  mapFile: Name,
  agentFile: Name,
  taskFile: Name,
  teamSize: Index,
  // The League's program spells the last of these with an underscore, and its manual with a hyphen.
  taskAssignmentStrategy: maybe(oneOf("roundrobin", "greedy", "roundrobin_fixed", "roundrobin-fixed")),
  numTasksReveal: Schema.optional(Schema.Unknown),
  version: Schema.optional(Schema.Unknown),
};
const decodeKeys = decoder(Schema.Struct(KEYS), "ignore");

/** What the problem file itself says. The three paths are relative to its folder. */
export interface ProblemFile {
  readonly mapFile: string;
  readonly agentFile: string;
  readonly taskFile: string;
  readonly teamSize: number;
  /** Whether task `k` is for robot `k` modulo the team's size, rather than for the first robot that is free. */
  readonly isRoundRobin: boolean;
  /** Whether the list of tasks begins again when it is used up. */
  readonly repeats: boolean;
  /** How a run here differs from one of the League's. */
  readonly differences: readonly string[];
}

export const isProblemText = (text: string): boolean => /^\s*\{/.test(text) && /"mapFile"\s*:/.test(text);

const ALWAYS_DIFFERENT = [
  "turning is not modelled, and takes the League's robots a step",
  "a moving robot holds both squares, so none follows another without a gap",
  "planning has no time limit",
];
const POOL =
  "the League lets a scheduler choose among the revealed tasks, and here a free robot takes the next in the file";
const FORESIGHT = "a robot learns of its next task only when it has done the one before (numTasksReveal)";
const LATER_KEYS = new Map([
  ["delayConfig", "its random delays are not drawn, though --late and --breakdown make some (delayConfig)"],
  ["agentCounter", "a move takes one step, not several ticks (agentCounter)"],
  ["agentSize", "a robot fills one square (agentSize)"],
]);

/** Reads the forms of 2023, which names a way to assign tasks, and of 2024, which does not. */
export const readProblemFile = (text: string, source: string): ProblemFile =>
  within(source, () => {
    const document = jsonDocument(text) as Record<string, unknown>;
    const { mapFile, agentFile, taskFile, teamSize, taskAssignmentStrategy: strategy } = decodeKeys(document);
    if (teamSize < 1 || teamSize > MAX_ROBOTS)
      throw new InputError(`teamSize: expected 1 to ${MAX_ROBOTS}, got ${teamSize}`);
    const unread = Object.keys(document)
      .filter((key) => !Object.hasOwn(KEYS, key))
      .sort()
      .map((key) => LATER_KEYS.get(key) ?? `the unknown key ${JSON.stringify(key.slice(0, 60))} is not used`);
    const assignment = strategy ? (Number(document.numTasksReveal) > 1 ? [FORESIGHT] : []) : [POOL];
    return {
      mapFile,
      agentFile,
      taskFile,
      teamSize,
      isRoundRobin: strategy !== undefined && strategy !== "greedy",
      repeats: strategy === undefined || strategy === "roundrobin",
      differences: [...ALWAYS_DIFFERENT, ...assignment, ...unread],
    };
  });

interface Row {
  readonly line: number;
  readonly fields: readonly string[];
}

/** The rows after the first, which counts them. Like the League's program, it reads no more than that count. */
function countedRows(text: string, noun: string): Row[] {
  const rows = text
    .replace(/\cZ$/, "")
    .split(/\r\n?|\n/, 2 * MAX_ROWS)
    .map((row, i) => ({ line: i + 1, fields: row.split(/[\s,;"]+/).filter((field) => field !== "") }))
    .filter(({ fields }) => fields.length > 0 && !fields[0].startsWith("#"));
  const head = rows.shift();
  if (!head) throw new InputError(`expected the number of ${noun} and then a line for each, got no line`);
  const count = head.fields.length === 1 && /^\d+$/.test(head.fields[0]) ? Number(head.fields[0]) : 0;
  if (count < 1 || count > MAX_ROWS)
    throw new InputError(`line ${head.line}: expected the number of ${noun}, from 1 to ${MAX_ROWS}`);
  if (rows.length < count)
    throw new InputError(`line ${head.line} says that there are ${count} ${noun}, but ${rows.length} follow`);
  return rows.slice(0, count);
}

/** Turns the League's numbers of squares into the graph's nodes, all of which must have a way to the first. */
function nodeReader({ graph, map }: SiteGraph): (field: string, line: number) => number {
  if (!map) throw new InputError("mapFile: expected a map of squares");
  const { width, height } = map;
  const nodeAt = new Map(graph.nodes.map(({ x, y }, node) => [x - y * width, node]));
  const parts = strongComponents(successorsOf(graph, graph.edges));
  let first: number | undefined;
  return (field, line) => {
    const square = /^\d+$/.test(field) ? Number(field) : Infinity;
    if (square >= width * height)
      throw new InputError(
        `line ${line}: expected a square as row times ${width} plus column, below ${width * height}, got ${JSON.stringify(field.slice(0, 60))}`,
      );
    const [x, y] = [square % width, Math.floor(square / width)];
    const node = nodeAt.get(square);
    first ??= node;
    if (node !== undefined && parts[node] === parts[first as number]) return node;
    const fault = map.isFree(x, y) ? "has no way to the first agent's start" : "is no free square of the map";
    throw new InputError(`line ${line}: square ${square}, in row ${y} and column ${x}, ${fault}`);
  };
}

/** A file's text, with its name for messages. */
export interface NamedText {
  readonly text: string;
  readonly source: string;
}

/**
 * The nodes where the first `teamSize` agents start, and those that each task visits in turn.
 * @throws InputError that names the file, the line and the cause.
 */
export function readAgentsAndTasks(
  site: SiteGraph,
  teamSize: number,
  agents: NamedText,
  tasks: NamedText,
): { starts: number[]; tasks: number[][] } {
  const nodeOf = nodeReader(site);
  const lineOf = new Map<number, number>();
  const startOf = ({ line, fields }: Row): number => {
    if (fields.length > 1) throw new InputError(`line ${line}: expected one square, got ${fields.length}`);
    const node = nodeOf(fields[0], line);
    if (lineOf.has(node))
      throw new InputError(`line ${line}: the agent of line ${lineOf.get(node)} starts on that square too`);
    lineOf.set(node, line);
    return node;
  };
  return {
    starts: within(agents.source, () => {
      const rows = countedRows(agents.text, "agents");
      if (rows.length < teamSize)
        throw new InputError(`it has ${rows.length} agents, too few for a team of ${teamSize}`);
      return rows.slice(0, teamSize).map(startOf);
    }),
    tasks: within(tasks.source, () =>
      countedRows(tasks.text, "tasks").map(({ line, fields }) => fields.map((field) => nodeOf(field, line))),
    ),
  };
}
