import { expect, test } from "vitest";
import { point } from "./hall.js";
import { BuiltWorld, deploymentOf } from "./world.js";

test("the world sees the clash with a vehicle that is pushed onto the track and does not say so", async () => {
  const world = await BuiltWorld.of(await deploymentOf(), { kinds: ["strict"] });
  await world.round();
  Object.assign(world.agvs[1], { isAway: true, position: point("a") });
  await world.until(() => world.ask("owner-Acme", { id: 1, vehicle: 1, to: "b" }).status === "done");
  expect(world.clashes[0]).toMatch(/^1 came within .* of 2$/);
});
