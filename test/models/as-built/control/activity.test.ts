import { describe, expect, test } from "vitest";
import { activityText } from "../../../../models/as-built/control/activity-text.js";
import { PlaceNames } from "../../../../models/as-built/control/place-names.js";
import { resultsOf } from "../../../../models/as-built/order/auction.js";
import { parseFloor, simulateAsBuilt, SiteController } from "../../../../models/index.js";
import { read } from "../../../support/transcripts.js";
import { activitiesIn } from "../../../support/trace-states.js";
import { BAY, CROSS, LINE, nav, runOn } from "../simulation/runs.js";

const SITE = read("examples/site.lif.json");
const DRIVING = ["driving", "making-way", "parking"];

/** What one robot does, in words, with each change once. */
function storyOf({ header, steps }, id) {
  const places = new PlaceNames(header.cells);
  const names = {
    robot: (it) => `robot ${it}`,
    stretch: (cells) => places.stretch(cells),
    edge: (cells) => places.edge(cells),
    contest: ([t]) => `the auction at step ${t}`,
  };
  const texts = steps.flatMap(({ states }) => (states?.[id] ? activityText(states[id], names) : []));
  return texts.filter((text, k) => text !== texts[k - 1]);
}

describe("a wait has its stretch and its cause", () => {
  const T = nav({ west: [0, 0], j: [4, 0], k: [16, 0], east: [20, 0], a: [4, -3], b: [16, -3] }, [
    "west-j",
    "j-k",
    "k-east",
    "j-a",
    "k-b",
  ]);
  const meeting = (first, second, traffic) =>
    runOn(T, `id,from,to,weight\n1,west,b,${first}\n2,east,a,${second}`, { traffic });

  test("the loser of an auction yielded, or had its offer turned down", () => {
    expect(storyOf(meeting(1, 9), 1)).toContain(
      "waits for robot 2 to clear the stretch from j to k, because it yielded to robot 2 in the auction at step 1",
    );
    expect(storyOf(meeting(9, 1), 2)).toContain(
      "waits for robot 1 to clear the stretch from k to j, because its offer to go first was not taken in the auction at step 1",
    );
  });

  test("with no auction, the robot that planned first goes first", () => {
    expect(storyOf(meeting(1, 9, "first-come"), 2)).toContain(
      "waits for robot 1 to clear the stretch from k to j, because robot 1 planned first, which decides under first-come",
    );
  });

  test("under route-lock a robot has no route, and with no order the next place is held", () => {
    const crossing = runOn(CROSS, "id,from,to\n1,west,east\n2,north,south", { traffic: "route-lock" });
    expect(storyOf(crossing, 2)[0]).toBe(
      "has no route yet: on its shortest way robot 1 stands or has its route",
    );
    expect(storyOf(meeting(1, 9, "none"), 2).at(-1)).toMatch(
      /^waits for robot 1 .* there is no passing order$/,
    );
  });

  test("a restored order keeps the cause of a wait, or says that it has no history", () => {
    const { floor, placeOf } = parseFloor(CROSS, "site");
    const options = { floor, vehicles: [{ id: 1 }, { id: 2 }], explains: true, ahead: 100 };
    const controller = new SiteController(options);
    const jobs = [
      [1, "west", "east"],
      [2, "north", "south"],
    ];
    for (const [id, from] of jobs) controller.place(id, placeOf(from));
    for (const [id, , to] of jobs) controller.submit({ vehicles: [id], to: [placeOf(to)] });
    controller.plan(0);
    for (const id of [1, 2]) controller.release(id);
    const { vehicles, ...stored } = JSON.parse(JSON.stringify(controller.snapshot()));
    const older = vehicles.map((it) => ({ ...it, wait: undefined }));
    const [kept, restored] = [vehicles, older].map(
      (it) => new SiteController(options, { ...stored, vehicles: it }),
    );
    const keptTwice = new SiteController(options, kept.snapshot());
    for (const each of [controller, kept, keptTwice, restored])
      while (each.view(2).released.length > 0) each.arrive(2, 1);
    const wait = { state: "waiting", waitsFor: 1, stretch: [placeOf("mid")] };
    expect(controller.activityOf(2)).toMatchObject({ ...wait, cause: "not-taken" });
    for (const each of [kept, keptTwice]) expect(each.activityOf(2)).toEqual({ ...wait, cause: "not-taken" });
    expect(restored.activityOf(2)).toEqual({ ...wait, cause: "unknown" });
  });
});

