import { afterEach, expect, test, vi } from "vitest";
import { SiteController, simulateAsBuilt } from "../../../../models/index.js";
import { readRobotJobs } from "../../../../models/layouts/robot-jobs.js";
import { nav } from "../../../models/as-built/simulation/runs.js";
import { BuiltWorld, deploymentOf } from "./world.js";

afterEach(() => vi.restoreAllMocks());

/** Every move takes each vehicle whole steps, so the simulator has nothing to round. */
const TEETH = [0, 1, 2, 3];
const layout = nav(
  Object.fromEntries(
    TEETH.flatMap((i) => [
      [`j${i}`, [6 * i, 0]],
      [`s${i}`, [6 * i, 4]],
      [`p${i}`, [6 * i, -2, { is_parking_spot: true }]],
    ]),
  ),
  TEETH.flatMap((i) => [`j${i}-s${i}`, `j${i}-p${i}`, ...(i > 0 ? [`j${i - 1}-j${i}`] : [])]),
);
const vehicles = "id,manufacturer,serialNumber,owner,speed\n1,M,a,Acme,2\n2,M,b,Bolt,1\n3,M,c,Crate,2\n";
const JOBS = [
  "id,from,to,weight,dwell,start",
  "1,p0,s3,20000,2,0\n1,,s0,200000,0,0\n1,s2,s1,65000,3,0",
  "2,p3,s0,200000,1,4\n2,,s2,20000,0,0\n2,,s3,20000,0,150",
  "3,p1,s2,65000,0,0\n3,,s0,900000,4,0\n3,,s3,1000,0,0",
].join("\n");

/** The manager's events, with messages that take no time. Each request is [step, owner, job]. */
async function managed(deployment, requests = [], steps = 2000) {
  const events = [];
  const { takeEvents } = SiteController.prototype;
  const spy = vi.spyOn(SiteController.prototype, "takeEvents").mockImplementation(function () {
    const taken = takeEvents.call(this);
    events.push(...taken);
    return taken;
  });
  const world = await BuiltWorld.of(
    { ...deployment, step: 500, silence: 1e9 },
    { kinds: ["strict"], speeds: null },
  );
  const { machine } = world.manager;
  // It plans once for all the reports of a step, as it does for messages that come together.
  const hearAll = () => {
    while (world.queue.length > 0) {
      const message = world.queue.shift();
      if (message.to === world.manager) machine.hear(message.topic, message.text);
      else world.deliver(message);
    }
  };
  while (!machine.isDone && world.now < 500 * steps) {
    hearAll();
    for (const [, owner, job] of requests.filter(([step]) => 500 * step === world.now))
      machine.hear(`to/manager/owner-${owner}`, JSON.stringify(job));
    machine.flush();
    hearAll();
    world.now += 500;
    for (const party of world.agvs) world.drive(party, 0.5);
  }
  spy.mockRestore();
  return { events, summary: machine.summary };
}

test.each([
  { jobs: JOBS },
  { jobs: JOBS, traffic: "trade", ahead: 0 },
  { jobs: JOBS, cellSize: 1 },
  { steps: 400, dwell: 2, seed: 3 },
])("the simulator and the manager have the same events (%#)", async (flags) => {
  const deployment = await deploymentOf({ layout, vehicles, parking: undefined, ...flags });
  const { site } = deployment;
  const events = [];
  const { summary } = simulateAsBuilt({
    ...flags,
    floor: site.floor,
    jobs: flags.jobs && readRobotJobs(flags.jobs, site, "jobs"),
    onEvent: (event) => events.push(event),
  });
  const real = await managed(deployment);
  expect(events.filter(({ kind }) => kind === "auction").length).toBeGreaterThan(1);
  // With --steps the manager goes on until the open jobs are done.
  expect(real.events.slice(0, flags.steps ? events.length : undefined)).toEqual(events);
  if (flags.jobs)
    expect(real.summary).toMatchObject({
      ...summary,
      makespan: expect.any(Number),
      seconds: summary.seconds,
    });
});

test("they also have the same events for transports, where those have no actions to wait for", async () => {
  const deployment = await deploymentOf({ layout, vehicles, parking: undefined });
  const { floor } = deployment.site;
  const place = (name) => floor.places.findIndex((it) => it.name === name);
  const demand = [
    { from: [place("s0")], to: [place("s3")], perHour: 90, owner: "Acme" },
    { from: [place("s3")], to: [place("s1")], perHour: 60, owner: "Bolt", dropSeconds: 2 },
    { from: [place("s2")], to: [place("s0")], perHour: 90, owner: "Crate" },
  ];
  const [events, spy] = [[], vi.spyOn(SiteController.prototype, "request")];
  simulateAsBuilt({ floor, demand, steps: 400, onEvent: (event) => events.push(event) });
  const requests = spy.mock.calls.map(([{ owner, from, to, drop }, step], id) => {
    const [pickup, goal] = [from, to].map(([it]) => floor.places[it].name);
    return [step, owner, { id, from: pickup, to: goal, dwell: drop / 2, toActions: [] }];
  });
  const real = await managed(deployment, requests, 401);
  const plain = (list) =>
    JSON.parse(
      JSON.stringify(list, (key, value) => (key === "id" || key === "toActions" ? undefined : value)),
    );
  expect(events.filter(({ kind }) => kind === "assigned").length).toBeGreaterThan(5);
  expect(plain(real.events).slice(0, events.length)).toEqual(plain(events));
});
