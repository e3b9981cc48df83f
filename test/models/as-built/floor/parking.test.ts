import { expect, test, vi } from "vitest";
import { bottlenecksOf } from "../../../../models/as-built/floor/bottlenecks.js";
import { buildFloor } from "../../../../models/as-built/floor/build.js";
import { placeLabel } from "../../../../models/as-built/floor/floor.js";
import { ParkedRobots } from "../../../../models/as-built/floor/parked.js";
import { allParking, chooseParking, restingSearch } from "../../../../models/as-built/floor/parking.js";
import { tripShares } from "../../../../models/as-built/floor/trips.js";
import { parseFloor } from "../../../../models/index.js";
import { seeded } from "../../../../models/math/random.js";
import { mapText } from "../../../../scripts/bench-warehouse.js";
import { parkingFault } from "../../../../properties/floor/parking-check.js";
import { BAY, graphOf, randomGraph } from "./graphs.js";

const labels = (floor, places) => places.map((place) => placeLabel(floor, place));

/** A corridor with a station at each end, and three arms. */
const comb = (keys = {}) =>
  graphOf(
    {
      west: [0, 0],
      _a: [4, 0],
      _b: [8, 0],
      _c: [12, 0],
      east: [16, 0],
      _arm: [4, 2],
      shelf: [8, 2],
      dock: [12, 2, keys],
    },
    ["west-_a", "_a-_b", "_b-_c", "_c-east", "_a-_arm", "_b-shelf", "_c-dock"],
  );

test("on random floors, every choice passes the independent check, and fewer robots get the first of the places", () => {
  let parked = 0;
  for (let seed = 1; seed <= 60; seed++) {
    const floor = buildFloor(randomGraph(seed, 10, 20), {
      clearance: [0.3, 0.5, 1.2][seed % 3],
      cellSize: 2,
    });
    const all = allParking(floor);
    parked += all.places.length;
    for (let robots = 1; robots <= all.places.length; robots++) {
      const parking = chooseParking(floor, robots);
      expect([seed, parkingFault(floor, parking)]).toEqual([seed, undefined]);
      expect(parking.places).toEqual(all.places.slice(0, robots));
      expect(parking.fleets.every((fleet) => parking.stations[fleet].length > 1)).toBe(true);
    }
    expect(() => chooseParking(floor, all.places.length + 1)).toThrow(
      /too many for this floor|no robot can work/,
    );
  }
  expect(parked).toBeGreaterThan(120);
});

test("on random grids, the look round a place accepts only what the search of the whole floor does", () => {
  const isHarmless = vi.spyOn(ParkedRobots.prototype, "isHarmless");
  let accepted = 0;
  for (let seed = 1; seed <= 30; seed++) {
    const random = seeded(seed);
    const row = () => Array.from({ length: 9 }, () => (random(5) === 0 ? "@" : ".")).join("");
    const { floor } = parseFloor(mapText(Array.from({ length: 9 }, row)));
    const stations = floor.stations.filter(() => random(seed % 2 ? 8 : 2) === 0);
    const tries = Array.from({ length: 80 }, () => random(floor.places.length));
    const answers = () => {
      const parked = new ParkedRobots({ ...floor, stations });
      return tries.map((place) => parked.park(place, 0));
    };
    const quick = answers();
    accepted += isHarmless.mock.results.filter(({ value }) => value).length;
    isHarmless.mockReturnValue(false);
    expect([seed, quick]).toEqual([seed, answers()]);
    isHarmless.mockReset();
  }
  isHarmless.mockRestore();
  expect(accepted).toBeGreaterThan(200);
});

test("the independent check finds a robot that cuts off a station, is shut in, or stands too close", () => {
  const floor = buildFloor(BAY);
  const mouth = floor.places.findIndex(({ y }) => y === -1);
  const fault = (spare, on = floor) => parkingFault(on, { spare: [spare], stations: [[0, 2]] });
  expect(fault([3])).toBeUndefined();
  expect(fault([3, 10])).toEqual({ place: 3, station: 0 });
  expect(fault([mouth, 3])).toEqual({ place: 3, station: 0 });
  expect(fault([mouth, 3], buildFloor(BAY, { clearance: 1.5 }))).toEqual({ place: mouth });
});

