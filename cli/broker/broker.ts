import { once } from "node:events";
import { startBroker } from "../../fleet/mqtt/broker.js";
import { Exit } from "../shared/exit.js";
import { interruption } from "../live/connection.js";

export interface ServeFlags {
  readonly port?: number;
  readonly json?: boolean;
}

export async function serveBroker({ port = 1883, json }: ServeFlags): Promise<Exit> {
  const interrupted = once(interruption(), "abort");
  const broker = await startBroker(port);
  console.log(json ? JSON.stringify({ url: broker.url }) : broker.url);
  await interrupted;
  await broker.close();
  return Exit.held;
}
