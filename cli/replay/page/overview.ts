// The parts of the page that are about the whole run, and are filled in once.
import { counted, figure } from "../../../models/io/figure.js";
import type { Stoppage } from "../recording.js";
import { element, fill, list, note } from "./dom.js";
import { showFrame } from "./readouts.js";
import type { Viewer } from "./viewer.js";

function showGridlock(viewer: Viewer): void {
  const { waiting } = viewer.replay.facts;
  if (!waiting) return;
  const robots = counted(waiting.length, "robot");
  const since = `None has moved since step ${figure(viewer.lockedAt ?? 0)}.`;
  const isStall = waiting.every(({ waitsFor }) => waitsFor === null);
  const show = element("button", { onclick: () => viewer.visitGridlock() }, "Show");
  fill(
    "gridlock",
    element("div", { className: "heading" }, element("h2", {}, "Gridlock"), show),
    element(
      "p",
      {},
      isStall
        ? `The mechanism holds back ${robots} with a clear way, marked in red. ${since}`
        : `${robots} wait for each other in a cycle, marked in red. ${since}`,
    ),
    list(waiting, ({ robot, at, waitsFor }) =>
      element(
        "span",
        {},
        ...[`Robot ${robot} at `, element("bdi", {}, at)],
        ` waits for ${waitsFor === null ? "the mechanism" : `robot ${waitsFor}`}`,
      ),
    ),
  );
}

function showBreakdowns(viewer: Viewer): void {
  const { stoppages, steps } = viewer.replay.facts;
  if (stoppages.length === 0) return;
  const link = ({ robot, cell, first, last, lift }: Stoppage): HTMLElement => {
    const until = last > steps ? "the end" : `${figure(last)}${lift ? ", and is lifted off" : ""}`;
    const text = `Robot ${robot} stops from step ${figure(first)} to ${until}`;
    return element("button", { onclick: () => viewer.visit(first, [cell]) }, text);
  };
  fill(
    "breakdowns",
    element("h2", {}, "Breakdowns"),
    list(stoppages, link),
    note("A robot that has broken down is black. A grey cross marks where one was just lifted off."),
  );
}

export function showOverview(viewer: Viewer): void {
  const { most, dock } = viewer.heat;
  showFrame(viewer, `${figure(most)}${dock.some((waited) => waited > most) ? " or more" : ""}`);
  showGridlock(viewer);
  showBreakdowns(viewer);
}
