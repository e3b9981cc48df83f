// Runs a role's state machine on a broker.
import { requireWhole } from "../../models/io/input-error.js";
import { onAbort, scoped, whenAborted, type Own } from "../../models/io/scope.js";
import { onceEach } from "../../models/io/warn.js";
import { Link, type LinkOptions } from "./link.js";
import { retryTimer, watchStalls, type StallWatch } from "./timers.js";
import { BadMessage, senderOf, siteTopics, type Machine, type Port } from "./wire.js";

export interface Connection extends Pick<LinkOptions, "broker" | "drop" | "seed" | "patient" | "warn"> {
  /** Fleets with different sites can share a broker. */
  readonly site: string;
  /** Milliseconds without progress before a role sends again. */
  readonly retry: number;
  /** Ends the role. What it has saved stays, so it can be started again. */
  readonly signal: AbortSignal;
}

const MOST_WARNINGS = 100;
const LONG_WAIT_MS = 10_000;

/** Runs what touches the machine from outside a message, such as a timer. An error ends the role. */
export type Act = (action: () => void) => void;

export interface HostPort extends Port {
  /** Whether the broker is there, as far as the connection can tell. */
  isConnected(): boolean;
}

/** Passes messages to a machine. It warns of a bad message, and flushes once after those that came together. */
function hearing(machine: Machine, act: Act, warn: ReturnType<typeof onceEach>): LinkOptions["onMessage"] {
  let willFlush = false;
  return (topic, text, isRetained) =>
    act(() => {
      try {
        machine.hear(topic, text, isRetained);
      } catch (error) {
        if (!(error instanceof BadMessage)) throw error;
        const sender = topic.startsWith("/") ? topic : senderOf(topic);
        warn(`ignored a message on ${topic.replace(/^\//, "").slice(0, 200)}: ${error.message}`, sender);
      }
      if (willFlush || !machine.flush) return;
      willFlush = true;
      setImmediate(() => {
        willFlush = false;
        act(() => machine.flush?.());
      });
    });
}

/** Resolves when the machine is done or the signal ends it. What `create` owns is closed after the link. */
export const host = <M extends Machine>(
  name: string,
  connection: Connection,
  create: (port: HostPort, own: Own, act: Act) => M,
  watch?: StallWatch<M>,
): Promise<{ machine: M; counts: Link["counts"] }> =>
  scoped(async (own) => {
    const { full, short } = siteTopics(connection.site);
    requireWhole("--retry", connection.retry, 1, 60_000);
    const warn = (message: string): void => connection.warn(`${name}: ${message}`);
    const ending = new AbortController();
    const stop = (error?: unknown): void => ending.abort(error ?? null);
    let [progress, isStarted] = [-1, false];
    const act: Act = (action) => {
      if (ending.signal.aborted) return;
      try {
        action();
      } catch (error) {
        return stop(error);
      }
      if (machine.isDone) stop();
      else if (progress !== machine.progress) retries.restart();
      progress = machine.progress;
    };
    const port = {
      send: (topic: string, text: string, retain?: boolean) => link.publish(full(topic), text, retain),
      listen: (filters: readonly string[]) => link.listen(filters.map(full)),
      warn: onceEach(warn, MOST_WARNINGS),
      isConnected: () => link.isConnected,
    };
    const machine = create(port, own, act);
    const hear = hearing(machine, act, port.warn);
    const onMessage = (topic: string, text: string, isRetained: boolean): void =>
      hear(short(topic), text, isRetained);
    const onConnect = (): void => {
      act(() => (!isStarted ? machine.start() : machine.reconnect ? machine.reconnect() : machine.retry()));
      isStarted = true;
    };
    const will = machine.will && { topic: full(machine.will[0]), payload: machine.will[1] };
    const link = own(new Link({ ...connection, name, onMessage, onConnect, will }));
    own({ close: () => isStarted && machine.stop?.() });
    const retries = own(retryTimer(connection.retry, () => act(() => machine.retry())));
    const reasons = ({ awaited }: M): string[] => (isStarted && awaited ? [`waiting for ${awaited}`] : []);
    own(watchStalls(machine, watch ?? { afterMs: LONG_WAIT_MS, most: 1, reasons }, warn));
    link.ready.catch(stop);
    onAbort(own, connection.signal, () => stop());
    await whenAborted(own, ending.signal);
    if (ending.signal.reason) throw ending.signal.reason;
    return { machine, counts: link.counts };
  });
