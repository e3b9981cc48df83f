import { byId, element } from "../dom.js";
import type { BuiltViewer } from "./viewer.js";

/** Changes the key and the buttons, since the page's markup is that of a paved run. */
export function relabel(viewer: BuiltViewer): void {
  const { floor, closures, auctions } = viewer.replay.facts;
  const noun = viewer.replay.contestNoun;
  const marks: [string, string, unknown][] = [
    ["stood", "waits", true],
    ["waits-for", "for that robot", true],
    ["paid", noun === "auction" ? "bids now" : "in a contest", auctions.length],
    ["idle", "no job", true],
    ["parking", "parking", floor.parking?.length],
    ["group", "one robot at a time", floor.groups?.length],
    ["ride", "lift", viewer.floor.lines.some(({ isRide }) => isRide)],
    ["closed", "closed", closures.length > 1],
  ];
  const items = marks
    .filter(([, , isThere]) => isThere)
    .map(([className, text]) =>
      Object.assign(element("li", {}, element("i", { className }), text), { id: `${className}-mark` }),
    );
  document.body.className = "as-built";
  byId("marks").replaceChildren(...items);
  byId("waits").hidden = false;
  byId("heat-note").textContent = "Steps that robots waited for another on each place, over the whole run.";
  byId("later").textContent = `Next ${noun} ›`;
  const titles = {
    earlier: `Previous ${noun} (P)`,
    later: `Next ${noun} (N)`,
    close: "Choose no robot (Esc)",
  };
  for (const [id, title] of Object.entries(titles)) Object.assign(byId(id), { title, ariaLabel: title });
}
