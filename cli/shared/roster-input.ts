import type { Network } from "../../models/index.js";
import { Roads } from "../../models/network/roads.js";
import { readText } from "../../models/io/text.js";
import { Floor, type FloorOptions } from "../../fleet/floor/floor.js";
import { parseIdentities, topicLevel } from "../../fleet/vda5050/identities.js";
import type { Dialect } from "../../fleet/vda5050/messages.js";
import { parseNodes } from "../../fleet/floor/nodes-file.js";
import { withOwnDocks } from "../../fleet/floor/own-docks.js";
import { gapText, rosterOf, type Roster, type RosterOptions } from "../../fleet/floor/roster.js";
import { counted } from "../../properties/report/report.js";
import { loadSimulation, type RunFlags } from "./run-input.js";
import { warn } from "../../models/io/warn.js";
import type { FloorFlags, VehicleFlags } from "./vehicle-options.js";

export function loadFloorOptions(network: Network, { nodes, scale, mapId }: FloorFlags): FloorOptions {
  const survey =
    nodes === undefined ? undefined : parseNodes(readText(nodes, 100, warn), network, nodes, warn);
  return { survey, scale, mapId };
}

export const dialectOf = (flags: VehicleFlags): Dialect => ({
  interfaceName: topicLevel("--interface", flags.interface ?? "uagv"),
  vdaVersion: `${flags.vdaVersion ?? "2.0"}.0`,
});

export interface Loaded {
  readonly roster: Roster;
  /** With the simulation, what another process needs to make the same roster. */
  readonly options: RosterOptions;
}

/** The vehicles and jobs that the flags describe. */
export async function loadRoster(flags: RunFlags & VehicleFlags): Promise<Loaded> {
  const simulation = await loadSimulation(flags);
  const { vehicles } = flags;
  const options = {
    ...loadFloorOptions(simulation.network, flags),
    tolerance: flags.tolerance,
    identities:
      vehicles === undefined ? undefined : parseIdentities(readText(vehicles, 10, warn), vehicles, warn),
  };
  const drawn = simulation.jobs;
  const jobs =
    flags.jobs === undefined
      ? withOwnDocks(drawn, new Floor(new Roads(simulation.network), options), flags.seed)
      : drawn;
  const roster = rosterOf({ ...simulation, jobs }, options);
  const changed = jobs.filter(({ from, to }, i) => from !== drawn[i].from || to !== drawn[i].to).length;
  if (changed > 0)
    warn(
      `a dock holds one vehicle, so this run differs from simulate's in the docks of ${counted(changed, "random job")}`,
    );
  const { narrowest, floor } = roster;
  if (narrowest && narrowest.metres < floor.clearance)
    warn(`${gapText(narrowest)}, so wider vehicles can touch there; --nodes can move them`);
  return { roster, options };
}
