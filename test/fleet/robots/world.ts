// A whole live fleet in one process, on a broker and disks that a test controls.
import { expect } from "vitest";
import { robotFor } from "../../../models/simulation/run-lifecycle.js";
import { Accountant } from "../../../fleet/accounting/accountant.js";
import { Auditor } from "../../../fleet/accounting/audit.js";
import { NEW_CLOCK } from "../../../fleet/robots/clock-state.js";
import { Clock } from "../../../fleet/robots/clock.js";
import { ledgerHeader } from "../../../fleet/accounting/ledger-file.js";
import { newRobotState } from "../../../fleet/robots/robot-state.js";
import { RobotMachine } from "../../../fleet/robots/robot-machine.js";
import { Recorder } from "../../../fleet/robots/recorder.js";
import { fleetRules } from "../../../fleet/robots/run-robot.js";
import { BadMessage, idOf, robotName } from "../../../fleet/mqtt/wire.js";
import { seeded } from "../../../models/math/random.js";

const MOST_IDLE_RETRIES = 300;

export class World {
  machines = new Map();
  filters = new Map();
  /** Deliveries, flushes and arrivals that have yet to happen. */
  pending = [];
  disk = new Map();
  ledger = [];
  steps = [];
  warnings = [];
  /** Every message that was published, as [topic, text], and how many were delivered. */
  published = [];
  delivered = 0;
  /** The cells that each robot's body may be on. While it drives, it may be on either of two. */
  bodies = new Map();
  events = 0;
  /** Replaces a message with others, each for the receivers that its `to` accepts. */
  tamper = (topic, text) => [{ topic, text }];

  /** `lose`, `repeat` and `delay` are percentages. A delayed message may be overtaken by any number of others. */
  constructor(simulation, { seed = 1, lose = 0, repeat = 0, delay = 0, recorded = true, policy } = {}) {
    Object.assign(this, { simulation, lose, repeat, delay, recorded, random: seeded(seed) });
    this.rules = fleetRules(simulation);
    this.rules.policy = policy ?? this.rules.policy;
    this.ledger.push(ledgerHeader(this.rules.mechanism.name));
    for (const name of [...(recorded ? ["recorder"] : []), "clock", "accountant"]) this.start(name);
    for (const job of simulation.jobs) this.add(job);
  }

  add(job, life = 1) {
    const { rules, simulation } = this;
    const state = newRobotState(robotFor(rules, job), life, rules.digest, simulation.breakdowns ?? []);
    this.disk.set(robotName(job.id), JSON.stringify(state));
    this.start(robotName(job.id));
  }

  chance = (percent) => percent > 0 && this.random(100) < percent;

  later(action) {
    this.pending.push({ action, due: this.events + (this.chance(this.delay) ? 2 ** this.random(13) : 0) });
  }

  publish(sent, said) {
    this.published.push([sent, said]);
    for (const { topic, text, to = () => true } of this.tamper(sent, said)) {
      const filter = topic.replace(/[^/]+$/, "+");
      for (const [name, filters] of this.filters) {
        if (!filters.has(filter) || !to(name) || this.chance(this.lose)) continue;
        do this.later(() => this.deliver(name, topic, text));
        while (this.chance(this.repeat));
      }
    }
  }

  deliver(name, topic, text) {
    const machine = this.machines.get(name);
    if (!machine || machine.isDone) return;
    this.delivered++;
    try {
      machine.hear(topic, text);
    } catch (error) {
      if (!(error instanceof BadMessage)) throw error;
      this.warnings.push(`${name}: ${error.message}`);
    }
    if (machine.flush) this.later(() => this.machines.get(name) === machine && machine.flush());
  }

