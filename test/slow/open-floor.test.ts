// The random sites of the soak are too small to have lay-bys.
import { expect, test } from "vitest";
import { isOpenFloor } from "../../models/as-built/floor/lay-bys.js";
import { parseFloor } from "../../models/index.js";
import { seeded } from "../../models/math/random.js";
import { mapText, warehouseRows } from "../../scripts/bench-warehouse.js";
import { faultOf } from "../../scripts/random-site.js";

const { floor } = parseFloor(mapText(warehouseRows({ columns: 3, rows: 8, aisle: 1, margin: 16 })));

test.for(["auction", "trade", "fewest-steps", "first-come", "route-lock"])(
  "under %s, late robots do every job on an open floor, with breakdowns and closures",
  (traffic) => {
    const random = seeded(traffic.length);
    const anyPlace = () => random(floor.places.length);
    const jobs = [...new Set(Array.from({ length: 36 }, anyPlace))].map((from, i) => ({
      id: i + 1,
      owner: ["Acme", "Bolt"][i % 2],
      jobs: [0, 1, 2].map((k) => ({ ...(k === 0 && { from }), to: anyPlace(), weight: 10 ** random(6) })),
    }));
    const when = () => ({ at: 1 + random(60), steps: 1 + random(40) });
    const breakdowns = [1, 2, 3].map((robot) => ({ robot, ...when() }));
    const closures = Array.from({ length: 5 }, () => {
      const { from, to } = floor.edges[random(floor.edges.length)];
      return { from, to, ...when() };
    });
    expect(isOpenFloor(floor)).toBe(true);
    expect(faultOf({ floor, jobs, traffic, late: 0.2, breakdowns, closures })).toBeUndefined();
  },
);
