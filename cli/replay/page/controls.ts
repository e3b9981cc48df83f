// The buttons and the keyboard.
import type { ColourBy } from "./colours.js";
import { byId, terms } from "./dom.js";
import type { Player } from "./player.js";

const ZOOM = 1.5;
/** In pixels. */
const PAN = 80;

interface Binding {
  /** As the page lists them. */
  readonly label: string;
  readonly does: string;
  /** By `KeyboardEvent.key`, in lower case. */
  readonly keys: Readonly<Record<string, (shift: boolean) => void>>;
}

/** The words that differ between the pages. */
export type Wording = Readonly<Record<"choice" | "contest" | "close" | "jam", string>>;

function bindings(player: Player, { choice, contest, close, jam }: Wording): Binding[] {
  const { clock, camera } = player;
  const bind = (label: string, does: string, keys: Binding["keys"]): Binding => ({ label, does, keys });
  const stepBy = (steps: number) => (shift: boolean) => clock.seek(clock.step + steps * (shift ? 10 : 1));
  const zoomBy = (factor: number) => () => player.zoom(factor);
  const panBy = (dx: number, dy: number) => () => camera.pan(dx * PAN, dy * PAN);
  const recolour = (): void => {
    player.colourBy = player.colourBy === "kind" && player.hasOwners ? "owner" : "kind";
  };
  const ofTime = [
    bind("Space", "play or pause", { " ": () => clock.toggle() }),
    bind("← →", "one step; with Shift, ten", { arrowleft: stepBy(-1), arrowright: stepBy(1) }),
    bind("Home End", "first or last step", { home: () => clock.seek(0), end: () => clock.seek(clock.steps) }),
    bind("↑ ↓", "faster or slower; in this panel, scroll", {
      arrowup: () => clock.shift(1),
      arrowdown: () => clock.shift(-1),
    }),
    bind("P N", `previous or next ${contest}`, {
      p: () => player.nextContest(-1),
      n: () => player.nextContest(1),
    }),
    bind("G", `go to the ${jam}`, { g: () => player.visitGridlock() }),
  ];
  return [
    ...(player.isLive ? [] : ofTime),
    bind("+ −", "zoom", { "+": zoomBy(ZOOM), "=": zoomBy(ZOOM), "-": zoomBy(1 / ZOOM) }),
    bind("W A S D", "pan", { w: panBy(0, 1), a: panBy(1, 0), s: panBy(0, -1), d: panBy(-1, 0) }),
    bind("0", "the whole network", { 0: () => camera.fit() }),
    bind("R", `next ${choice}; with Shift, previous`, { r: (shift) => player.nextChoice(shift ? -1 : 1) }),
    bind("Esc", close, { escape: () => player.select(undefined) }),
    bind("H", "heat map", { h: () => (player.showsHeat = !player.showsHeat) }),
    bind("C", "colour by class or owner", { c: recolour }),
  ];
}

/** Whether the control that has the focus has its own use for a key. */
function isTaken({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  if (target.matches("select")) return [" ", "ArrowUp", "ArrowDown", "Home", "End"].includes(key);
  if (key === "ArrowUp" || key === "ArrowDown") return target.closest("aside") !== null;
  return key === " " && target.matches("button, summary, [type=checkbox]");
}

/** The key that does what each button does. */
const BUTTONS = {
  play: " ",
  back: "arrowleft",
  forward: "arrowright",
  "zoom-in": "+",
  "zoom-out": "-",
  fit: "0",
  earlier: "p",
  later: "n",
  close: "escape",
  unchoose: "escape",
};

export function connectControls(player: Player, wording: Wording): void {
  const all = bindings(player, wording);
  const actions = new Map(all.flatMap(({ keys }) => Object.entries(keys)));
  byId("keys").append(...terms(all.map(({ label, does }) => [label, does])));
  addEventListener("keydown", (event) => {
    const action = actions.get(event.key.toLowerCase());
    if (!action || event.ctrlKey || event.metaKey || event.altKey || isTaken(event)) return;
    event.preventDefault();
    action(event.shiftKey);
    player.refresh();
  });

  for (const [id, key] of Object.entries(BUTTONS))
    byId(id).onclick = ({ shiftKey }) => actions.get(key)?.(shiftKey);
  const onInput = (id: string, read: (control: HTMLInputElement) => void): void =>
    byId(id).addEventListener("input", () => read(byId(id)));
  onInput("scrub", ({ value }) => player.clock.seek(Number(value)));
  onInput("speed", ({ value }) => (player.clock.speed = Number(value)));
  onInput("colour", ({ value }) => (player.colourBy = value as ColourBy));
  onInput("heat", ({ checked }) => (player.showsHeat = checked));
  addEventListener("input", () => player.refresh());
  addEventListener("click", ({ target, detail }) => {
    // After a click with the mouse, Space should play, and not press that button again.
    if (detail > 0 && target instanceof HTMLElement && !target.matches("select, option")) {
      target.blur();
      if (target.closest("aside")) byId("panel").focus({ preventScroll: true });
    }
    player.refresh();
  });
}
