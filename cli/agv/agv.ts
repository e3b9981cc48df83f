import { InputError } from "../../models/io/input-error.js";
import { agvName } from "../../fleet/vda5050/identities.js";
import { bodiesOf, runAgv } from "../../fleet/vda5050/virtual.js";
import { Exit } from "../shared/exit.js";
import { interruption } from "../live/connection.js";
import type { RunFlags } from "../shared/run-input.js";
import { figure, table } from "../shared/table.js";
import { warn } from "../../models/io/warn.js";
import { dialectOf, loadRoster } from "../shared/roster-input.js";
import type { VehicleFlags } from "../shared/vehicle-options.js";

export interface AgvFlags extends RunFlags, VehicleFlags {
  readonly broker: string;
  readonly drop?: number;
  readonly only?: string;
  readonly speed?: number;
  readonly positions?: string;
  readonly json?: boolean;
}

export async function driveVirtual(flags: AgvFlags): Promise<Exit> {
  const { roster } = await loadRoster(flags);
  const all = bodiesOf(roster, flags.speed ?? 2);
  const chosen = flags.only?.split(",").map((id) => {
    const body = all.find(({ robot }) => String(robot) === id.trim());
    if (body) return body;
    throw new InputError(`--only: there is no robot ${JSON.stringify(id.slice(0, 100))}`);
  });
  const bodies = [...new Set(chosen ?? all)];
  const dialect = dialectOf(flags);
  const failure = new AbortController();
  const signal = interruption(failure);
  const line = {
    broker: flags.broker,
    drop: flags.drop,
    seed: flags.seed,
    patient: true,
    warn,
    signal,
  };
  const vehicles = await Promise.all(
    bodies.map(async (body) => ({
      id: body.robot,
      ...body.agv,
      ...(await runAgv(body, dialect, line, flags.positions)),
    })),
  ).finally(() => {
    failure.abort();
    // The library's timers outlive a vehicle that is stopped while it has no broker.
    setTimeout(() => process.exit(), 1000).unref();
  });
  const rows = vehicles.map((it) => [it.id, agvName(it), figure(it.x, 2), figure(it.y, 2)]);
  console.log(
    flags.json
      ? JSON.stringify({ vehicles })
      : table([["robot", "vehicle", "x", "y"], ...rows], { right: [2, 3] }),
  );
  return Exit.held;
}
