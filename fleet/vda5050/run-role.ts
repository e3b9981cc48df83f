import { within } from "../../models/io/input-error.js";
import { Journal } from "../storage/disk.js";
import { host, type Connection } from "../mqtt/host.js";
import type { Intersections } from "./intersections.js";
import { journalHeader } from "./journal.js";
import { managerName, ManagerRole, type Assignment } from "./role.js";
import type { RingOutcome } from "./manager-sync.js";

/** After this long without progress, a manager says what it waits for. */
const PATIENCE_MS = 5000;
const MOST_REASONS = 10;

/** Looks in on a manager a few times a second. Returns the function that ends this. */
function watch(
  work: Intersections,
  warn: (message: string) => void,
  onHome?: (vehicles: number) => void,
): () => void {
  let [progress, since] = [-1, 0];
  const said = new Set<string>();
  const timer = setInterval(() => {
    if (progress !== work.progress) {
      [progress, since] = [work.progress, performance.now()];
      said.clear();
      onHome?.(work.dispatcher.home);
    } else if (performance.now() - since >= PATIENCE_MS) {
      const reasons = work.waitsFor();
      const more = reasons.length > MOST_REASONS ? [`${reasons.length - MOST_REASONS} more like these`] : [];
      for (const reason of [...reasons.slice(0, MOST_REASONS), ...more])
        if (said.size < 3 * MOST_REASONS && said.size < said.add(reason).size)
          warn(`${work.t === 0 ? "the start" : `step ${work.t}`} waits: ${reason}`);
    }
  }, 250);
  return () => clearInterval(timer);
}

/**
 * Runs a manager on a broker, going on from where its journal ends.
 * @returns The outcomes of the whole run, or nothing if the connection's signal ended it early.
 */
export async function runManager(
  assignment: Assignment,
  path: string,
  connection: Connection,
  onHome?: (vehicles: number) => void,
): Promise<RingOutcome[] | undefined> {
  const name = managerName(assignment);
  const warn = (message: string): void => connection.warn(`${name}: ${message}`);
  let journal: Journal | undefined;
  let work: Intersections | undefined;
  let unwatch: (() => void) | undefined;
  try {
    await host(name, connection, (port) => {
      const role = new ManagerRole(assignment, port, (line) => journal?.append([line]));
      journal = new Journal(path, journalHeader(assignment.roster, assignment.rings), (line, number) =>
        within(`${path}, line ${number}`, () => role.replay(line)),
      );
      work = role.intersections;
      if (work.isOver) warn(`${path} is the journal of a finished run, so no vehicle is moved`);
      else if (work.t > 0) warn(`going on from step ${work.t} of ${path}`);
      unwatch = watch(work, warn, onHome);
      return role;
    });
    return work?.isOver ? work.outcomes : undefined;
  } finally {
    unwatch?.();
    journal?.close();
  }
}
