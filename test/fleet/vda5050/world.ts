// The deployment with no sockets, timers or files, so that a test chooses what happens next. The managers and the
// accountant are the product's, and the vehicles are the library's virtual AGVs, moved by hand.
import { expect, vi } from "vitest";
import { grid, randomJobs, simulate } from "../../../models/index.js";
import { Accountant } from "../../../fleet/accounting/accountant.js";
import { Auditor } from "../../../fleet/accounting/audit.js";
import { ledgerHeader } from "../../../fleet/accounting/ledger-file.js";
import { BadMessage } from "../../../fleet/mqtt/wire.js";
import { Roads } from "../../../models/network/roads.js";
import { Floor } from "../../../fleet/floor/floor.js";
import { journalHeader, replay } from "../../../fleet/vda5050/journal.js";
import { withOwnDocks } from "../../../fleet/floor/own-docks.js";
import { ManagerRole } from "../../../fleet/vda5050/role.js";
import { rosterOf } from "../../../fleet/floor/roster.js";
import { bodiesOf, virtualAgv } from "../../../fleet/vda5050/virtual.js";
import { visits, Witness } from "./witness.js";

vi.useFakeTimers({ toFake: ["setTimeout", "setInterval", "clearTimeout", "clearInterval"] });

/** Random jobs on a small workspace. Without metering they crowd its rings. */
export function crowd(robots, seed, more = {}) {
  const network = grid(12, 3);
  const drawn = randomJobs(network, { robots, seed, arrivals: 3 });
  const jobs = withOwnDocks(drawn, new Floor(new Roads(network)), seed);
  const owned = jobs.map((job) => (job.id % 3 === 0 ? { ...job, owner: "A/+#" } : job));
  return rosterOf({ network, jobs: owned, metering: false, ...more });
}

class Killed extends Error {}

const matches = (filter, topic) =>
  filter === topic || (filter.endsWith("+") && topic.startsWith(filter.slice(0, -1)));

export class World {
  witness = new Witness();
  /** Messages under way, and all that ever were. */
  queue = [];
  history = [];
  warnings = [];
  parties = [];

  static async of(roster, ringSets, vdaVersion = "2.0.0") {
    vi.clearAllTimers();
    const world = new World();
    Object.assign(world, { roster, dialect: { interfaceName: "uagv", vdaVersion } });
    world.accountant = world.add({ lines: [ledgerHeader(roster.site.mechanism.name)] });
    world.managers = ringSets.map((rings) => world.add({ rings, lines: [journalHeader(roster, rings)] }));
    world.agvs = bodiesOf(roster, 1).map((body) => world.add({ body, position: body.position }));
    for (const party of world.parties) await world.restart(party);
    return world;
  }

  add(party) {
    this.parties.push(Object.assign(party, { filters: [] }));
    return party;
  }

  publish(topic, text) {
    for (const to of this.parties.filter(({ filters }) => filters.some((filter) => matches(filter, topic)))) {
      this.queue.push({ to, topic, text });
      this.history.push({ to, topic, text });
    }
  }

  /** A new process takes over, with what the last one left on disk, or where it left the vehicle. */
  restart(party) {
    if (party.body) return this.switchOn(party);
    const port = {
      send: (topic, text) => this.publish(topic, text),
      listen: (filters) => (party.filters = filters),
      warn: (message) => this.warnings.push(message),
    };
    const append = (lines) => {
      const { doom } = party;
      party.doom = undefined;
      if (doom !== "before") party.lines.push(...[lines].flat());
      if (doom) throw new Killed();
    };
    const { roster, dialect } = this;
    party.machine = party.rings
      ? new ManagerRole({ roster, rings: party.rings, dialect }, port, append)
      : new Accountant(roster.site.mechanism.name, port, append);
    for (const line of party.lines) party.machine.replay(line);
    return this.act(party, () => party.machine.start());
  }

