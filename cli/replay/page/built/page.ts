import { figure } from "../../../../models/io/figure.js";
import { NONE } from "../../built/recording.js";
import { showOverview } from "../overview.js";
import type { Page } from "../start.js";
import { deadlockOf, disturbancesOf } from "./incidents.js";
import { relabel } from "./labels.js";
import type { BuiltViewer } from "./viewer.js";

/** Fills in what never changes on the page of a site as built. */
export function pageOf(viewer: BuiltViewer): Page {
  relabel(viewer);
  showOverview(viewer, {
    hottest: figure(viewer.mostLost),
    jam: deadlockOf(viewer.replay),
    disturbances: disturbancesOf(viewer.replay),
  });
  return {
    player: viewer,
    wording: {
      choice: "robot",
      contest: viewer.replay.contestNoun,
      close: "choose no robot",
      jam: "deadlock",
    },
    follow(asked) {
      const robot = viewer.replay.indexOf(asked("robot"));
      if (robot !== NONE) viewer.choose(robot);
      return robot !== NONE;
    },
  };
}
