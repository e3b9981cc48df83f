// The parts of the page that are about the whole run, and are filled in once.
import { element, fill, list, note } from "./dom.js";
import type { Player } from "./player.js";
import { showFrame } from "./readouts.js";

/** The robots that can no longer move at the end of a run. */
export interface Jam {
  readonly title: string;
  readonly text: string;
  readonly waits: readonly { readonly robot: string; readonly at: string; readonly waitsFor: string }[];
}

/** Breakdowns and the like. Each is a link to its step and its cells. */
export interface Disturbances {
  readonly title: string;
  readonly events: readonly {
    readonly t: number;
    readonly cells: readonly number[];
    readonly text: string;
  }[];
  readonly note?: string;
}

export interface Overview {
  /** The label at the end of the heat map's key. */
  readonly hottest: string;
  readonly jam?: Jam;
  readonly disturbances: Disturbances;
}

function showJam(player: Player, { title, text, waits }: Jam): void {
  const show = element("button", { onclick: () => player.visitGridlock() }, "Show");
  fill(
    "gridlock",
    element("div", { className: "heading" }, element("h2", {}, title), show),
    element("p", {}, text),
    list(waits, ({ robot, at, waitsFor }) =>
      element("span", {}, `Robot ${robot} at `, element("bdi", {}, at), ` waits for ${waitsFor}`),
    ),
  );
}

function showDisturbances(player: Player, disturbances: Disturbances): void {
  const links = list(disturbances.events, ({ t, cells, text }) =>
    element("button", { onclick: () => player.visit(t, cells) }, text),
  );
  fill("breakdowns", element("h2", {}, disturbances.title), links);
  if (disturbances.note) fill("breakdowns", note(disturbances.note));
}

export function showOverview(player: Player, { hottest, jam, disturbances }: Overview): void {
  showFrame(player, hottest);
  if (jam) showJam(player, jam);
  if (disturbances.events.length > 0) showDisturbances(player, disturbances);
}
