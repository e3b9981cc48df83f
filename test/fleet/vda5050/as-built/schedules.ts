import fc from "fast-check";
import { expect } from "vitest";
import { ClashMonitor } from "../../../../fleet/vda5050/clash-monitor.js";
import { Messages } from "../../../../fleet/vda5050/messages.js";
import { FOR_EMPTY, GOALS, hall, PICK_AND_DROP, STATION } from "./hall.js";
import { BuiltWorld, deploymentOf } from "./world.js";

const STATIONS = ["s1", "s2", "b", "d"];
const layout = hall({ ...Object.fromEntries(STATIONS.map((name) => [name, STATION])), "f-a": FOR_EMPTY });

const pick = (list, n) => list[n % list.length];

/** MQTT keeps the order of one topic's messages to one receiver, so the oldest of those goes first. */
function next({ queue }, n) {
  const { to, topic } = pick(queue, n);
  return queue.findIndex((it) => it.to === to && it.topic === topic);
}

function cancel(world, party) {
  if (party.kind === "strict") return party.agv.cancel();
  const actions = [{ actionId: `c${world.history.length}`, actionType: "cancelOrder", blockingType: "HARD" }];
  const [topic, text] = new Messages(world.dialect).write(party.body.agv, "instantActions", { actions });
  return world.deliver({ to: party, topic, text });
}

const send = (world, { owner, ...job }) => world.publish(`to/manager/owner-${owner}`, JSON.stringify(job));

const operate = (world, command) =>
  world.isOperated && world.publish("to/manager/operator", JSON.stringify(command));
const AISLES = [
  { from: "b", to: "c" },
  { from: "e", to: "f" },
];

/** Each is given the world and a number. */
const EVENTS = {
  deliver: (world, n) => world.queue.length > 0 && world.deliver(world.queue.splice(next(world, n), 1)[0]),
  repeat: (world, n) => world.queue.length > 0 && world.deliver(world.queue[next(world, n)]),
  lose: (world, n) => world.queue.length > 0 && world.queue.splice(n % world.queue.length, 1),
  drive: (world, n) => world.drive(pick(world.agvs, n), (1 + (n % 11)) / 10),
  round: (world, n) => world.round((1 + (n % 10)) / 10),
  retry: (world, n) => ((world.now += n % 3000), world.retry(world.manager)),
  job(world, n) {
    const { agv, robot: vehicle } = pick(world.agvs, n).body;
    const [id, to, weight] = [world.jobs.length, pick(GOALS, n >> 2), pick([1, 20_000, 200_000], n >> 5)];
    world.jobs.push({
      owner: agv.owner,
      id,
      vehicle,
      to,
      weight,
      ...(n % 5 === 0 && { from: "f", dwell: 2 }),
    });
    send(world, world.jobs[id]);
  },
  transport(world, n) {
    const { agv, robot } = pick(world.agvs, n).body;
    const [id, from, to] = [world.jobs.length, pick(STATIONS, n >> 2), pick(STATIONS, n >> 4)];
    world.jobs.push({ owner: agv.owner, id, vehicle: n % 2 ? robot : undefined, from, to, ...PICK_AND_DROP });
    send(world, world.jobs[id]);
  },
  cancelJob(world, n) {
    if (!world.isOperated || world.jobs.length === 0) return;
    const { owner, id } = world.jobs.at(-1 - (n % Math.min(4, world.jobs.length)));
    world.cancelled.add(id);
    send(world, { owner, id, cancel: true });
  },
  pause: (world, n) =>
    operate(world, {
      command: n % 3 ? "resume" : "pause",
      vehicle: n % 5 ? pick(world.agvs, n >> 3).body.robot : undefined,
    }),
  close: (world, n) => operate(world, { command: n % 3 ? "open" : "close", ...pick(AISLES, n >> 2) }),
  repeatJob: (world, n) => world.jobs.length > 0 && send(world, pick(world.jobs, n)),
  restartManager: (world) => world.restart(world.manager),
  restartAccountant: (world) => world.restart(world.accountant),
  killAtWrite: (world, n) =>
    (pick([world.accountant, world.manager, world.manager], n >> 1).doom = n % 2 ? "before" : "after"),
  restartBroker: (world) => (world.queue.length = 0),
  restartAgv(world, n) {
    const party = pick(world.agvs, n);
    world.queue = world.queue.filter(({ to }) => to !== party);
    return world.restart(party);
  },
  cancel: (world, n) => cancel(world, pick(world.agvs, n)),
  mute: (world, n) => (pick(world.agvs, n).isMute = n % 4 === 0),
  freeze: (world, n) => (pick(world.agvs, n).isAway = n % 4 === 0),
};
const WEIGHTS = {
  deliver: 14,
  repeat: 2,
  lose: 4,
  drive: 12,
  round: 24,
  retry: 4,
  job: 2,
  transport: 2,
  cancelJob: 2,
  pause: 3,
  close: 2,
  mute: 2,
  freeze: 2,
};

const event = fc.oneof(
  ...Object.keys(EVENTS).map((name) => ({
    weight: WEIGHTS[name] ?? 1,
    arbitrary: fc.tuple(fc.constant(name), fc.noBias(fc.nat(9999))),
  })),
);

const scenario = fc.record({
  ahead: fc.constantFrom(0, 5, 50),
  traffic: fc.constantFrom("auction", "trade"),
  isOperated: fc.boolean(),
  kinds: fc.constantFrom(["strict"], ["library"], ["strict", "library"]),
  events: fc.noBias(fc.array(event, { maxLength: 500, size: "max" })),
});