  /** Starts a role from what it has on disk. If it was running, that is a kill and a restart. */
  start(name, extra = {}) {
    const { rules, simulation, recorded } = this;
    const port = {
      send: (topic, text) => this.publish(topic, text),
      listen: (filters) => this.filters.set(name, new Set(filters)),
      warn: (message) => this.warnings.push(`${name}: ${message}`),
      save: (state) => this.disk.set(name, JSON.stringify(state)),
      drive: (order, onArrival) => {
        this.occupy(name, order);
        this.later(() => {
          if (this.machines.get(name) !== machine) return;
          this.bodies.set(name, order.to === null ? [] : [order.to]);
          onArrival();
        });
      },
    };
    const saved = JSON.parse(this.disk.get(name) ?? "null");
    const onStep = (step) => this.steps.push(step);
    const machine =
      idOf(name) !== undefined
        ? new RobotMachine({ ...rules, ...extra }, port, saved)
        : name === "clock"
          ? new Clock({ quorum: simulation.jobs.length, recorded }, port, saved ?? NEW_CLOCK)
          : name === "recorder"
            ? new Recorder(rules, { ...simulation, onStep }, port)
            : new Accountant(rules.mechanism.name, port, (lines) => this.ledger.push(...lines));
    if (name === "accountant") for (const line of this.ledger) machine.replay(line);
    this.machines.set(name, machine);
    machine.start();
  }

  kill(name) {
    this.machines.delete(name);
    this.filters.delete(name);
  }

  occupy(name, { t, from, to }) {
    for (const [other, cells] of this.bodies)
      if (other !== name && cells.includes(to) && JSON.parse(this.disk.get(other)).stage !== "lifted")
        throw new Error(`step ${t}: ${name} drives into cell ${to}, where ${other} may be`);
    this.bodies.set(
      name,
      [from, to].filter((cell) => cell !== null),
    );
  }

  get isOver() {
    if (this.recorded) return this.machines.get("recorder").isDone;
    return [...this.machines].every(([name, machine]) => idOf(name) === undefined || machine.isDone);
  }

  retry() {
    for (const machine of this.machines.values()) if (!machine.isDone) machine.retry();
  }

  /** Runs until `until` holds, which it returns, or until many retries in a row have got nobody any further. */
  run(until = () => this.isOver, patience = MOST_IDLE_RETRIES) {
    let [idle, before] = [0, -1];
    while (!until()) {
      const batch = this.pending;
      this.pending = [];
      const [ripe, late] = [true, false].map((is) => batch.filter(({ due }) => due <= this.events === is));
      this.pending = late;
      while (ripe.length > 0) {
        this.events++;
        ripe.splice(this.delay > 0 ? this.random(ripe.length) : 0, 1)[0].action();
        if (until()) return this.pending.push(...ripe) >= 0;
      }
      if (batch.length > late.length) continue;
      const progress = [...this.machines.values()].reduce((sum, machine) => sum + machine.progress, 0);
      [idle, before] = [progress === before ? idle + 1 : 0, progress];
      if (idle > patience) return false;
      this.events += 100;
      this.retry();
    }
    return true;
  }

  audit(onAuction) {
    const auditor = new Auditor(this.ledger[0], { mechanism: this.rules.mechanism, onAuction });
    for (const line of this.ledger.slice(1)) auditor.line(line);
    return auditor.verdict();
  }

  /** Runs to the end, and gives what `simulate` would: the steps, auctions, trips and summary. */
  finish() {
    expect(this.run(), "the run ends").toBe(true);
    const auctions = [];
    const audit = this.audit((held) => auctions.push(held));
    const { disagreeing, ...run } = this.machines.get("recorder").result(audit);
    expect([audit.problems, disagreeing, audit.unclosed]).toEqual([[], [], 0]);
    return { ...run, steps: this.steps, auctions: auctions.sort(inOrder) };
  }

  /** The notes of one kind that were published. */
  notes(kind) {
    return this.published
      .filter(([, text]) => text.startsWith(`{"kind":"${kind}"`))
      .map(([, text]) => JSON.parse(text));
  }
}

export const inOrder = (a, b) => a.t - b.t || a.ring - b.ring;
