import { expect } from "vitest";
import { BuiltWorld, deploymentOf } from "./world.js";

export const deployment = await deploymentOf();

/** Vehicles 1 and 3 are Acme's, on p1 and p3, and 2 is Bolt's, on p2. */
export async function site(more = {}, options = {}) {
  const world = await BuiltWorld.of({ ...deployment, ...more }, { kinds: ["strict"], ...options });
  await world.round();
  const owner = (vehicle) => `owner-${vehicle === 2 ? "Bolt" : "Acme"}`;
  let jobs = 0;
  const give = (vehicle, to, weight, keys) => {
    const job = { id: jobs++, vehicle, to, weight, ...keys };
    expect(world.ask(owner(vehicle), job).status).toBe("accepted");
    return () => world.toldTo(owner(vehicle)).some(({ id, status }) => id === job.id && status === "done");
  };
  const operate = (command, vehicle, cells) => world.ask("operator", { command, vehicle, ...cells });
  return { world, give, operate };
}

/** Two jobs that both need b, of which the later is worth more. */
export const contest = (give) => [give(1, "c", 1000), give(2, "s1", 900_000)];

export const edgesTo = (world, party) =>
  world.ordersTo(party).flatMap(({ edges }) => edges.map(({ edgeId }) => edgeId));
export const stranger = (position, serialNumber = "X") => ({
  robot: 9,
  agv: { manufacturer: "Other", serialNumber },
  mapId: "hall",
  position,
  speed: 1,
});
