// The gridlock and the breakdowns of a paved run, in words.
import { counted, figure } from "../../../models/io/figure.js";
import type { Facts } from "../recording.js";
import type { Disturbances, Jam } from "./overview.js";

export function gridlockOf({ waiting }: Facts, lockedAt: number): Jam | undefined {
  if (!waiting) return undefined;
  const robots = counted(waiting.length, "robot");
  const since = `None has moved since step ${figure(lockedAt)}.`;
  const isStall = waiting.every(({ waitsFor }) => waitsFor === null);
  return {
    title: "Gridlock",
    text: isStall
      ? `The mechanism holds back ${robots} with a clear way, marked in red. ${since}`
      : `${robots} wait for each other in a cycle, marked in red. ${since}`,
    waits: waiting.map(({ robot, at, waitsFor }) => ({
      robot: `${robot}`,
      at,
      waitsFor: waitsFor === null ? "the mechanism" : `robot ${waitsFor}`,
    })),
  };
}

export function breakdownsOf({ stoppages, steps }: Facts): Disturbances {
  const events = stoppages.map(({ robot, cell, first, last, lift }) => {
    const until = last > steps ? "the end" : `${figure(last)}${lift ? ", and is lifted off" : ""}`;
    return { t: first, cells: [cell], text: `Robot ${robot} stops from step ${figure(first)} to ${until}` };
  });
  return {
    title: "Breakdowns",
    events,
    note: "A robot that has broken down is black. A grey cross marks where one was just lifted off.",
  };
}
