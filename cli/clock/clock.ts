import { runClock } from "../../fleet/robots/run-clock.js";
import { counted } from "../../models/io/figure.js";
import { connectionOf, type BrokerFlags } from "../shared/broker-options.js";
import { Exit } from "../shared/exit.js";
import { interruptible } from "../shared/signals.js";

interface ClockFlags extends BrokerFlags {
  readonly state: string;
  readonly robots?: number;
  readonly period?: number;
  readonly json?: boolean;
}

export async function keepTime(flags: ClockFlags): Promise<Exit> {
  const { state: folder, robots: quorum = 0, period = 0 } = flags;
  const { t, members } = await interruptible(({ signal }) =>
    runClock({ folder, flush: true, quorum, period, recorded: false }, connectionOf(flags, signal)),
  );
  const text = `stopped at step ${t}, with ${counted(members.length, "robot")} in the fleet`;
  console.log(flags.json ? JSON.stringify({ step: t, fleet: members.length }) : text);
  return Exit.held;
}
