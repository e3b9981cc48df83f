// A hall with one vehicle, whose owner sends it jobs.
import { expect } from "vitest";
import { hall, PICK_AND_DROP, STATION } from "./hall.js";
import { BuiltWorld, deploymentOf } from "./world.js";

export const TRANSPORT = { from: "s1", to: "s2", ...PICK_AND_DROP };
export const worksOf = ({ done }) => done.filter((it) => /pick|drop/.test(it));

/** @param flags Those of the manager, and the vehicle's `kind` and `body`. */
export async function alone({ kind = "strict", body = {}, ...flags } = {}) {
  const vehicles = "id,manufacturer,serialNumber,owner\n1,Acme,A-1,Acme\n";
  const layout = hall({ s1: STATION, s2: STATION });
  const deployment = await deploymentOf({ vehicles, layout, ...flags });
  const world = await BuiltWorld.of(deployment, { kinds: [kind], bodies: { 1: body } });
  const [party] = world.agvs;
  let jobs = 0;
  const send = (job) => world.ask("owner-Acme", { id: ++jobs, ...job });
  /** Every job that was sent is done, and the vehicle has rejected nothing. */
  const finish = async () => {
    await world.until(() => world.totals.arrived === jobs, 400);
    await world.expectSound();
    expect(party.agv.rejected ?? []).toEqual([]);
    return world.ordersTo(party);
  };
  const instantActions = (type) =>
    world.history.filter(({ topic, text }) => topic.endsWith("/instantActions") && text.includes(type));
  return { world, party, send, finish, instantActions };
}
