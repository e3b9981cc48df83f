// The parts of the page that follow the clock and the user's choices.
import { shortName } from "../words.js";
import { counted, figure } from "../../../models/io/figure.js";
import type { Facts } from "../recording.js";
import type { Moment } from "../replay.js";
import { SPEEDS, type Clock } from "./clock.js";
import { HEAT, type ColourBy, type Colouring } from "./colours.js";
import { byId, element, swatch, terms } from "./dom.js";
import type { Player } from "./player.js";

/** Setting a list to the value that it has would disturb a user who has it open. */
function choose(id: string, value: string): void {
  const list = byId<HTMLSelectElement>(id);
  if (list.value !== value) list.value = value;
}

/** Fills in what never changes. `hottest` labels the end of the heat map's key. */
export function showFrame({ run: { headline, layout, steps }, hasOwners }: Player, hottest: string): void {
  document.title = layout === undefined ? headline : `${layout} - ${headline}`;
  byId("headline").textContent = headline;
  byId("source").textContent = layout ?? "";
  byId<HTMLInputElement>("scrub").max = `${steps}`;
  // As wide as it will get, so that the scrub bar keeps its length.
  byId("clock").style.minWidth = `${7 + 2 * figure(steps).length}ch`;
  byId("speed").append(...SPEEDS.map((speed) => new Option(`${counted(speed, "step")}/s`, `${speed}`)));
  byId<HTMLSelectElement>("colour").options[1].disabled = !hasOwners;
  const bands = HEAT.map((colour, i) => `${colour} 0 ${(100 * (i + 1)) / HEAT.length}%`);
  byId("ramp").style.background = `linear-gradient(to right, ${bands.join()})`;
  byId("heat-most").textContent = hottest;
}

export function showClock({ step, steps, isPlaying, speed }: Clock): void {
  const play = isPlaying ? "Pause" : "Play";
  if (byId("play").textContent !== play) byId("play").textContent = play;
  byId<HTMLInputElement>("scrub").value = `${step}`;
  byId("clock").textContent = `step ${figure(step)} of ${figure(steps)}`;
  choose("speed", `${speed}`);
}

export function showCounts({ isContinuous, stoppages }: Facts, moment: Moment): void {
  const counts: [string, number][] = [
    ["on the road", moment.onRoad],
    ["in docks", [...moment.docked.values()].reduce((a, b) => a + b, 0)],
    [isContinuous ? "trips made" : "home", moment.arrived],
  ];
  const stopped = [...moment.broken.values()].filter(({ lift, last }) => !lift || moment.t < last);
  if (stoppages.length > 0) counts.push(["broken down", stopped.length]);
  if (stoppages.some(({ lift }) => lift)) counts.push(["lifted off", moment.lifted.length]);
  byId("counts").replaceChildren(...terms(counts.map(([name, count]) => [name, figure(count)])));
}

export function showKey({ legend }: Colouring, by: ColourBy, showsHeat: boolean, noun?: string): void {
  choose("colour", by);
  byId<HTMLInputElement>("heat").checked = showsHeat;
  byId("heat-key").hidden = !showsHeat;
  byId("legend").replaceChildren(
    ...legend.map(({ name, colour, robots }) =>
      element(
        "li",
        {},
        swatch(colour),
        shortName(name),
        ` (${noun ? counted(robots, noun) : figure(robots)})`,
      ),
    ),
  );
}
