import { expect, test } from "vitest";
import { explain } from "../../../cli/replay/explain.js";
import { decide, naive, paper, secondPrice, sparcas } from "../../../kernel/index.js";
import { grid, randomJobs, simulate } from "../../../models/index.js";
import { rulesOf } from "../../../properties/contract/rules.js";

const bidder = (id, move, slot, bid, more = {}) => ({ id, move, slot, bid, ...more });
const ring = (...bidders) => ({ slots: 4, bidders });
const THREE = ring(bidder(1, "circle", 0, 1), bidder(2, "enter", 1, 10), bidder(3, "enter", 0, 2));

/** The summary, and each robot's reason by its id. */
function why(
  auction,
  mechanism = sparcas,
  { outcome = decide(auction, mechanism), isBuiltIn = true, broken } = {},
) {
  const { summary, rows } = explain(
    { auction, outcome },
    { mechanism: mechanism.name, isBuiltIn },
    (id) => id === broken,
  );
  return { summary, ...Object.fromEntries(rows.map((row) => [row.bidder.id, row.why])) };
}

test("the spec's first auction", () =>
  expect(why(THREE)).toEqual({
    summary: "Moving robot 2 is worth 10, and no allowed set is worth more.",
    1: "Slot 1 goes to robot 2. The best way to move robot 1, with robot 3, is worth only 3.",
    2: "With its bid at zero, the others could have had 3, by moving robots 1 and 3. They get 0, so it pays the 3 they lose.",
    3: "Robot 1 stays on slot 0. The best way to move robot 3, with robot 1, is worth only 3.",
  }));

test("under paper, a robot that stands is charged for being there", () =>
  expect(why(THREE, paper)[1]).toContain(
    "With it off the road, the others could have had 12, by moving robots 2 and 3. They get 10, so it pays the 2 they lose.",
  ));

test("a mover that pays nothing is accounted for only where that may surprise", () => {
  const footnote = (auction, mechanism) =>
    explain(
      { auction, outcome: decide(auction, mechanism) },
      { mechanism: mechanism.name, isBuiltIn: true },
      () => false,
    ).footnote;
  const four = ring(...THREE.bidders, bidder(4, "leave", 3, 5));
  expect(footnote(four, sparcas)).toContain("with its bid at zero");
  expect(footnote(four, paper)).toContain("with it off the road");
  expect([footnote(four, naive), footnote(THREE, sparcas)]).toEqual(["", ""]);
});

test("a tie", () =>
  expect(why(ring(...THREE.bidders.with(1, bidder(2, "enter", 1, 3))))[2]).toBe(
    "Slot 1 goes to robot 1. The best way to move robot 2, alone, is worth the same, and the tie goes to the highest id, 3.",
  ));

test("an owner pays as one, or under paper for each of its robots", () => {
  const owned = ring(...THREE.bidders.map((it) => ({ ...it, ...(it.id < 3 && { owner: "a" }) })));
  expect(why(owned)[1]).toContain(
    "Its owner pays here for robots 1 and 2. With their bids at zero, the others could have had 2, by moving robot 3.",
  );
  expect(why(owned)[2]).toBe("Its owner's payment is listed on robot 1.");
  expect(why(owned, paper)[1]).toMatch(
    /With robot 1 off the road.* pays the 2 .*With robot 2 off the road.* pays the 3 /,
  );
});

test("each cause of a bar", () => {
  const barred = true;
  const auction = ring(
    bidder(1, "leave", 0, 5, { barred }),
    bidder(2, "circle", 1, 0, { barred }),
    bidder(3, "enter", 2, 5, { barred, exit: 0 }),
    bidder(4, "enter", 3, 5, { barred, exit: 1 }),
  );
  expect(why({ ...auction, room: [0, 1, 0, 0] }, sparcas, { broken: 2 })).toEqual({
    summary: "No robot can move.",
    1: "Barred: the first cell of its exit lane is occupied.",
    2: "Barred: it has broken down.",
    3: "Barred by the lane guard: its exit lane has no free place.",
    4: expect.stringContaining("the last place on its exit lane"),
  });
});

test("too little room, a ring that would fill, and a slot that was not empty", () => {
  const rivals = ring(bidder(1, "enter", 0, 4, { exit: 3 }), bidder(2, "enter", 1, 3, { exit: 3 }));
  expect(why({ ...rivals, room: [0, 0, 0, 1] })[2]).toContain(
    "admits 1 for its exit lane, and that goes to robot 1",
  );
  const four = ring(...[0, 1, 2, 3].map((slot) => bidder(slot + 1, "enter", slot, 9 - slot)));
  expect(why(four)[4]).toContain("would leave the ring no empty slot");
  const following = ring(bidder(1, "circle", 0, 9), bidder(2, "leave", 1, 1));
  expect(why(following, naive)[1]).toBe(
    "Robot 2 was on slot 1, and under naive only an empty slot may be taken. No bid could have moved it.",
  );
});

test("a user's mechanism is never given a built-in one's reasons, whatever it is named", () => {
  const auction = ring(...THREE.bidders, bidder(4, "leave", 3, 0));
  const outcome = { go: [true, false, true, false], pay: [1, 0, 0, 0] };
  const reasons = why(auction, sparcas, { outcome, isBuiltIn: false });
  expect(reasons.summary).toContain(
    "by its own rule; on these bids the built-in sparcas would move robots 2 and 4, worth 10.",
  );
  expect(reasons[1]).toBe("The mechanism's own rule sets the payment; sparcas would charge 0.");
  expect(reasons[4]).toBe("Its way was clear, but the mechanism held it.");
  expect(why(THREE, sparcas, { isBuiltIn: false })[2]).toContain("sparcas would charge the same");
  expect(why(auction, sparcas, { outcome })).toEqual(reasons);
});

test.each([sparcas, paper, secondPrice, naive])(
  "in a crowd under $name, every figure given is right",
  (mechanism) => {
    const network = grid(16);
    const jobs = randomJobs(network, { robots: 70 }).map((job) => ({
      ...job,
      owner: ["a", "b"][job.id % 4],
    }));
    const figures = (text, pattern) =>
      [...text.matchAll(pattern)].map(([, it]) => Number(it.replaceAll(",", "")));
    let rivals = 0;
    const onAuction = (held) => {
      const { bidders } = held.auction;
      const { rows } = explain(held, { mechanism: mechanism.name, isBuiltIn: true }, () => false);
      rows.forEach(({ moves, pays, why }, i) => {
        expect(moves || why !== "").toBe(true);
        expect(why).not.toMatch(/own rule|mechanism held|nobody|may not move/);
        expect(figures(why, /pays the ([\d,]+)/g).reduce((a, b) => a + b, 0)).toBe(pays);
        const [rival] = figures(why, /worth only ([\d,]+)/g);
        if (rival === undefined) return;
        rivals++;
        if (mechanism !== sparcas && mechanism !== paper) return;
        const sets = rulesOf(held.auction).feasible.filter((set) => set.includes(i));
        expect(rival).toBe(
          Math.max(...sets.map((set) => set.reduce((total, j) => total + bidders[j].bid, 0))),
        );
      });
    };
    simulate({ network, jobs, mechanism, onAuction });
    expect(rivals).toBeGreaterThan(5);
  },
);
