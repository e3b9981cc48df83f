import { statSync, truncateSync } from "node:fs";
import { resolve } from "node:path";
import type { BuiltTraceStep } from "../../../models/as-built/control/trace.js";
import { counted } from "../../../models/io/figure.js";
import { within } from "../../../models/io/input-error.js";
import { readLines } from "../../../models/io/lines.js";
import { scoped, type Own } from "../../../models/io/scope.js";
import { onFile } from "../../../models/io/text.js";
import { loadRule } from "../../../models/mechanism-by-name.js";
import { host, type Connection, type HostPort } from "../../mqtt/host.js";
import type { Port } from "../../mqtt/wire.js";
import { appendToFile, replaceFile } from "../../storage/disk.js";
import { lock } from "../../storage/lock.js";
import type { Deployment } from "./deployment.js";
import { JournalReader, type JournalLine } from "./journal.js";
import { savedFor } from "./layout-change.js";
import { AsBuiltManager } from "./manager.js";
import { planOf } from "./overview.js";
import { servePage, type FrameSource } from "./page-server.js";
import type { Saved } from "./saved.js";

export interface ManagerResult extends Pick<AsBuiltManager, "summary" | "isDone" | "stuck"> {
  /** A trace begins only once every vehicle is found. */
  readonly hasTrace: boolean;
  /** What a replay shows of the end of the run, which a trace that can be continued lacks. */
  readonly outlook: Pick<BuiltTraceStep, "routes" | "lost">;
}

const MAX_LINE = 200 * 2 ** 20;

export const sizeOf = (path: string): number =>
  onFile("read", path, () => statSync(path, { throwIfNoEntry: false })?.size ?? 0);

export function readJournal(path: string): Saved {
  const reader = new JournalReader();
  readLines(path, MAX_LINE, (line) => reader.line(line));
  return within(path, () => reader.state);
}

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
  let frameOf: FrameSource = () => undefined;
  const create = (port: HostPort, own: Own): AsBuiltManager => {
    own({ close: lock(journal) });
    const deployment = { ...given, trace };
    const stored = sizeOf(journal) > 0 ? readJournal(journal) : undefined;
    const old =
      stored && within(journal, () => savedFor(deployment, stored, (message) => port.warn(message)));
    const saved = old && {
      ...old,
      trace: old.hasStarted ? continuedTrace(old, trace, port) : undefined,
    };
    let written = saved?.trace?.bytes ?? 0;
    const save = ({ text, isWhole }: JournalLine, lines: string): void => {
      if (trace && lines) (written > 0 ? appendToFile : replaceFile)(trace, lines, false);
      written += lines.length;
      (isWhole ? replaceFile : appendToFile)(journal, text, true);
    };
    const now = (): number => performance.timeOrigin + performance.now();
    const alarm = (message: string): void => connection.warn(`manager: ${message}`);
    const managerPort = { ...port, now, timeOfDay: Date.now, save, alarm };
    const manager = within(journal, () => new AsBuiltManager(deployment, managerPort, saved, ownRule));
    if (trace && written > 0) onFile("write", trace, () => truncateSync(trace, written));
    if (old) port.warn(`going on from ${journal}, with ${counted(manager.summary.arrived, "job")} done`);
    frameOf = () => ({ ...manager.overview, hasBroker: port.isConnected() });
    return manager;
  };
  const { machine } = await scoped(async (own) => {
    const { page } = given;
    if (page) {
      const { url } = own(await servePage(page, planOf(given), () => frameOf(), connection.warn));
      console.error(`the live page is at ${url}`);
    }
    return host("manager", connection, create);
  });
  const { summary, isDone, stuck, saved } = machine;
  return {
    summary,
    isDone,
    stuck,
    hasTrace: saved.trace !== undefined,
    outlook: machine.parts.controller.outlook(),
  };
}