const handled = ({ done }) => done.filter((it) => /^(pick|drop) /.test(it));

/** The operator looks whether the vehicle has the load that its pick or drop was to leave it with. */
function resume(world, party) {
  const vehicle = party.body.robot;
  const { controller, stops } = world.manager.machine.parts;
  const {
    open: [job],
    keepsLoad,
  } = controller.view(vehicle);
  const isLoaded = handled(party).at(-1)?.startsWith("pick") ?? false;
  if (keepsLoad && stops.has({ id: vehicle }))
    return void world.ask("operator", { command: "resume", vehicle });
  if (keepsLoad) {
    if (isLoaded) party.done.push("drop by hand");
    return void world.ask("operator", { command: "resume", vehicle, done: true });
  }
  const done = job?.transport && isLoaded === (job.via !== undefined);
  world.ask("operator", { command: "resume", vehicle, ...(done && { done }) });
}

/** Each vehicle has done the pick and then the drop of each of its transports, once and on the right nodes. */
function expectHandled(world, answers) {
  for (const party of world.agvs) {
    const [own, cancelled] = ["done", "cancelled"].map((status) =>
      world.jobs.filter(
        ({ id, toActions }) =>
          toActions && answers[id].vehicle === party.body.robot && answers[id].status === status,
      ),
    );
    const done = handled(party);
    const pairs = done.flatMap((it, i) => (i % 2 === 0 ? `${it}, ${done[i + 1]}` : []));
    for (const { from, to } of own) {
      expect(pairs).toContain(`pick ${from}, drop ${to}`);
      pairs.splice(pairs.indexOf(`pick ${from}, drop ${to}`), 1);
    }
    // A cancelled transport may have come as far as its pick, or its drop.
    expect(pairs.length, pairs.join()).toBeLessThanOrEqual(cancelled.length);
  }
}

/** With the faults over, owners repeat each job until it is done, and the operator sees to a failed action. */
async function heal(world) {
  for (const party of world.parties) party.isAway = party.isMute = party.doom = undefined;
  await world.round();
  for (const aisle of AISLES) world.ask("operator", { command: "open", ...aisle });
  world.ask("operator", { command: "resume" });
  await world.until(() => world.manager.machine.saved.hasStarted);
  for (const { owner, ...job } of world.jobs)
    await world.until(() => {
      for (const party of world.agvs) resume(world, party);
      const { status } = world.ask(`owner-${owner}`, job);
      return status === "done" || (status === "cancelled" && world.cancelled.has(job.id));
    });
  await world.until(() => {
    for (const party of world.agvs) resume(world, party);
    const { stops, pauses } = world.manager.machine.saved;
    return stops.length + pauses.sent.length === 0;
  });
}

/** Whatever the schedule, no two vehicles come close, each job is done once, and each payment is booked once. */
export async function explore(numRuns, seed) {
  const deployment = await deploymentOf({ layout });
  const seen = { jobs: 0, cancelled: 0, picks: 0, paid: 0, updates: 0 };
  const holds = fc.asyncProperty(scenario, async ({ ahead, traffic, isOperated, kinds, events }) => {
    const world = await BuiltWorld.of({ ...deployment, ahead, traffic }, { kinds });
    const monitor = Object.assign(new ClashMonitor(), { clashes: world.clashes });
    // After a cancelled order, a vehicle may stand at one node and still name the one before. Its position is checked.
    const see = (state) =>
      monitor.see(state.serialNumber, state.nodeStates.length > 0 ? state : { nodeStates: [] });
    Object.assign(world, { jobs: [], cancelled: new Set(), isOperated, witness: { see } });
    for (const [name, n] of events) await EVENTS[name](world, n);
    const told = () => ["Acme", "Bolt"].flatMap((owner) => world.toldTo(`owner-${owner}`));
    // An acknowledged job is known after any kill, without being sent again.
    const { controller, owners } = world.manager.machine.saved;
    const kept = [
      ...controller.vehicles.flatMap(({ open }) => open.map(({ id }) => id)),
      ...Object.values(controller.pool).map(({ id }) => id),
      ...owners.flatMap(({ ended }) => Object.keys(ended).map(Number)),
    ];
    expect(told().filter(({ status, id }) => status === "accepted" && !kept.includes(id))).toEqual([]);
    expect(world.clashes).toEqual([]);
    await heal(world);
    await world.expectSound();
    const { cancelled = 0 } = world.totals;
    expect(world.totals).toMatchObject({ arrived: world.jobs.length - cancelled, dropped: 0 });
    expectHandled(
      world,
      world.jobs.map(({ owner, ...job }) => world.ask(`owner-${owner}`, job)),
    );
    expect(world.warnings).toEqual([]);
    expect(world.alarms.filter((text) => /should be|is not this manager's/.test(text))).toEqual([]);
    const notices = told().filter(({ kind }) => kind !== "job");
    expect(new Set(notices.map(({ kind, step, vehicle }) => `${kind} ${step} ${vehicle}`)).size).toBe(
      notices.length,
    );
    seen.cancelled += cancelled;
    seen.jobs += world.jobs.length;
    seen.picks += world.agvs.flatMap(handled).length / 2;
    seen.paid += world.totals.paid;
    seen.updates += world.agvs
      .flatMap((it) => world.ordersTo(it))
      .filter(({ orderUpdateId }) => orderUpdateId > 0).length;
  });
  await fc.assert(holds, { numRuns, seed, endOnFailure: true });
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(0);
  return seen;
}
