// The parts of the page that are about the whole run, and are filled in once.
import type { Stoppage } from "../recording.js";
import { counted, figure } from "../words.js";
import { SPEEDS } from "./clock.js";
import { HEAT } from "./colours.js";
import { byId, element, note } from "./dom.js";
import type { Viewer } from "./viewer.js";

const MOST_LISTED = 1000;

function list(items: readonly (Node | string)[]): HTMLElement {
  const more = items.length > MOST_LISTED ? [`and ${figure(items.length - MOST_LISTED)} more`] : [];
  const shown = [...items.slice(0, MOST_LISTED), ...more];
  return element("ul", { className: "list" }, ...shown.map((item) => element("li", {}, item)));
}

function fill(id: string, ...children: Node[]): void {
  byId(id).append(...children);
  byId(id).hidden = false;
}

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
    list(
      waiting.map(({ robot, at, waitsFor }) =>
        element(
          "span",
          {},
          ...[`Robot ${robot} at `, element("bdi", {}, at)],
          ` waits for ${waitsFor === null ? "the mechanism" : `robot ${waitsFor}`}`,
        ),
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
    list(stoppages.map(link)),
    note("A robot that has broken down is black. A grey cross marks where one was just lifted off."),
  );
}

export function showOverview(viewer: Viewer): void {
  const { headline, layout, steps } = viewer.replay.facts;
  const { most, dock } = viewer.heat;
  document.title = layout === undefined ? headline : `${layout} - ${headline}`;
  byId("headline").textContent = headline;
  byId("source").textContent = layout ?? "";
  byId<HTMLInputElement>("scrub").max = `${steps}`;
  // As wide as it will get, so that the scrub bar keeps its length.
  byId("clock").style.minWidth = `${7 + 2 * figure(steps).length}ch`;
  byId("speed").append(...SPEEDS.map((speed) => new Option(`${counted(speed, "step")}/s`, `${speed}`)));
  byId<HTMLSelectElement>("colour").options[1].disabled = !viewer.hasOwners;
  const bands = HEAT.map((colour, i) => `${colour} 0 ${(100 * (i + 1)) / HEAT.length}%`);
  byId("ramp").style.background = `linear-gradient(to right, ${bands.join()})`;
  byId("heat-most").textContent = `${figure(most)}${dock.some((waited) => waited > most) ? " or more" : ""}`;
  showGridlock(viewer);
  showBreakdowns(viewer);
}
