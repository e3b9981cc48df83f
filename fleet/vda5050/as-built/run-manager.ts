import { statSync, truncateSync } from "node:fs";
import { resolve } from "node:path";
import { within } from "../../../models/io/input-error.js";
import type { Own } from "../../../models/io/scope.js";
import { onFile } from "../../../models/io/text.js";
import { loadRule } from "../../../models/mechanism-by-name.js";
import { host, type Connection } from "../../mqtt/host.js";
import type { Port } from "../../mqtt/wire.js";
import { appendToFile, replaceFile } from "../../storage/disk.js";
import { StateFile } from "../../storage/state-file.js";
import type { Deployment } from "./deployment.js";
import { AsBuiltManager } from "./manager.js";
import { JOURNAL_FORMAT, JOURNAL_VERSION, Saved } from "./saved.js";

export type ManagerResult = Pick<AsBuiltManager, "saved" | "isDone" | "stuck">;

const sizeOf = (path: string): number =>
  onFile("read", path, () => statSync(path, { throwIfNoEntry: false })?.size ?? 0);

/** The part of a trace that the journal knows of goes on. Lines after it were written just before a kill, and come again. */
function continuedTrace({ trace }: Saved, path: string | undefined, port: Port): Saved["trace"] {
  if (path === undefined) return undefined;
  if (trace?.path === path && sizeOf(path) >= trace.bytes) return trace;
  port.warn(`${path} is begun anew, from where the vehicles are now`);
  return undefined;
}

/** Runs the manager of a site as built on a broker, going on from its journal. Returns what it then knows. */
export async function runAsBuilt(
  given: Deployment,
  journal: string,
  connection: Connection,
): Promise<ManagerResult> {
  const trace = given.trace && resolve(given.trace);
  const ownRule = given.rule && (await loadRule(given.rule.file));
  const create = (port: Port, own: Own): AsBuiltManager => {
    const file = own(new StateFile(journal, JOURNAL_FORMAT, Saved, true, JOURNAL_VERSION));
    const old = sizeOf(journal) > 0 ? file.read() : undefined;
    const saved = old && {
      ...old,
      trace: old.hasStarted ? continuedTrace(old, trace, port) : undefined,
    };
    let written = saved?.trace?.bytes ?? 0;
    const save = (state: Saved, lines: string): void => {
      if (trace && lines) (written > 0 ? appendToFile : replaceFile)(trace, lines, false);
      written += lines.length;
      file.write(state);
    };
    const now = (): number => performance.timeOrigin + performance.now();
    const alarm = (message: string): void => connection.warn(`manager: ${message}`);
    const managerPort = { ...port, now, timeOfDay: Date.now, save, alarm };
    const manager = within(
      journal,
      () => new AsBuiltManager({ ...given, trace }, managerPort, saved, ownRule),
    );
    if (trace && written > 0) onFile("write", trace, () => truncateSync(trace, written));
    if (old) port.warn(`going on from ${journal}, with ${old.totals.arrived} jobs done`);
    return manager;
  };
  const { machine } = await host("manager", connection, create);
  return { saved: machine.saved, isDone: machine.isDone, stuck: machine.stuck };
}
