import { setMaxListeners } from "node:events";
import type { Connection } from "../../fleet/mqtt/host.js";
import { warn } from "../../models/io/warn.js";
import type { BrokerFlags } from "../shared/broker-options.js";

/** Aborts at Ctrl-C or a request to end, with the signal's name as its reason. */
export function interruption(controller = new AbortController()): AbortSignal {
  setMaxListeners(0, controller.signal);
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => controller.abort(name));
  return controller.signal;
}

/** For a role that runs by itself, until it is done or interrupted. */
export function connectionOf(flags: BrokerFlags, ending?: AbortController): Connection {
  const { broker = "", site = "main", retry = 250, drop, seed } = flags;
  return { broker, site, retry, drop, seed, patient: true, warn, signal: interruption(ending) };
}
