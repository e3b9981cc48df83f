import { withBrokerOptions, withPeriodOption, withStateOption } from "../shared/broker-options.js";
import { lazily, type Declare } from "../shared/declare.js";
import * as flags from "../shared/flags.js";

export function declareClock(command: Declare): void {
  const clock = command(
    "clock",
    "keep the robots of a live fleet in step until interrupted",
    "sparcas clock --broker mqtt://localhost --robots 3",
  );
  withPeriodOption(withStateOption(withBrokerOptions(clock)))
    .option("--robots <n>", "wait for this many robots before the first step (default: 1)", flags.whole)
    .option("--json", "print where it stopped as one JSON object")
    .action(lazily(async () => (await import("./clock.js")).keepTime));
}
