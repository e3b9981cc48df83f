import type { Own } from "../../models/io/scope.js";
import { host, type Connection } from "../mqtt/host.js";
import type { Port } from "../mqtt/wire.js";
import { Journal } from "../storage/journal-file.js";
import { journalHeader } from "./journal.js";
import type { RingOutcome } from "./manager-sync.js";
import { managerName, ManagerRole, type Assignment } from "./role.js";

/** After this long without progress, a manager says what it waits for. */
const PATIENCE_MS = 5000;
const MOST_REASONS = 10;

function reasonsOf({ intersections: work }: ManagerRole): string[] {
  const reasons = work.waitsFor();
  const more = reasons.length > MOST_REASONS ? [`${reasons.length - MOST_REASONS} more like these`] : [];
  const when = work.t === 0 ? "the start" : `step ${work.t}`;
  return [...reasons.slice(0, MOST_REASONS), ...more].map((reason) => `${when} waits: ${reason}`);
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
  const create = (port: Port, own: Own): ManagerRole => {
    const role = new ManagerRole(
      { ...assignment, retry: connection.retry },
      port,
      (line) => journal.append([line]),
      () => performance.now(),
    );
    const header = journalHeader(assignment.roster, assignment.rings);
    const journal: Journal = own(new Journal(path, header, (line) => role.replay(line)));
    const { isOver, t } = role.intersections;
    if (isOver) port.warn(`${path} is the journal of a finished run, so no vehicle is moved`);
    else if (t > 0) port.warn(`going on from step ${t} of ${path}`);
    return role;
  };
  const { machine } = await host(managerName(assignment), connection, create, {
    afterMs: PATIENCE_MS,
    most: 3 * MOST_REASONS,
    reasons: reasonsOf,
    onProgress: ({ intersections }) => onHome?.(intersections.dispatcher.home),
  });
  return machine.intersections.isOver ? machine.intersections.outcomes : undefined;
}
