// Says when what the page shows is not what is happening on the floor.
import type { LiveFrame } from "../../../../fleet/vda5050/as-built/overview-format.js";
import { byId } from "../dom.js";

const STALE_MS = 3000;
const CHECK_MS = 250;

export class Freshness {
  private last?: { frame: LiveFrame; at: number };
  private readonly openedAt = Date.now();

  /** It has a timer of its own, so that it also speaks while a request hangs. */
  constructor() {
    setInterval(() => this.show(), CHECK_MS);
  }

  /** @param age How long ago the manager made the frame, in milliseconds. */
  note(frame: LiveFrame, age: number): void {
    this.last = { frame, at: Date.now() - age };
    this.show();
  }

  private warning(): string {
    const { last, openedAt } = this;
    if (!last)
      return Date.now() - openedAt > STALE_MS ? "The manager does not answer. This page keeps trying." : "";
    const { frame, at } = last;
    if (Date.now() - at > STALE_MS)
      return `Stale: the manager has not answered since ${new Date(at).toLocaleTimeString()}, and the page shows that moment. It keeps trying.`;
    if (!frame.hasBroker)
      return "Stale: the manager is cut off from its broker. Each vehicle is shown where it last reported itself.";
    return frame.isSilent
      ? "Stale: the manager hears from no vehicle. Each is shown where it last reported itself."
      : "";
  }

  private show(): void {
    const [banner, text] = [byId("stale"), this.warning()];
    if (banner.textContent !== text) banner.textContent = text;
    banner.hidden = text === "";
    document.body.classList.toggle("stale", text !== "");
  }
}
