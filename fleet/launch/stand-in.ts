// Keeps the stand-in's process for as long as a trial lasts.
import { onAbort, type Own } from "../../models/io/scope.js";
import type { Observed, StandInOptions } from "../ros/stand-in.js";
import { Children } from "./children.js";

/** The stand-in is never restarted, since it would have lost the robots' positions and their nearest approach. */
export class StandInLost extends Error {}

/**
 * Starts the stand-in, and waits until it is up or `ending` aborts. Its failure aborts `ending` too.
 * @returns The function that stops it, and gives what it observed.
 */
export async function launchStandIn(
  standIn: StandInOptions,
  ending: AbortController,
  own: Own,
): Promise<() => Promise<Observed>> {
  const lost = new StandInLost("the stand-in was killed, so the trial is void");
  let observed: Observed | undefined;
  let children!: Children;
  await new Promise<void>((up) => {
    children = own(new Children(ending, (message) => (message === "ready" ? up() : ending.abort(lost))));
    void children.start<Observed>("stand-in", { standIn }).then((result) => (observed = result));
    onAbort(own, ending.signal, () => up());
  });
  if (ending.signal.reason instanceof Error) throw ending.signal.reason;
  return async () => {
    await children.close();
    if (!observed) throw lost;
    return observed;
  };
}