test.each(["auction", "none"])(
  "under %s a robot starts late, waits at a closed edge, and breaks down",
  (traffic) => {
    const run = runOn(LINE, "id,from,to,start\n1,west,east,3", {
      traffic,
      close: [["west", "east", 1, 6]],
      breakdowns: [{ robot: 1, at: 10, steps: 2 }],
    });
    expect(storyOf(run, 1)).toEqual([
      "waits for the time at which its job may start",
      "waits at a closed edge from west to east",
      "is driving",
      "has broken down",
      "is driving",
    ]);
    expect(run.steps.at(-1).lost).toEqual({ [run.steps[0].at[1]]: 3 });
  },
);

test("a robot dwells, is idle, and makes way", () => {
  const run = runOn(BAY, "id,from,to,start\n1,bay,j,0\n2,west,east,10", { dwell: 3 });
  expect(storyOf(run, 1)).toEqual([
    "is driving",
    "dwells at the goal that it has reached",
    "is idle, with no job",
    "is making way for robot 2",
    "is idle, with no job",
  ]);
});

test("a transport has a pick and a drop", () => {
  const { floor, placeOf } = parseFloor(LINE, "site");
  const controller = new SiteController({ floor, vehicles: [{ id: 1 }], ahead: 0 });
  controller.place(1, placeOf("west"));
  controller.request({ from: [placeOf("east")], to: [placeOf("west")], pick: 2, drop: 3 });
  const states = Array.from({ length: 46 }, (_, now) => {
    controller.plan(now);
    controller.release(1);
    const { state } = controller.activityOf(1);
    if (state === "driving") controller.arrive(1, now + 1);
    return state;
  });
  const counts = { driving: 20, picking: 2, dropping: 3, idle: 1 };
  expect(states).toEqual(
    ["driving", "picking", "driving", "dropping", "idle"].flatMap((it) => Array(counts[it]).fill(it)),
  );
});

test.each(["auction", "trade", "route-lock"])(
  "under %s each robot that stands has a reason that the trace bears out, and the waits are the summary's",
  (traffic) => {
    const settings = {
      traffic,
      robots: 5,
      steps: 400,
      dwell: 3,
      late: traffic === "trade" ? 0.2 : 0,
      owners: ["Acme", "Bolt"],
      breakdowns: [{ robot: 2, at: 90, steps: 20 }],
    };
    const { steps, summary } = runOn(SITE, undefined, { ...settings, close: [["C", "D", 40, 30]] });
    const activities = activitiesIn(steps);
    const lost = {};
    for (const { t, at, moving, waits } of steps.slice(1))
      for (const [key, cell] of Object.entries(at)) {
        const { state, waitsFor, cause, contest, stretch } = activities[t][key];
        const hasDriven =
          cell !== steps[t - 1].at[key] || (moving?.[key] !== undefined && state !== "broken");
        expect(DRIVING.includes(state)).toBe(hasDriven);
        if (["waiting", "closed", "no-route", "ready"].includes(state)) lost[cell] = (lost[cell] ?? 0) + 1;
        if (state !== "waiting") continue;
        expect([waitsFor, stretch.length > 0, cause === "unknown"]).toEqual([waits[key], true, false]);
        expect(contest !== undefined).toBe(cause === "yielded" || cause === "not-taken");
        if (!contest) continue;
        const [first, ...asked] = resultsOf(steps[contest[0]].auctions[contest[1]]);
        const [newcomer, yielder] = cause === "yielded" ? [waitsFor, +key] : [+key, waitsFor];
        expect(first.robot).toBe(newcomer);
        expect(asked.find(({ robot }) => robot === yielder).yields).toBe(cause === "yielded");
      }
    expect(steps.at(-1).lost).toEqual(lost);
    expect(summary.bottlenecks.map(({ cell }) => lost[cell])).toEqual(
      summary.bottlenecks.map((it) => it.steps),
    );
  },
);

test("keeping the history changes no decision", () => {
  const run = { floor: parseFloor(SITE, "site").floor, robots: 5, steps: 300, dwell: 3 };
  expect(simulateAsBuilt({ ...run, onStep: () => undefined })).toEqual(simulateAsBuilt(run));
});