test("marked places come first, then dead ends that are no stations", () => {
  const [plain, marked] = [comb(), comb({ parking: true })].map((graph) => buildFloor(graph));
  expect(labels(plain, chooseParking(plain, 1).places)).toEqual(["(4, 2)"]);
  const { places, stations } = chooseParking(marked, 2);
  expect([places, stations[0]].map((it) => labels(marked, it))).toEqual([
    ["dock", "(4, 2)"],
    ["west", "east", "shelf"],
  ]);
});

test("a place that is marked gets no jobs, even when no robot needs it", () => {
  const floor = buildFloor(comb(), { parking: [6, 7] });
  const { places, spare, stations } = chooseParking(floor, 1);
  expect([places, spare[0], stations[0]].map((it) => labels(floor, it))).toEqual([
    ["shelf"],
    ["shelf", "dock"],
    ["west", "east"],
  ]);
});

test("where the marks leave no two places for jobs, those that no robot needs are stations", () => {
  const parkingOf = (marks) => {
    const ends = { a: [-4, 0], b: [4, 0], c: [0, 4], d: [0, -4] };
    const nodes = Object.entries(ends).map(([name, at]) => [
      name,
      [...at, { parking: marks.includes(name) }],
    ]);
    const star = graphOf({ ...Object.fromEntries(nodes), hub: [0, 0] }, ["a-hub", "b-hub", "c-hub", "d-hub"]);
    const { spare, stations } = chooseParking(buildFloor(star), 1);
    return [spare[0].length, stations[0].length];
  };
  expect(["abc", "abcd"].map(parkingOf)).toEqual([
    [3, 2],
    [1, 4],
  ]);
});

test("a bay within the clearance of the track is no parking place", () => {
  const rests = (clearance) => restingSearch(buildFloor(BAY, { clearance, stations: [0, 2] })).places;
  expect([rests(2).includes(3), rests(2.5).includes(3)]).toEqual([true, false]);
});

test("a one-way siding holds a robot, and a one-way loop holds only one that is alone", () => {
  const nodes = { a: [0, 0], b: [10, 0], c: [5, 8] };
  const loop = buildFloor(graphOf(nodes, ["a>b", "b>c", "c>a"]));
  expect(chooseParking(loop, 1).stations).toEqual([[0, 1, 2]]);
  expect(() => chooseParking(loop, 2)).toThrow(
    /parking for 1 \(a\): .* would cut off .*add a bay.*--robots 1$/,
  );
  const siding = graphOf({ ...nodes, p: [5, -4, { parking: true }] }, ["a>b", "b>c", "c>a", "a>p", "p>b"]);
  expect(chooseParking(buildFloor(siding), 1)).toMatchObject({ places: [3], stations: [[0, 1, 2]] });
});

test("too many robots get the place and the remedy", () => {
  expect(() => chooseParking(buildFloor(comb(), { parking: [7, 2] }), 2)).toThrow(
    /^2 robots are too many for this floor, which has parking for 1 \(dock\): a robot at \(8, 0\) would cut off .*--parking/,
  );
  const noWayBack = buildFloor(graphOf({ a: [0, 0], b: [5, 0] }, ["a>b"]));
  expect(() => chooseParking(noWayBack, 1)).toThrow(/no two named places have a way from each to the other/);
});

test("the bottlenecks are the long stretches that most trips use", () => {
  const floor = buildFloor(BAY);
  const [first, , last] = bottlenecksOf(floor, tripShares(floor, [[0, 2, 3]]), 5);
  expect([first.ends, first.twoWay, first.wayRound]).toEqual([[0, 1], true, false]);
  expect([first.share, first.busySteps, last.busySteps]).toEqual(
    [2 / 3, 20, 4 / 3].map((it) => expect.closeTo(it)),
  );
  const ring = buildFloor(
    graphOf({ a: [0, 0], b: [9, 0], _c: [5, 9], w: [-2, 0], e: [11, 0] }, [
      "a-b",
      "b-_c",
      "_c-a",
      "w-a",
      "b-e",
    ]),
  );
  expect(bottlenecksOf(ring, tripShares(ring, [[3, 4]]), 1)).toMatchObject([
    { ends: [0, 1], wayRound: true },
  ]);
});
