import { lazily, type Declare } from "../shared/declare.js";
import * as flags from "../shared/flags.js";

export function declareBroker(command: Declare): void {
  command("broker", "run an MQTT broker on loopback, for trials", "sparcas broker --port 1883")
    .option("--port <n>", "the port to listen on; 0 takes any free one (default: 1883)", flags.whole)
    .option("--json", "print its URL as one JSON object")
    .action(lazily(async () => (await import("./broker.js")).serveBroker));
}
