// The paved deployment: managers of rings, the accountant and the vehicles.
import { expect } from "vitest";
import { grid, randomJobs, simulate } from "../../../models/index.js";
import { ledgerHeader } from "../../../fleet/accounting/ledger-file.js";
import { Roads } from "../../../models/network/roads.js";
import { Floor } from "../../../fleet/floor/floor.js";
import { journalHeader, replaying } from "../../../fleet/vda5050/journal.js";
import { withOwnDocks } from "../../../fleet/floor/own-docks.js";
import { ManagerRole } from "../../../fleet/vda5050/role.js";
import { rosterOf } from "../../../fleet/floor/roster.js";
import { bodiesOf } from "../../../fleet/vda5050/bodies.js";
import { Network } from "./network.js";
import { visits, Witness } from "./witness.js";

/** Random jobs on a small workspace. Without metering they crowd its rings. */
export function crowd(robots, seed, more = {}) {
  const network = grid(12, 3);
  const drawn = randomJobs(network, { robots, seed, arrivals: 3 });
  const jobs = withOwnDocks(drawn, new Floor(new Roads(network)), seed);
  const owned = jobs.map((job) => (job.id % 3 === 0 ? { ...job, owner: "A/+#" } : job));
  return rosterOf({ network, jobs: owned, metering: false, ...more });
}

export class World extends Network {
  witness = new Witness();

  /** `kinds` are dealt to the vehicles in turn. */
  static async of(roster, ringSets, { kinds = ["library"], body = {}, ...dialect } = {}) {
    const world = new World();
    Object.assign(world, { roster, dialect: { interfaceName: "uagv", vdaVersion: "2.0.0", ...dialect } });
    world.accountant = world.add({ lines: [ledgerHeader(roster.site.mechanism.name)] });
    world.managers = ringSets.map((rings) => world.add({ rings, lines: [journalHeader(roster, rings)] }));
    world.agvs = bodiesOf(roster, 1).map((own, i) =>
      world.add({ body: { ...own, ...body }, position: own.position, kind: kinds[i % kinds.length] }),
    );
    for (const party of world.parties) await world.restart(party);
    return world;
  }

  managerOf({ rings, lines }, port, write) {
    const assignment = { roster: this.roster, rings, dialect: this.dialect, silence: 5000 };
    const append = (line) => write(() => lines.push(line));
    const role = new ManagerRole(assignment, port, append, () => this.now);
    for (const line of lines) role.replay(line);
    return role;
  }

  drive(party, seconds) {
    this.move(party, seconds);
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
    this.now += 1000 * seconds;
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
      got.run = replaying(roster, machine.intersections.outcomes)(watch(got));
      expect(got).toEqual(due);
    }
    if (exactVisits) expect(this.witness.visited).toEqual(visits(roster.simulation.network, due.steps));
    roster.vehicles.forEach(({ path }, i) => {
      const [goal, { x, y }] = [path.at(-1), this.agvs[i].position];
      expect(Math.hypot(goal.x - x, goal.y - y) <= 0.25).toBe(due.run.trips[i].arrivedAt !== null);
    });

    const audit = this.audit();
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
