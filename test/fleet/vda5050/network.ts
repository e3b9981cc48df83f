// Roles and vehicles with no sockets, timers or files, so that a test chooses what happens next. The accountant is
// the product's. A vehicle is the strict one or the library's, moved by hand.
import { vi } from "vitest";
import { Accountant } from "../../../fleet/accounting/accountant.js";
import { Auditor } from "../../../fleet/accounting/audit.js";
import { BadMessage } from "../../../fleet/mqtt/wire.js";
import { VirtualAgv } from "../../../fleet/vda5050/virtual.js";
import { StrictVehicle } from "./strict-vehicle.js";

export const KINDS = ["strict", "library"];

class Killed extends Error {}

const matches = (filter, topic) =>
  filter === topic ||
  (filter.includes("+") && new RegExp(`^${filter.replaceAll("+", "[^/]*")}$`).test(topic));

/** The library's vehicle would drive itself by timers. They stand still until the test file ends. */
function stopTimers() {
  if (!vi.isFakeTimers())
    vi.useFakeTimers({ toFake: ["setTimeout", "setInterval", "clearTimeout", "clearInterval"] });
}

export class Network {
  /** Messages under way, and all that ever were. */
  queue = [];
  history = [];
  warnings = [];
  parties = [];
  retained = new Map();
  /** In milliseconds. */
  now = 0;

  constructor() {
    if (vi.isFakeTimers()) vi.clearAllTimers();
  }

  add(party) {
    this.parties.push(Object.assign(party, { filters: [] }));
    return party;
  }

  publish(topic, text, retain = false) {
    if (retain) this.retained.set(topic, text);
    for (const to of this.parties.filter(({ filters }) => filters.some((filter) => matches(filter, topic)))) {
      this.queue.push({ to, topic, text });
      this.history.push({ to, topic, text });
    }
  }

  portOf(party) {
    return {
      send: (topic, text, retain) => this.publish(topic, text, retain),
      listen: (filters) => {
        party.filters = filters;
        for (const [topic, text] of this.retained)
          if (filters.some((filter) => matches(filter, topic)))
            this.queue.push({ to: party, topic, text, isRetained: true });
      },
      warn: (message) => this.warnings.push(message),
    };
  }

  /** A new process takes over, with what the last one left on disk, or where it left the vehicle. */
  restart(party) {
    if (party.body) return this.switchOn(party);
    const write = (change) => {
      const { doom } = party;
      party.doom = undefined;
      if (doom !== "before") change();
      if (doom) throw new Killed();
    };
    const port = this.portOf(party);
    if (party === this.accountant) {
      const append = (lines) => write(() => party.lines.push(...lines));
      party.machine = new Accountant(JSON.parse(party.lines[0]).mechanism, port, append);
      for (const line of party.lines) party.machine.replay(line);
    } else party.machine = this.managerOf(party, port, write);
    return this.act(party, () => party.machine.start());
  }

  async switchOn(party) {
    const [body, port] = [{ ...party.body, position: party.position }, this.portOf(party)];
    const send = (topic, text, retain) => {
      const state = topic.endsWith("/state") && JSON.parse(text);
      if (state) this.witness?.see(state);
      if (!party.isMute)
        port.send(topic, state && party.distort ? JSON.stringify(party.distort(state)) : text, retain);
    };
    if (party.kind === "strict") {
      const { vdaVersion: version, topicPrefix } = { ...this.dialect, ...body.agv.dialect };
      const { Vehicle = StrictVehicle, prefix = topicPrefix ?? (version < "3" ? "uagv/v2" : "vda5050/v3") } =
        body;
      party.machine = party.agv = new Vehicle({ ...body, version, prefix: `/${prefix}` }, send);
      port.listen(party.agv.filters);
    } else {
      stopTimers();
      party.machine = new VirtualAgv(body, this.dialect, { ...port, send }, (to) => (party.position = to));
      party.agv = party.machine.controller;
    }
    party.machine.start();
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

  deliver({ to, topic, text, isRetained }) {
    if (!to.isAway) this.act(to, () => to.machine.hear(topic, text, isRetained));
  }

  retry(party) {
    if (!party.isAway) this.act(party, () => party.machine.retry());
  }

  move(party, seconds) {
    if (party.isAway) return;
    if (party.kind !== "strict") return party.agv._agvAdapter._onTick(0, 0, seconds);
    party.agv.drive(seconds);
    party.position = party.agv.position;
  }

  audit(options) {
    const [header, ...lines] = this.accountant.lines;
    const auditor = new Auditor(header, { ownRules: this.ownRule && [this.ownRule], ...options });
    for (const line of lines) auditor.line(line);
    return auditor.verdict();
  }
}
