import { createHash } from "node:crypto";
import type { State } from "./state.js";

/** Only the last few instant actions are still looked for in a state. */
const MOST_REMEMBERED = 100;

/** The ids of instant actions that were too long for one vehicle. */
export class ShortIds {
  private readonly longIds = new Map<string, string>();

  /** The same id always gives the same short one, so that the vehicle knows a copy. */
  shorten(id: string, length: number): string {
    const short = createHash("sha256").update(id).digest("base64url").slice(0, length);
    this.longIds.delete(short);
    this.longIds.set(short, id);
    const [oldest] = this.longIds.keys();
    if (this.longIds.size > MOST_REMEMBERED) this.longIds.delete(oldest);
    return short;
  }

  restoredIn(state: State): State {
    const actionStates = state.actionStates?.map((action) => ({
      ...action,
      actionId: this.longIds.get(action.actionId) ?? action.actionId,
    }));
    return { ...state, actionStates };
  }
}
