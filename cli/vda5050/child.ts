// One process of the demonstration.
import type { AgvId } from "vda-5050-lib";
import type { Simulation } from "../../models/index.js";
import { serveParent } from "../../fleet/launch/children.js";
import type { Connection } from "../../fleet/mqtt/host.js";
import type { AccountantOptions } from "../../fleet/accounting/run-accountant.js";
import type { Spot } from "../../fleet/floor/floor.js";
import type { Dialect } from "../../fleet/vda5050/messages.js";
import type { RosterOptions } from "../../fleet/floor/roster.js";
import type { Body } from "../../fleet/vda5050/virtual.js";

type Spots = [number, Partial<Spot>][];

interface ManagerWork {
  readonly simulation: Omit<Simulation, "mechanism">;
  /** A name or a path. */
  readonly mechanism: string;
  readonly floor: Omit<RosterOptions, "survey" | "identities">;
  readonly survey: { readonly cells: Spots; readonly docks: Spots };
  readonly identities?: [number, AgvId][];
  readonly rings: readonly number[];
  readonly journal: string;
}

export type Work =
  | { readonly accountant: AccountantOptions }
  | { readonly manager: ManagerWork }
  | { readonly bodies: readonly Body[]; readonly folder: string };

export type Task = Work & {
  readonly connection: Omit<Connection, "warn" | "signal">;
  readonly dialect: Dialect;
};

async function manage(work: ManagerWork, dialect: Dialect, connection: Connection): Promise<unknown> {
  const { loadMechanism } = await import("../../models/mechanism-by-name.js");
  const { rosterOf } = await import("../../fleet/floor/roster.js");
  const { runManager } = await import("../../fleet/vda5050/run-role.js");
  const survey = { cells: new Map(work.survey.cells), docks: new Map(work.survey.docks) };
  const roster = rosterOf(
    { ...work.simulation, mechanism: await loadMechanism(work.mechanism) },
    { ...work.floor, survey, identities: work.identities && new Map(work.identities) },
  );
  return runManager({ roster, rings: new Set(work.rings), dialect }, work.journal, connection);
}

serveParent(async (task: Task, signal, warn) => {
  const connection = { ...task.connection, warn, signal };
  if ("manager" in task) return manage(task.manager, task.dialect, connection);
  if ("accountant" in task)
    return (await import("../../fleet/accounting/run-accountant.js")).runAccountant(task.accountant, connection);
  const { runAgv } = await import("../../fleet/vda5050/virtual.js");
  return Promise.all(task.bodies.map((body) => runAgv(body, task.dialect, connection, task.folder)));
});
