import { setMaxListeners } from "node:events";
import { constants } from "node:os";
import type { Own } from "../../models/io/scope.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Until it is closed, Ctrl-C, a request to end and a lost terminal go to `listener`, and do not kill the process. */
export function catchSignals(listener: (name: NodeJS.Signals) => void): { close(): void } {
  for (const name of SIGNALS) process.on(name, listener);
  return { close: () => SIGNALS.forEach((name) => process.off(name, listener)) };
}

/** A command's scope. A signal aborts `ending` with its name, so that `use` returns and the scope is torn down. */
export async function interruptible<T>(use: (ending: AbortController, own: Own) => Promise<T>): Promise<T> {
  // Effect takes a tenth of a second to load, which a command that only writes a file need not spend.
  const { scoped } = await import("../../models/io/scope.js");
  return scoped((own) => {
    const ending = new AbortController();
    setMaxListeners(0, ending.signal);
    own(catchSignals((name) => ending.abort(name)));
    return use(ending, own);
  });
}

/** The shell's exit code for the signal that interrupted a command, if one did. */
export const signalExit = ({ reason }: AbortSignal): number | undefined =>
  SIGNALS.includes(reason as never) ? 128 + constants.signals[reason as NodeJS.Signals] : undefined;
