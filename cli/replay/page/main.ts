import { figure } from "../../../models/io/figure.js";
import { placeName } from "../../../models/network/network.js";
import { Replay } from "../replay.js";
import { cellTitle } from "./describe.js";
import { breakdownsOf, gridlockOf } from "./incidents.js";
import { showOverview } from "./overview.js";
import { start } from "./start.js";
import { Viewer } from "./viewer.js";
import { WorstPlaces } from "./worst-places.js";

start((recording) => {
  const viewer = new Viewer(new Replay(recording));
  const { facts } = viewer.replay;
  const { rings } = facts.network;
  const { most, road, dock } = viewer.heat;
  showOverview(viewer, {
    hottest: `${figure(most)}${dock.some((waited) => waited > most) ? " or more" : ""}`,
    jam: gridlockOf(facts, viewer.lockedAt ?? 0),
    disturbances: breakdownsOf(facts),
  });
  new WorstPlaces(viewer).show(
    { steps: road, nameOf: (cell) => cellTitle(facts.network, cell) },
    { steps: dock, nameOf: (cell) => `Dock ${placeName(facts.network, cell)}` },
  );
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
