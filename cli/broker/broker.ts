import { startBroker } from "../../fleet/mqtt/broker.js";
import { whenAborted } from "../../models/io/scope.js";
import { Exit } from "../shared/exit.js";
import { interruptible } from "../shared/signals.js";

interface ServeFlags {
  readonly port?: number;
  readonly json?: boolean;
}

export const serveBroker = ({ port = 1883, json }: ServeFlags): Promise<Exit> =>
  interruptible(async ({ signal }, own) => {
    const { url } = own(await startBroker(port));
    console.log(json ? JSON.stringify({ url }) : url);
    await whenAborted(own, signal);
    return Exit.held;
  });
