import { figure } from "../../../models/io/figure.js";
import { Replay } from "../replay.js";
import { breakdownsOf, gridlockOf } from "./incidents.js";
import { showOverview } from "./overview.js";
import { start } from "./start.js";
import { Viewer } from "./viewer.js";

start((recording) => {
  const viewer = new Viewer(new Replay(recording));
  const { facts } = viewer.replay;
  const { rings } = facts.network;
  const { most, dock } = viewer.heat;
  showOverview(viewer, {
    hottest: `${figure(most)}${dock.some((waited) => waited > most) ? " or more" : ""}`,
    jam: gridlockOf(facts, viewer.lockedAt ?? 0),
    disturbances: breakdownsOf(facts),
  });
  return {
    player: viewer,
    wording: { choice: "ring", contest: "contested auction", close: "close the auction", jam: "gridlock" },
    follow(asked) {
      const ring = asked("ring");
      if (!(ring in rings)) return false;
      viewer.visit(viewer.clock.step, rings[ring]);
      viewer.ring = ring;
      return true;
    },
  };
});
