// A site as built: the manager, the accountant, the vehicles, their owners and the operator.
import { join } from "node:path";
import { expect, vi } from "vitest";
import { loadDeployment } from "../../../../cli/shared/deployment-input.js";
import { ledgerHeader } from "../../../../fleet/accounting/ledger-file.js";
import { loadRule } from "../../../../models/mechanism-by-name.js";
import { AsBuiltManager } from "../../../../fleet/vda5050/as-built/manager.js";
import { JournalReader } from "../../../../fleet/vda5050/as-built/journal.js";
import { savedFor } from "../../../../fleet/vda5050/as-built/layout-change.js";
import { virtualFleet } from "../../../../fleet/vda5050/as-built/virtual-fleet.js";
import { distanceToEdge } from "../../../../models/math/geometry.js";
import { checkTrace } from "../../../../properties/check-trace.js";
import { scratch } from "../../../support/command.js";
import { KINDS, Network } from "../network.js";
import { hall, nodeAt, point, VEHICLES } from "./hall.js";

const START = Date.UTC(2030, 0, 2, 6);

/** The manager expects 1 m/s. */
const UNEXPECTED_SPEEDS = [4 / 3, 2 / 3, 14 / 9];

export function stateOf(journal) {
  const reader = new JournalReader();
  for (const line of journal.split("\n")) reader.line(line);
  return reader.state;
}

/** The deployment that `manager --as-built` makes of these files and flags. */
export async function deploymentOf({ layout = hall(), vehicles = VEHICLES, jobs, ...flags } = {}) {
  const files = Object.fromEntries(Object.entries({ layout, vehicles, jobs }).filter(([, text]) => text));
  const folder = scratch(files);
  const paths = Object.fromEntries(Object.keys(files).map((name) => [name, join(folder, name)]));
  const quiet = vi.spyOn(console, "error").mockReturnValue();
  const untimed = await loadDeployment({ parking: ["p1", "p2", "p3", "p4"], ...paths, ...flags }).finally(
    () => quiet.mockRestore(),
  );
  return { ...untimed, step: 1000, silence: 2000, retry: 500, trace: "trace" };
}

export class BuiltWorld extends Network {
  alarms = [];
  /** Each time that two vehicles truly came closer than the clearance. */
  clashes = [];

  static async of(
    deployment,
    {
      kinds = KINDS,
      bodies = {},
      speeds = UNEXPECTED_SPEEDS,
      ledger = [ledgerHeader("sparcas")],
      journal,
      trace = "",
    } = {},
  ) {
    const ownRule = deployment.rule && (await loadRule(deployment.rule.file));
    const world = Object.assign(new BuiltWorld(), { deployment, dialect: deployment.dialect, ownRule });
    world.accountant = world.add({ lines: ledger });
    world.manager = world.add({ trace, journal });
    world.agvs = [];
    for (const party of [world.accountant, world.manager]) await world.restart(party);
    for (const [i, body] of virtualFleet(deployment).entries())
      await world.addVehicle(
        { ...body, speed: speeds?.[i % speeds.length] ?? body.speed, ...bodies[body.robot] },
        kinds[i % kinds.length],
      );
    return world;
  }

  async addVehicle(body, kind = "strict") {
    const party = this.add({ body, position: body.position, kind });
    this.agvs.push(party);
    await this.restart(party);
    return party;
  }

  /** Each vehicle keeps, through its restarts, a list of the actions that it has done and where it stood. */
  async switchOn(party) {
    party.done ??= [];
    await super.switchOn(party);
    const note = ({ actionType }) => party.done.push(`${actionType} ${nodeAt(party.position)}`);
    if (party.kind === "strict") return void (party.agv.onFinished = note);
    const adapter = party.agv._agvAdapter;
    const execute = adapter.executeAction.bind(adapter);
    adapter.executeAction = (context) => {
      if (context.scope === "node") note(context.action);
      execute(context);
    };
  }

  managerOf(party, port, write) {
    const saved =
      party.journal && savedFor(this.deployment, stateOf(party.journal), (it) => this.alarms.push(it));
    party.trace = party.trace.slice(0, saved?.trace?.bytes ?? 0);
    const save = ({ text, isWhole }, lines) => {
      party.trace += lines;
      write(() => (party.journal = isWhole ? text : party.journal + text));
    };
    const send = (topic, text) => {
      if (/^to\/(owner|operator)/.test(topic)) this.history.push({ topic, text });
      port.send(topic, text);
    };
    const alarm = (message) => this.alarms.push(message);
    const clocks = { now: () => this.now, timeOfDay: () => START + this.now };
    return new AsBuiltManager(
      this.deployment,
      { ...port, ...clocks, send, save, alarm },
      saved,
      this.ownRule,
    );
  }

  get totals() {
    return this.manager.machine.summary;
  }

  /** All that the manager has told an owner, or the operator. `from` is an index into the history. */
  toldTo(name, from = 0) {
    return this.history
      .slice(from)
      .filter(({ topic }) => topic === `to/${name}/manager`)
      .map(({ text }) => JSON.parse(text));
  }

  ordersTo({ body }) {
    const topic = `/${body.agv.serialNumber}/order`;
    return this.history
      .filter((message) => message.topic.endsWith(topic))
      .map(({ text }) => JSON.parse(text));
  }

  /** Sends a message to the manager, and returns its answer. */
  ask(sender, body) {
    const text = typeof body === "string" ? body : JSON.stringify(body);
    const { length } = this.history;
    this.deliver({ to: this.manager, topic: `to/manager/${sender}`, text });
    return this.toldTo(sender, length)[0];
  }

  isAt(party, name) {
    return Math.hypot(party.position.x - point(name).x, party.position.y - point(name).y) < 1e-6;
  }

  drive(party, seconds) {
    const from = party.position;
    this.move(party, seconds);
    for (const other of this.agvs.filter((it) => it !== party)) {
      const gap = distanceToEdge(other.position, from, party.position);
      if (gap < this.deployment.site.floor.clearance)
        this.clashes.push(`${party.body.robot} came within ${gap} m of ${other.body.robot}`);
    }
  }

  /** Delivers all that is under way, in order, and lets time pass. */
  async round(seconds = 0.5) {
    while (this.queue.length > 0) this.deliver(this.queue.shift());
    this.now += 1000 * seconds;
    for (const party of this.agvs) this.drive(party, seconds);
    // The library tidies its state in a promise.
    await Promise.resolve();
    this.retry(this.manager);
  }

  async pass(seconds) {
    for (let i = 0; i < 2 * seconds; i++) await this.round();
  }

  async until(holds, seconds = 2000) {
    for (let i = 0; !holds(); i++) {
      if (i > 2 * seconds) throw new Error(`never: ${holds}\n${this.alarms.slice(-5).join("\n")}`);
      await this.round();
    }
  }

  /** Once no job is open: nothing collided, and the trace, the ledger and the manager agree. */
  async expectSound() {
    const saved = () => this.manager.machine.saved;
    await this.until(() => saved().books.unbooked.length === 0 && this.totals.open === 0);
    const { arrived, auctions, paid, rebated, held } = this.totals;
    expect(this.clashes).toEqual([]);
    expect(this.audit()).toMatchObject({ problems: [], unclosed: 0, auctions, paid, rebated, held });
    const lines = this.manager.trace.trim().split("\n");
    expect(checkTrace(lines.map((line) => JSON.parse(line)))).toMatchObject({
      ok: true,
      violations: [],
      arrived,
    });
  }
}
