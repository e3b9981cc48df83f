import { figure } from "../../../../models/io/figure.js";
import { NONE } from "../../built/recording.js";
import { BuiltReplay } from "../../built/replay.js";
import { showOverview } from "../overview.js";
import { start } from "../start.js";
import { deadlockOf, disturbancesOf } from "./incidents.js";
import { relabel } from "./labels.js";
import { BuiltViewer } from "./viewer.js";

start((recording) => {
  const viewer = new BuiltViewer(new BuiltReplay(recording));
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
      if (robot !== NONE) viewer.select(robot);
      return robot !== NONE;
    },
  };
});
