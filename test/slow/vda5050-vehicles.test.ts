// Vehicles of every version and maker share the hall, while messages are lost, jobs cancelled and the manager killed.
import { expect, test } from "vitest";
import { seeded } from "../../models/math/random.js";
import { GOALS, hall, PICK_AND_DROP, STATION } from "../fleet/vda5050/as-built/hall.js";
import { BuiltWorld, deploymentOf } from "../fleet/vda5050/as-built/world.js";
import {
  InOrbit,
  Isaac,
  KeepsNodes,
  Libvda5050pp,
  PythonSimulator,
} from "../fleet/vda5050/other-vehicles.js";

const limits = { "order.nodes": 2, idLength: 12, interval: 1 };

/** Each vehicle's cells for `version` and `dialect`, and its body. */
const FLEETS = {
  "3.0 and limits": [
    ["3.0,", {}],
    ["3.0,", { limits, stopsOnNode: true }],
    ["2.1,", { limits }],
  ],
  "three dialects": [
    ["2.0,inorbit", { Vehicle: InOrbit }],
    ["2.0,isaac", { Vehicle: Isaac }],
    ["2.0,libvda5050pp", { Vehicle: Libvda5050pp }],
  ],
  "kept nodes": [
    ["2.0,", { Vehicle: PythonSimulator }],
    ["2.1,", { Vehicle: KeepsNodes }],
    ["3.0,", { Vehicle: KeepsNodes }],
  ],
};
const SEEDS = [4, 5];
const JOBS = 12;

test.each(Object.keys(FLEETS).flatMap((name) => SEEDS.map((seed) => [name, seed])))(
  "%s, seed %i: no clash, and each pick and drop is done once",
  async (name, seed) => {
    const random = seeded(seed);
    const rows = FLEETS[name].map(([cells], i) => `${i + 1},Maker,V-${i},Acme,${cells}`);
    const vehicles = ["id,manufacturer,serialNumber,owner,version,dialect", ...rows].join("\n");
    const deployment = await deploymentOf({ vehicles, layout: hall({ s1: STATION, s2: STATION }) });
    const bodies = Object.fromEntries(FLEETS[name].map(([, body], i) => [i + 1, body]));
    const world = await BuiltWorld.of(deployment, { kinds: ["strict"], bodies });
    await world.pass(5);
    const deliver = world.deliver.bind(world);
    world.deliver = (message) => (message.topic.startsWith("/") && random(5) === 0) || deliver(message);

    for (let id = 0; id < JOBS; id++) {
      const job = id % 2 ? { to: GOALS[random(6)] } : { from: "s1", to: "s2", ...PICK_AND_DROP };
      world.ask("owner-Acme", { id, vehicle: 1 + (id % 3), ...job });
      await world.pass(1 + random(6));
      if (id % 2) world.ask("owner-Acme", { id, cancel: true });
      if (random(3) === 0) await world.restart(world.manager);
      await world.pass(random(30));
    }
    await world.expectSound();

    for (const { done } of world.agvs)
      expect(done.filter((it) => /pick|drop/.test(it))).toEqual(["pick s1", "drop s2", "pick s1", "drop s2"]);
    const breaches = /: (\.|interval|order\.|idLength|the id of|not the last node)/;
    expect(world.agvs.flatMap(({ agv }) => agv.rejected).filter((it) => breaches.test(it))).toEqual([]);
    expect(world.alarms.filter((text) => /should be|not this manager's|no longer says/.test(text))).toEqual(
      [],
    );
  },
);
