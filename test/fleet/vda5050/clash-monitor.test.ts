import { expect, test } from "vitest";
import { ClashMonitor } from "../../../fleet/vda5050/clash-monitor.js";

test("the clash monitor objects to a node that is released before it is cleared", () => {
  const [ahead, behind] = [1, 2];
  const state = (lastNodeId, nodeId, released) => ({ lastNodeId, nodeStates: [{ nodeId, released }] });
  const monitor = new ClashMonitor();
  monitor.see(ahead, state("b", "c", true));
  monitor.see(behind, state("a", "b", false));
  monitor.see(ahead, state("c", "d", false));
  monitor.see(behind, state("a", "b", true));
  expect(monitor.clashes).toEqual([]);
  monitor.see(behind, state("b", "c", true));
  expect(monitor.clashes).toEqual(['robots 1 and 2 both hold "c"']);
});
