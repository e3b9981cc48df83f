// A fleet manager of your own. Its vehicles are stand-ins that take one step for each edge.
import { readFileSync } from "node:fs";
import { capacityOf, parseFloor, SiteController } from "sparcas/models";

const text = readFileSync("examples/site.lif.json", "utf8");
const { floor, placeOf } = parseFloor(text, "site.lif.json", { ownNodes: true });
const vehicles = [
  { id: 1, owner: "Acme" },
  { id: 2, owner: "Bolt" },
];
const controller = new SiteController({ floor, vehicles });
const { places } = capacityOf(floor);
vehicles.forEach(({ id }, i) => controller.place(id, places[i]));

controller.submit({ id: 1, vehicles: [1], to: [placeOf("press-1")] });
controller.submit({ id: 2, vehicles: [2], to: [placeOf("goods-in")], weight: 200_000 });

for (let now = 0; controller.jobCounts.open > 0; now++) {
  controller.plan(now);
  for (const { id } of vehicles) controller.release(id);
  // Here you would send each vehicle its released edges, and call `arrive` when it reports a node.
  for (const { id } of vehicles) if (controller.view(id).released.length > 0) controller.arrive(id, now + 1);
  for (const event of controller.takeEvents())
    if (event.kind === "arrived" && event.job)
      console.log(`vehicle ${event.robot} did job ${event.job.id} and paid ${event.job.paid}`);
}
