// Managers that serve their live page.
import { onTestFinished } from "vitest";
import { pageSettings } from "../../cli/manager/live-page.js";
import { planOf } from "../../fleet/vda5050/as-built/overview.js";
import { servePage } from "../../fleet/vda5050/as-built/page-server.js";
import { hall, VEHICLES } from "../fleet/vda5050/as-built/hall.js";
import { BuiltWorld, deploymentOf } from "../fleet/vda5050/as-built/world.js";
import { aedes, launch, until } from "../fleet/vda5050/site.js";
import { scratch } from "./command.js";

/** One in this process, whose time passes only when the test says so. Strict vehicles leave the timers real for the browser. */
export async function frozenSite(files) {
  const deployment = { ...(await deploymentOf(files)), ahead: 0 };
  const world = await BuiltWorld.of(deployment, { kinds: ["strict"] });
  await world.round();
  const frameOf = () => ({ ...world.manager.machine.overview, hasBroker: true });
  const server = await servePage(pageSettings({ http: 0 }), planOf(deployment), frameOf, console.error);
  onTestFinished(() => server.close());
  return { world, url: server.url };
}

/** The command itself, with a broker and virtual vehicles. */
export async function liveSite() {
  const cwd = scratch({ "hall.json": hall(), "vehicles.csv": VEHICLES });
  const broker = await aedes();
  const site = `hall.json --as-built --parking p1,p2,p3,p4 --vehicles vehicles.csv --broker ${broker.url}`;
  async function startManager(port, ...more) {
    const words = [`manager ${site} --retry 50 --journal journal.jsonl --http ${port}`, ...more];
    const manager = launch(words.join(" "), { cwd });
    const urlOf = () => /the live page is at (\S+)\n/.exec(manager.output.stderr)?.[1];
    await until(() => urlOf() || manager.output.stderr.includes("error"));
    return { ...manager, url: urlOf() };
  }
  launch(`agv ${site}`, { cwd });
  return { broker, manager: await startManager(0), startManager };
}
