import { virtualFleet } from "../../fleet/vda5050/as-built/virtual-fleet.js";
import { bodiesOf } from "../../fleet/vda5050/bodies.js";
import { agvName } from "../../fleet/vda5050/identities.js";
import { runAgv } from "../../fleet/vda5050/virtual.js";
import { figure } from "../../models/io/figure.js";
import { InputError } from "../../models/io/input-error.js";
import { connectionOf, type BrokerFlags } from "../shared/broker-options.js";
import { loadDeployment, type DeploymentFlags } from "../shared/deployment-input.js";
import { Exit } from "../shared/exit.js";
import { dialectOf, loadRoster } from "../shared/roster-input.js";
import { breakdownsOf } from "../shared/run-input.js";
import { interruptible } from "../shared/signals.js";
import { table } from "../shared/table.js";

interface AgvFlags extends DeploymentFlags, BrokerFlags {
  readonly only?: string;
  readonly speed?: number;
  readonly positions?: string;
  readonly json?: boolean;
}

export async function driveVirtual(flags: AgvFlags): Promise<Exit> {
  const { asBuilt, speed = 2 } = flags;
  const deployment = asBuilt && (await loadDeployment(flags));
  const all = deployment
    ? virtualFleet(deployment, breakdownsOf(flags, deployment.vehicles))
    : bodiesOf((await loadRoster(flags)).roster, speed);
  const chosen = flags.only?.split(",").map((id) => {
    const body = all.find(({ robot }) => String(robot) === id.trim());
    if (body) return body;
    throw new InputError(`--only: there is no robot ${JSON.stringify(id.slice(0, 100))}`);
  });
  const bodies = [...new Set(chosen ?? all)];
  const dialect = dialectOf(flags);
  const vehicles = await interruptible((ending) => {
    const line = connectionOf(flags, ending.signal);
    const runs = bodies.map(async (body) => ({
      id: body.robot,
      manufacturer: body.agv.manufacturer,
      serialNumber: body.agv.serialNumber,
      ...(await runAgv(body, dialect, line, flags.positions)),
    }));
    return Promise.all(runs).finally(() => ending.abort());
  });
  const rows = vehicles.map((it) => [it.id, agvName(it), figure(it.x, 2), figure(it.y, 2)]);
  console.log(
    flags.json
      ? JSON.stringify({ vehicles })
      : table([["robot", "vehicle", "x", "y"], ...rows], { right: [2, 3] }),
  );
  return Exit.held;
}
