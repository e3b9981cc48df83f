// Runs a role's state machine on a broker.
import { requireWhole } from "../../models/io/input-error.js";
import { Link, type LinkOptions } from "./link.js";
import { BadMessage, senderOf, sitePrefix, type Machine, type Port } from "./wire.js";

export interface Connection extends Pick<LinkOptions, "broker" | "drop" | "seed" | "patient" | "warn"> {
  /** Fleets with different sites can share a broker. */
  readonly site: string;
  /** Milliseconds without progress before a role sends again. */
  readonly retry: number;
  /** Ends the role. What it has saved stays, so it can be started again. */
  readonly signal?: AbortSignal;
}

/** A long wait stretches the time between retries up to this many times. */
const MOST_PATIENCE = 8;
const MOST_WARNINGS = 100;
const LONG_WAIT_MS = 10_000;

/** Runs what touches the machine from outside a message, such as a timer. An error ends the role. */
export type Act = (action: () => void) => void;

/** Resolves with the link's counts when the machine is done or the signal ends it. */
export async function host(
  name: string,
  connection: Connection,
  create: (port: Port, act: Act) => Machine,
): Promise<Link["counts"]> {
  const { retry, signal } = connection;
  const prefix = sitePrefix(connection.site);
  requireWhole("--retry", retry, 1, 60_000);
  const warned = new Set<string>();
  const warn = (message: string, kind = message): void => {
    if (warned.size < MOST_WARNINGS && warned.size < warned.add(kind).size)
      connection.warn(`${name}: ${message}`);
  };
  let end: (error?: Error) => void = () => undefined;
  const ended = new Promise<Error | undefined>((resolve) => (end = resolve));
  let [isOver, isStarted, willFlush] = [false, false, false];
  let [progress, since, named] = [-1, 0, -1];
  let timer: NodeJS.Timeout | undefined;
  const stop = (error?: Error): void => {
    isOver = true;
    end(error);
  };
  const wait = (): void => {
    clearTimeout(timer);
    const delay = Math.min(Math.max(retry, (performance.now() - since) / 8), MOST_PATIENCE * retry);
    timer = setTimeout(() => {
      wait();
      act(() => machine.retry());
      if (named === progress || performance.now() - since < LONG_WAIT_MS || !machine.awaited) return;
      named = progress;
      connection.warn(`${name}: waiting for ${machine.awaited}`);
    }, delay);
  };
  const act: Act = (action) => {
    if (isOver) return;
    try {
      action();
    } catch (error) {
      return stop(error as Error);
    }
    if (machine.isDone) return stop();
    if (progress === machine.progress) return;
    [progress, since] = [machine.progress, performance.now()];
    wait();
  };
  const hear = (topic: string, text: string): void => {
    try {
      machine.hear(topic, text);
    } catch (error) {
      if (!(error instanceof BadMessage)) throw error;
      warn(`ignored a message on ${topic.slice(0, 100)}: ${error.message}`, senderOf(topic));
    }
    if (willFlush || !machine.flush) return;
    willFlush = true;
    setImmediate(() => {
      willFlush = false;
      act(() => machine.flush?.());
    });
  };
  // To a machine, a topic outside the site's prefix starts with a slash.
  const full = (topic: string): string => (topic.startsWith("/") ? topic.slice(1) : prefix + topic);
  const short = (topic: string): string =>
    topic.startsWith(prefix) ? topic.slice(prefix.length) : `/${topic}`;
  const port: Port = {
    send: (topic, text) => link.publish(full(topic), text),
    listen: (filters) => link.listen(filters.map(full)),
    warn,
  };
  const machine = create(port, act);
  const link: Link = new Link({
    ...connection,
    name,
    onMessage: (topic, text) => act(() => hear(short(topic), text)),
    onConnect: () => {
      act(() => (isStarted ? machine.retry() : machine.start()));
      isStarted = true;
    },
  });
  link.ready.catch(stop);
  const abort = (): void => stop();
  signal?.addEventListener("abort", abort);
  if (signal?.aborted) stop();

  const error = await ended;
  clearTimeout(timer);
  signal?.removeEventListener("abort", abort);
  await link.close();
  if (error) throw error;
  return link.counts;
}
