// The parts of the page that are about the whole run as built, and are filled in once.
import { counted, figure } from "../../../../models/io/figure.js";
import { NONE } from "../../built/recording.js";
import { byId, element, fill, list } from "../dom.js";
import { showFrame } from "../readouts.js";
import type { BuiltViewer } from "./viewer.js";

/** The page's markup is that of a paved run. */
function reword(viewer: BuiltViewer): void {
  const { floor, closures, auctions } = viewer.replay.facts;
  const noun = viewer.replay.contestNoun;
  const marks: [string, string, unknown][] = [
    ["stood", "waits", true],
    ["waits-for", "for that robot", true],
    ["paid", noun === "auction" ? "bids now" : "in a contest", auctions.length],
    ["idle", "no job", true],
    ["parking", "parking", floor.parking?.length],
    ["group", "one robot at a time", floor.groups?.length],
    ["ride", "lift", viewer.floor.tracks.some(({ isRide }) => isRide)],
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

function showDeadlock(viewer: BuiltViewer): void {
  const { replay } = viewer;
  const { waiting } = replay.facts;
  if (!waiting) return;
  const name = (id: number | null): string => (id === null ? "none" : replay.nameOf(replay.indexOf(id)));
  const show = element("button", { onclick: () => viewer.visitGridlock() }, "Show");
  fill(
    "gridlock",
    element("div", { className: "heading" }, element("h2", {}, "Deadlock"), show),
    element(
      "p",
      {},
      `At the last step ${counted(waiting.length, "robot")} wait for each other in a cycle, marked in red.`,
    ),
    list(
      waiting,
      ({ robot, at, waitsFor }) => `Robot ${name(robot)} at ${at} waits for robot ${name(waitsFor)}`,
    ),
  );
}

function showDisturbances(viewer: BuiltViewer): void {
  const { replay } = viewer;
  const { robots, steps, closures } = replay.facts;
  const events = closures.slice(1).map(({ t, edges }) => ({
    t,
    cells: edges.flat(),
    text: edges.length > 0 ? "the edges marked in red are closed" : "all edges are open again",
  }));
  robots.forEach((_, robot) => {
    for (let t = 1; t <= steps; t++) {
      const [was, is] = [replay.read(robot, "at", t - 1), replay.read(robot, "at", t)];
      const breaks = replay.read(robot, "broken", t) > replay.read(robot, "broken", t - 1);
      const what =
        was === NONE ? is !== NONE && "joins" : is === NONE ? "is taken off" : breaks && "breaks down";
      if (what) events.push({ t, cells: [Math.max(was, is)], text: `robot ${replay.nameOf(robot)} ${what}` });
    }
  });
  const link = ({ t, cells, text }: (typeof events)[number]): HTMLElement =>
    element("button", { onclick: () => viewer.visit(t, cells) }, `Step ${figure(t)}: ${text}`);
  events.sort((a, b) => a.t - b.t);
  if (events.length > 0) fill("breakdowns", element("h2", {}, "Breakdowns and closures"), list(events, link));
}

export function showOverview(viewer: BuiltViewer): void {
  reword(viewer);
  showFrame(viewer, figure(viewer.mostLost));
  showDeadlock(viewer);
  showDisturbances(viewer);
}
