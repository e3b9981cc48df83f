import { InputError } from "../io/input-error.js";
import { parseJobRows } from "../simulation/jobs-file.js";
import type { Job } from "../simulation/jobs.js";
import { placeName } from "../network/network.js";
import { partsOf } from "../network/components.js";
import { Roads } from "../network/roads.js";
import { Router } from "../network/router.js";
import type { Reading } from "./read.js";
import { isScenario, parseScenario } from "./scenario.js";

/** Reads CSV or a MovingAI scenario, whichever the text is, and names the first line whose goal cannot be reached. */
export function readJobs(
  text: string,
  site: Pick<Reading, "network" | "floor" | "catchment"> & Partial<Reading>,
  source: string,
  warn?: (message: string) => void,
): Job[] {
  const { network, absent } = site;
  const rows: { job: Job; line: number; names?: readonly string[] }[] = isScenario(text)
    ? parseScenario(text, site, source, warn)
    : parseJobRows(text, network, { source, warn, absent });
  const { around } = partsOf(network);
  const doubtful = rows.filter(({ job }) => !around(job.from) || around(job.from) !== around(job.to));
  const router = doubtful.length > 0 ? new Router(new Roads(network), "any") : undefined;
  const [first, ...more] = doubtful.filter(({ job }) => !router?.route(job.from, job.to));
  if (first) {
    const [from, to] = first.names ?? [first.job.from, first.job.to].map((cell) => placeName(network, cell));
    const others =
      more.length > 0 ? `; nor is there one for ${more.length} more, the next on line ${more[0].line}` : "";
    throw new InputError(`${source}, line ${first.line}: no road leads from ${from} to ${to}${others}`);
  }
  return rows.map(({ job }) => job);
}
