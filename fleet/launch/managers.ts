// Starts the processes of the demonstration, listens to its vehicles, and leaves no process behind.
import { randomBytes } from "node:crypto";
import { createRequire } from "node:module";
import { join } from "node:path";
import { parseJson } from "../../models/io/decode.js";
import { InputError, requireWhole } from "../../models/io/input-error.js";
import { startBroker } from "../mqtt/broker.js";
import { Children } from "./children.js";
import { Link } from "../mqtt/link.js";
import { Messages } from "../vda5050/messages.js";
import { Onlooker } from "../vda5050/clash-monitor.js";
import { shareRings } from "../vda5050/ring-set.js";
import type { RingOutcome } from "../vda5050/manager-sync.js";
import { bodiesOf } from "../vda5050/virtual.js";
import type { LiveFlags } from "../../cli/live/live.js";
import { MOST_PROCESSES } from "../../cli/live/one-machine.js";
import { ProgressBar } from "../../cli/shared/progress.js";
import { warn } from "../../models/io/warn.js";
import type { Task, Work } from "../../cli/vda5050/child.js";
import { dialectOf, type Loaded } from "../../cli/shared/roster-input.js";
import type { VdaDemoFlags } from "../../cli/shared/vehicle-options.js";

export interface Staging extends LiveFlags, VdaDemoFlags {
  readonly folder: string;
  readonly ledger: string;
  readonly timeout: number;
  readonly signal: AbortSignal;
}

const MOST_MANAGERS = 16;
const CELLS_A_SECOND = 30;

/** What each process is to do, by its name. */
function cast({ roster, options }: Loaded, staging: Staging): Map<string, Work> {
  const { mechanism, ...simulation } = roster.simulation;
  const {
    folder,
    ledger,
    managers = 1,
    processes = 2,
    speed = CELLS_A_SECOND * roster.floor.stride,
  } = staging;
  const ringCount = simulation.network.rings.length;
  requireWhole("--managers", managers, 1, Math.min(MOST_MANAGERS, ringCount));
  requireWhole("--processes", processes, 1, MOST_PROCESSES);
  const { scale, mapId, tolerance, survey, identities } = options;
  const shared = {
    simulation,
    mechanism: staging.mechanism,
    floor: { scale, mapId, tolerance },
    survey: { cells: [...(survey?.cells ?? [])], docks: [...(survey?.docks ?? [])] },
    identities: identities && [...identities],
  };
  const works = new Map<string, Work>();
  works.set("accountant", { accountant: { ledger, mechanism: mechanism?.name ?? staging.mechanism } });
  for (const [...rings] of shareRings(ringCount, managers)) {
    const journal = join(folder, `journal-${rings[0]}.jsonl`);
    works.set(`manager-${rings[0]}`, { manager: { ...shared, rings, journal } });
  }
  const bodies = bodiesOf(roster, speed);
  for (let part = 0; part < Math.min(processes, bodies.length); part++)
    works.set(`agvs-${part + 1}`, { bodies: bodies.filter((_, i) => i % processes === part), folder });
  return works;
}

/** The outcomes are missing if the run was interrupted, or stood still for too long. */
export async function stage(
  loaded: Loaded,
  staging: Staging,
): Promise<{ onlooker: Onlooker; outcomes?: RingOutcome[] }> {
  const { vehicles } = loaded.roster;
  const { site = `live-${randomBytes(6).toString("hex")}`, drop, seed, signal } = staging;
  const { retry = (drop ? 20 : 250) + 2 * vehicles.length } = staging;
  // On a broker that others use, no real vehicle is to take these orders for its own.
  const dialect = dialectOf({ ...staging, interface: staging.interface ?? (staging.broker && site) });
  const messages = new Messages(dialect);
  const byTopic = new Map(vehicles.map((vehicle) => [messages.stateTopic(vehicle.agv), vehicle]));
  const works = cast(loaded, staging);

  const embedded = staging.broker === undefined ? await startBroker() : undefined;
  const broker = embedded?.url ?? staging.broker ?? "";
  const [children, onlooker, bar] = [new Children(warn), new Onlooker(), new ProgressBar()];
  let giveUp!: () => void;
  const givenUp = new Promise<undefined>((resolve) => (giveUp = () => resolve(undefined)));
  const watchdog = setTimeout(giveUp, staging.timeout * 1000);
  signal.addEventListener("abort", giveUp);
  if (signal.aborted) giveUp();
  const onMessage = (topic: string, text: string): void => {
    const vehicle = byTopic.get(topic);
    try {
      if (!vehicle || !onlooker.see(vehicle, messages.readState(vehicle.agv, parseJson(text)))) return;
    } catch (error) {
      // The managers warn of a bad message.
      if (error instanceof InputError) return;
      throw error;
    }
    watchdog.refresh();
    bar.update("vehicles home", onlooker.home.size, vehicles.length);
  };
  const start = async (): Promise<RingOutcome[]> => {
    const module = createRequire(import.meta.url).resolve("#dist/cli/vda5050/child.js");
    const results = [...works].flatMap(([name, work]) => {
      const task: Task = { ...work, dialect, connection: { broker, site, retry, drop, seed, patient: true } };
      const result = new Promise((done) => children.start(name, module, task, done));
      return "manager" in work ? [result as Promise<RingOutcome[]>] : [];
    });
    return (await Promise.all(results))[0];
  };

  let link: Link | undefined;
  try {
    link = new Link({
      broker,
      name: "recorder",
      onMessage,
      onConnect: () => onlooker.forget(),
      warn,
    });
    link.listen([messages.stateTopic({ manufacturer: "+", serialNumber: "+" })]);
    if (!(await Promise.race([link.ready.then(() => true), givenUp]))) return { onlooker };
    return { onlooker, outcomes: await Promise.race([start(), children.failure, givenUp]) };
  } finally {
    await link?.close();
    clearTimeout(watchdog);
    bar.stop();
    await children.stop();
    await embedded?.close();
  }
}
