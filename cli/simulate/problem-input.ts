// A problem of the League of Robot Runners, given in place of a layout.
import { statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { TaskProblem } from "../../models/as-built/robots/robots.js";
import { InputError, requireWhole, within } from "../../models/io/input-error.js";
import { onFile, readText } from "../../models/io/text.js";
import { warn } from "../../models/io/warn.js";
import { MAX_MEGABYTES } from "../../models/layouts/graph/limits.js";
import {
  isProblemText,
  readAgentsAndTasks,
  readProblemFile,
  type NamedText,
} from "../../models/layouts/league-problem.js";
import { MAX_ROBOTS } from "../../models/simulation/jobs.js";
import { checkOutputs } from "../shared/files.js";
import { loadFloor, type AsBuiltFlags, type LoadedFloor } from "../shared/floor-input.js";
import { outputsOf, type FileFlags } from "./run-files.js";

const MOST_BYTES = 2 ** 20;

interface ProblemFlags extends AsBuiltFlags, FileFlags {
  readonly robots?: number;
  readonly jobs?: string;
  readonly demand?: string;
}

/** The text of a problem file. A pipe is left unread for the layout's reader, as it has no folder for the other files. */
function problemText(path: string): string | undefined {
  const stats = onFile("read", path, () => statSync(path));
  const text = stats.isFile() && stats.size <= MOST_BYTES ? readText(path, MAX_MEGABYTES.json) : "";
  return isProblemText(text) ? text : undefined;
}

/** The site that the flags name, with its robots and their tasks if its file is a problem. */
export async function loadSiteOrProblem(
  flags: ProblemFlags,
): Promise<{ site: LoadedFloor; problem?: TaskProblem }> {
  const { layout: path } = flags;
  const text = path === undefined ? undefined : problemText(path);
  if (path === undefined || text === undefined) return { site: await loadFloor(path, flags) };
  for (const flag of ["jobs", "demand", "vehicles"] as const)
    if (flags[flag] !== undefined)
      throw new InputError(`--${flag} does not go with a problem, which has its own agents and tasks`);
  const { mapFile, agentFile, taskFile, teamSize, differences, ...rules } = readProblemFile(text, path);
  const { robots = teamSize } = flags;
  requireWhole("--robots", robots, 1, MAX_ROBOTS);
  const paths = [mapFile, agentFile, taskFile]
    .map((it) => it.replaceAll("\\", "/"))
    .map((it) => (isAbsolute(it) ? it : join(dirname(path), it)));
  checkOutputs(outputsOf(flags), paths);
  const [agents, tasks] = paths
    .slice(1)
    .map((source): NamedText => ({ source, text: within(path, () => readText(source, MAX_MEGABYTES.map)) }));
  const site = await loadFloor(paths[0], flags);
  const problem = { ...readAgentsAndTasks(site, robots, agents, tasks), ...rules };
  warn(`${path}: unlike in the League of Robot Runners: ${differences.join("; ")}`);
  return { site, problem };
}
