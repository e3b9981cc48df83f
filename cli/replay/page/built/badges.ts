import type { ActivityState } from "../../../../models/as-built/control/activity.js";

/** The sign beside a robot that stands for a reason of its own, and its meaning in the key. */
export const BADGES: Readonly<Partial<Record<ActivityState, { sign: string; meaning: string }>>> = {
  dwelling: { sign: "✓", meaning: "dwells at its goal" },
  picking: { sign: "↑", meaning: "picks" },
  dropping: { sign: "↓", meaning: "drops" },
  paused: { sign: "II", meaning: "paused" },
  held: { sign: "!", meaning: "held" },
};
