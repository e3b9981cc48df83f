import { expect, test } from "vitest";
import { Onlooker } from "../../../fleet/vda5050/clash-monitor.js";

test("the demonstration's onlooker objects to a node that is released before it is cleared", () => {
  const [ahead, behind] = [1, 2].map((id) => ({ job: { id }, path: [] }));
  const state = (lastNodeId, nodeId, released) => ({ lastNodeId, nodeStates: [{ nodeId, released }] });
  const onlooker = new Onlooker();
  onlooker.see(ahead, state("b", "c", true));
  onlooker.see(behind, state("a", "b", false));
  onlooker.see(ahead, state("c", "d", false));
  onlooker.see(behind, state("a", "b", true));
  expect(onlooker.clashes).toEqual([]);
  onlooker.see(behind, state("b", "c", true));
  expect(onlooker.clashes).toEqual(['robots 1 and 2 both hold "c"']);
});
