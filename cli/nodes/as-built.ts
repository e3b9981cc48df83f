import { stringify } from "csv-stringify/sync";
import { required } from "../../fleet/vda5050/as-built/orders.js";
import { SiteMap } from "../../fleet/vda5050/as-built/site-map.js";
import { loadBuiltSite } from "../shared/deployment-input.js";
import type { Exit } from "../shared/exit.js";
import { printList, type NodesFlags } from "./nodes.js";

const COLUMNS = ["kind", "place", "nodeId", "x", "y", "mapId", "actions"];

/** The nodes that orders name on a site as built: the file's own, each with its required actions. */
export async function printOwnNodes(flags: NodesFlags): Promise<Exit> {
  const site = await loadBuiltSite(flags);
  const map = new SiteMap(site);
  const nodes = site.floor.places.map(({ name }, place) => {
    const actions = site.floor.fleets.flatMap((_, fleet) => required(map.nodeRules(place, fleet).actions));
    const nodeId = map.nodeId(place);
    const types = [...new Set(actions.map(({ actionType }) => actionType))];
    return {
      kind: "node",
      place: name ?? nodeId,
      nodeId,
      ...map.position(place),
      actions: types.join(" "),
    };
  });
  const number = (value: number): { value: string; escape_formulas: boolean } => ({
    value: `${value}`,
    escape_formulas: false,
  });
  return printList(nodes, flags, () =>
    stringify(nodes, { header: true, columns: COLUMNS, escape_formulas: true, cast: { number } }),
  );
}
