import { byId, element } from "../dom.js";
import { BADGES } from "./badges.js";
import type { BuiltViewer } from "./viewer.js";

/** Changes the key and the buttons, since the page's markup is that of a paved run. */
export function relabel(viewer: BuiltViewer): void {
  const { floor, closures, auctions, activities, jobs } = viewer.replay.facts;
  const { isLive } = viewer;
  const noun = viewer.replay.contestNoun;
  const marks: [string, string, unknown][] = [
    ["stood", "waits", true],
    ["waits-for", "for that robot", true],
    ["stretch", "stretch in dispute", true],
    ["load", "load", isLive || jobs.some(({ loaded }) => loaded)],
    ["paid", noun === "auction" ? "bids now" : "in a contest", !isLive && auctions.length],
    ["idle", "no job", true],
    ["parking", "parking", floor.parking?.length],
    ["group", "one robot at a time", floor.groups?.length],
    ["ride", "lift", viewer.floor.lines.some(({ isRide }) => isRide)],
    ["closed", "closed", isLive || closures.length > 1],
  ];
  const items = marks
    .filter(([, , isThere]) => isThere)
    .map(([className, text]) =>
      Object.assign(element("li", {}, element("i", { className }), text), { id: `${className}-mark` }),
    );
  const badges = Object.entries(BADGES)
    .filter(([state]) => isLive || activities.some((it) => it.state === state))
    .map(([, { sign, meaning }]) => element("li", {}, element("i", { className: "badge" }, sign), meaning));
  document.body.classList.add("as-built");
  byId("marks").replaceChildren(...items.slice(0, 3), ...badges, ...items.slice(3));
  byId("waits").hidden = false;
  byId("heat-note").textContent =
    "Steps that robots with a job had to wait on each place, over the whole run.";
  byId("later").textContent = `Next ${noun} ›`;
  const titles = {
    earlier: `Previous ${noun} (P)`,
    later: `Next ${noun} (N)`,
  };
  for (const [id, title] of Object.entries(titles)) Object.assign(byId(id), { title, ariaLabel: title });
}
