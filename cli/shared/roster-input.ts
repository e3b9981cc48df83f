import { mapIdsOf, pavingWarning } from "../../fleet/floor/file-track.js";
import { Floor, type FloorOptions } from "../../fleet/floor/floor.js";
import { parseNodes } from "../../fleet/floor/nodes-file.js";
import { withOwnDocks } from "../../fleet/floor/own-docks.js";
import { gapText, rosterOf, type LoadedRoster } from "../../fleet/floor/roster.js";
import { topicLevel } from "../../fleet/vda5050/identities.js";
import { parseOmitted, type Dialect } from "../../fleet/vda5050/dialect.js";
import { counted } from "../../models/io/figure.js";
import type { Network } from "../../models/index.js";
import { warn, type Warn } from "../../models/io/warn.js";
import { Roads } from "../../models/network/roads.js";
import { loadRun, type RunFlags } from "./run-input.js";
import { readNodesText, withStoredPaving } from "./stored-paving.js";
import type { FloorFlags, VehicleFlags } from "./vehicle-options.js";
import { loadIdentities } from "./vehicles-input.js";

export function loadFloorOptions(
  network: Network,
  { nodes, scale, mapId }: FloorFlags,
  say: Warn = warn,
): FloorOptions {
  const survey = nodes === undefined ? undefined : parseNodes(readNodesText(nodes, say), network, nodes, say);
  return { survey, scale, mapId };
}

export const dialectOf = (flags: VehicleFlags): Dialect => ({
  interfaceName: flags.interface === undefined ? undefined : topicLevel("--interface", flags.interface),
  topicPrefix: flags.topicPrefix
    ?.replace(/\/$/, "")
    .split("/")
    .map((level) => topicLevel("each level of --topic-prefix", level))
    .join("/"),
  vdaVersion: `${flags.vdaVersion ?? "2.0"}.0`,
  variant: flags.dialect,
  omit: parseOmitted("--omit", flags.omit ?? ""),
});

/** The vehicles and jobs that the flags describe. With `sendsOrders`, it also warns of what paving changes. */
export async function loadRoster(
  flags: RunFlags & VehicleFlags,
  sendsOrders = false,
  say: Warn = warn,
): Promise<LoadedRoster> {
  const { simulation, site } = await loadRun(await withStoredPaving(flags), { use: "traced", say });
  const mapIds = site.source ? mapIdsOf(site.source) : [];
  const options = {
    ...loadFloorOptions(simulation.network, flags, say),
    tolerance: flags.tolerance,
    layoutMapId: mapIds.at(0),
    identities: loadIdentities(flags, say),
  };
  const drawn = simulation.jobs;
  const jobs =
    flags.jobs === undefined
      ? withOwnDocks(drawn, new Floor(new Roads(simulation.network), options), flags.seed)
      : drawn;
  const roster = rosterOf({ ...simulation, jobs }, options);
  const changed = jobs.filter(({ from, to }, i) => from !== drawn[i].from || to !== drawn[i].to).length;
  if (changed > 0)
    say(
      `a dock holds one vehicle, so this run differs from simulate's in the docks of ${counted(changed, "random job")}`,
    );
  const { narrowest, floor } = roster;
  if (narrowest && narrowest.metres < floor.clearance)
    say(`${gapText(narrowest)}, so wider vehicles can touch there; --nodes can move them`);
  if (sendsOrders && site.source) say(pavingWarning(site.source, site.notes ?? [], roster));
  if (sendsOrders && mapIds.length > 1 && flags.mapId === undefined)
    say(`the layout has ${mapIds.length} maps, and every order names ${floor.mapId}; see --map-id`);
  return { roster, options };
}
