// Truthfulness is about one step. This searches for a robot that gains over two, which is not promised against.
import { decide, type Auction, type Bidder, type Mechanism } from "../../kernel/index.js";
import { declaredValue, withValues } from "../../kernel/inputs.js";
import { counted } from "../../models/io/figure.js";
import type { Replay } from "../report/counterexample.js";
import { itemsOf, shapes, WHOLE } from "./shapes.js";
import { type ClaimReport } from "../report/report.js";

export const TWO_STEPS = {
  name: "two-step-truthful",
  sentence:
    "No robot gains over two steps by lying in the first. This is not promised, and checked only on request.",
};

const MOST_ROBOTS = 3;
const VALUES = [1, 2, 3];
const LIES = [0, 1, 2, 3, 4];

/** Each robot that moves onto a slot then leaves, or circles if its bit in `circling` is set. Values stay. */
function twoSteps(
  mechanism: Mechanism,
  honest: Auction,
  circling: number,
  robot: number,
  bid: number,
): [Replay, number] {
  const auction = { ...honest, bidders: honest.bidders.with(robot, { ...honest.bidders[robot], bid }) };
  const outcome = decide(auction, mechanism);
  const bidders = honest.bidders.flatMap((before, i): Bidder[] => {
    const bidder = outcome.next ? { ...before, inputs: { ...before.inputs, ...outcome.next[i] } } : before;
    if (!outcome.go[i]) return [bidder];
    const slot = bidder.move === "circle" ? (bidder.slot + 1) % honest.slots : bidder.slot;
    return bidder.move === "leave"
      ? []
      : [{ ...bidder, slot, move: (circling >> i) & 1 ? "circle" : "leave" }];
  });
  const second = { ...honest, bidders };
  // A mechanism that fills the ring has no second step.
  const isFull = bidders.filter(({ move }) => move !== "enter").length === honest.slots;
  const next = isFull ? undefined : { auction: second, outcome: decide(second, mechanism) };
  const { id, bid: value } = honest.bidders[robot];
  const gain = (step?: Replay): number => {
    const i = step?.auction.bidders.findIndex((bidder) => bidder.id === id) ?? -1;
    return step && i >= 0 ? (step.outcome.go[i] ? value : 0) - step.outcome.pay[i] : 0;
  };
  return [{ auction, outcome, next }, gain({ auction, outcome }) + gain(next)];
}

/** An input has its constant, or if it is random its lowest value. */
function* smallAuctions({ inputs = {} }: Mechanism): Generator<Auction> {
  for (const { slots, bidders, room } of itemsOf(shapes([3]), WHOLE)) {
    if (bidders.length > MOST_ROBOTS) return;
    if (room || bidders.some(({ barred }) => barred)) continue;
    for (let draw = 0; draw < VALUES.length ** bidders.length; draw++) {
      const valueOf = (i: number): number => VALUES[Math.floor(draw / VALUES.length ** i) % VALUES.length];
      const auction = {
        slots,
        bidders: bidders.map(({ move, slot }, i) => ({ id: i + 1, move, slot, bid: valueOf(i) })),
      };
      yield withValues(
        inputs,
        auction,
        declaredValue(() => 0),
      );
    }
  }
}

export function searchTwoSteps(mechanism: Mechanism): ClaimReport {
  let cases = 0;
  for (const auction of smallAuctions(mechanism))
    for (let circling = 0; circling < 2 ** auction.bidders.length; circling++)
      for (const [robot, { id, bid }] of auction.bidders.entries()) {
        cases++;
        const [honest, earned] = twoSteps(mechanism, auction, circling, robot, bid);
        for (const lie of LIES) {
          const [alternative, gained] = twoSteps(mechanism, auction, circling, robot, lie);
          if (gained <= earned) continue;
          const explanation = `Each move is worth ${bid} to robot ${id}. It ends with ${earned} if it bids that, and with ${gained} if it first bids ${lie}.`;
          const counterexample = { ...honest, alternative, robots: [id], explanation };
          return {
            ...TWO_STEPS,
            verdict: "refuted",
            scope: "3 slots: found by search on integers",
            counterexample,
          };
        }
      }
  return {
    ...TWO_STEPS,
    verdict: "tested",
    scope: `${counted(cases, "case")} of up to ${MOST_ROBOTS} robots on 3 slots, with small bids${mechanism.inputs ? " and one value of each input" : ""}`,
  };
}