  async switchOn(party) {
    const client = { ...this.dialect, transport: { brokerUrl: "unused" } };
    const agv = virtualAgv(
      { ...party.body, position: party.position },
      client,
      (to) => (party.position = to),
    );
    const { manufacturer, serialNumber } = party.body.agv;
    const prefix = `/uagv/v${this.dialect.vdaVersion[0]}/${manufacturer}/${serialNumber}/`;
    const handlers = new Map();
    agv.subscribe = async (topic, handler) =>
      (party.filters = [...handlers.set(prefix + topic, handler).keys()]);
    agv.publish = async (topic, object) => {
      const message = agv._withObjectHeader(topic, party.body.agv, object);
      if (topic === "state") this.witness.see(message);
      this.publish(prefix + topic, JSON.stringify(party.distort?.(message) ?? message));
      return message;
    };
    party.agv = agv;
    party.machine = { hear: (topic, text) => handlers.get(topic)(JSON.parse(text)) };
    await agv.onStarted();
    await new Promise(setImmediate);
  }

  act(party, action) {
    try {
      action();
      party.machine.flush?.();
    } catch (error) {
      if (error instanceof Killed) return this.restart(party);
      if (!(error instanceof BadMessage)) throw error;
      this.warnings.push(error.message);
    }
    return undefined;
  }

  deliver({ to, topic, text }) {
    if (!to.isAway) this.act(to, () => to.machine.hear(topic, text));
  }

  retry(party) {
    if (!party.isAway) this.act(party, () => party.machine.retry());
  }

  drive(party, seconds) {
    if (party.isAway) return;
    party.agv._agvAdapter._onTick(0, 0, seconds);
    for (const other of this.agvs) {
      const gap = Math.hypot(other.position.x - party.position.x, other.position.y - party.position.y);
      if (other !== party && gap < 0.5) this.witness.clashes.push(`two vehicles are ${gap} m apart`);
    }
  }

  get isDone() {
    return this.managers.every(({ machine }) => machine.isDone);
  }

  /** Delivers all that is under way, in order, and lets every vehicle drive for a moment. */
  round(seconds = 0.9) {
    while (this.queue.length > 0) this.deliver(this.queue.shift());
    for (const party of this.agvs) this.drive(party, seconds);
  }

  /** Runs with no more faults, until the managers are done or `rounds` have passed. */
  async settle(rounds = 2000) {
    for (let i = 0; i < rounds && !this.isDone; i++) {
      if (i % 6 === 5) this.managers.forEach((party) => this.retry(party));
      this.round();
      // The library tidies its state in a promise.
      await Promise.resolve();
    }
  }

  /** The run is the simulator's by every account: the vehicles', each manager's, and the ledger's. */
  expectSimulated({ exactVisits = true } = {}) {
    const { roster } = this;
    const watch = (into) => ({
      onStep: (step) => into.steps.push(step),
      onAuction: (held) => into.auctions.push(held),
    });
    const due = { steps: [], auctions: [] };
    due.run = simulate({ ...roster.simulation, ...watch(due) });
    expect(this.witness.clashes).toEqual([]);
    expect(this.isDone).toBe(true);
    for (const { machine } of this.managers) {
      const got = { steps: [], auctions: [] };
      got.run = replay(roster, machine.intersections.outcomes, watch(got));
      expect(got).toEqual(due);
    }
    if (exactVisits) expect(this.witness.visited).toEqual(visits(roster.simulation.network, due.steps));
    roster.vehicles.forEach(({ path }, i) => {
      const [goal, { x, y }] = [path.at(-1), this.agvs[i].position];
      expect(Math.hypot(goal.x - x, goal.y - y) <= 0.25).toBe(due.run.trips[i].arrivedAt !== null);
    });

    const [header, ...lines] = this.accountant.lines;
    const auditor = new Auditor(header);
    for (const line of lines) auditor.line(line);
    const audit = auditor.verdict();
    const { paid, rebated, held, makespan } = due.run.summary;
    expect(audit).toMatchObject({ problems: [], unclosed: 0, steps: makespan, paid, rebated, held });
    expect(audit.auctions).toBe(due.auctions.length);
    expect(audit.accounts.map(({ paid, rebate }) => [paid, rebate])).toEqual(
      due.run.trips.map(({ paid, rebate }) => [paid, rebate]),
    );
    return due;
  }
}

/** How often a robot takes a cell in the step in which another leaves it. */
export const follows = (steps) =>
  steps
    .slice(1)
    .flatMap(({ at }, i) =>
      Object.entries(at).filter(
        ([id, cell]) => steps[i].at[id] !== cell && Object.values(steps[i].at).includes(cell),
      ),
    ).length;
