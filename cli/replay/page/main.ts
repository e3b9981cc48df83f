import { Replay } from "../replay.js";
import { showOverview } from "./overview.js";
import { start } from "./start.js";
import { Viewer } from "./viewer.js";

start((recording) => {
  const viewer = new Viewer(new Replay(recording));
  const { rings } = viewer.replay.facts.network;
  showOverview(viewer);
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
