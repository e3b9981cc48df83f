import fc from "fast-check";
import { expect, test } from "vitest";
import { Ledger } from "../../../models/simulation/ledger.js";
import { Robot } from "../../../models/simulation/robot.js";

const FLEET = 8;
const perRobot = (arbitrary) => fc.array(arbitrary, { minLength: FLEET, maxLength: FLEET });
/** For each robot: whether it is in the fleet, the ring that it bids at (0 is none), and what it pays. */
const step = perRobot(fc.record({ present: fc.nat(4).map(Boolean), ring: fc.nat(2), pays: fc.nat(50) }));

test.each([false, true])(
  "with sharesHeld %s, each robot gets what a pass over the fleet would give it",
  (sharesHeld) =>
    fc.assert(
      fc.property(
        perRobot(fc.constantFrom(undefined, undefined, "a", "b")),
        fc.array(step),
        (owners, steps) => {
          const robots = owners.map(
            (owner, id) => new Robot({ id, from: 0, to: 0, owner }, { lanes: [], length: 0 }),
          );
          const ledger = Object.assign(new Ledger(), { sharesHeld });
          const due = robots.map(() => 0);
          let [held, fleet] = [0, []];
          const share = (pot, among) => {
            const each = among.length > 0 ? Math.floor(pot / among.length) : 0;
            for (const { id } of among) due[id] += each;
            return pot - each * among.length;
          };
          for (const plan of steps) {
            const present = robots.filter(({ id }) => plan[id].present);
            for (const robot of fleet) if (!present.includes(robot)) ledger.leave(robot);
            for (const robot of present) if (!fleet.includes(robot)) ledger.join(robot);
            fleet = present;
            ledger.open();
            if (sharesHeld) held = share(held, fleet);
            for (const ring of [1, 2]) {
              const bidders = fleet.filter(({ id }) => plan[id].ring === ring);
              const pay = bidders.map(({ id }) => plan[id].pays);
              ledger.charge(bidders, pay);
              const isOutside = (robot) =>
                !bidders.some((it) => it === robot || (it.owner && it.owner === robot.owner));
              const outsiders = fleet.filter(isOutside);
              const rest = share(
                pay.reduce((a, b) => a + b, 0),
                outsiders,
              );
              const next = outsiders.find(({ id }) => id > bidders.at(-1)?.id) ?? outsiders[0];
              if (next && !sharesHeld) due[next.id] += rest;
              else held += rest;
            }
            ledger.creditAll();
            expect(robots.map(({ rebate }) => rebate)).toEqual(due);
            expect(ledger.held).toBe(held);
            expect(due.reduce((a, b) => a + b) + held).toBe(ledger.paid);
          }
        },
      ),
      { numRuns: 300 },
    ),
);
