import { MAX_OPTIONS } from "../../kernel/contest.js";
import { checkedIntegers } from "../../kernel/arithmetic.js";
import { biddingOf, decideIn } from "../../kernel/decide.js";
import {
  decideContest,
  type RightOfWayRule,
  MAX_BID,
  type Auction,
  type Bidder,
  type Mechanism,
  type Input,
} from "../../kernel/index.js";
import { withValues } from "../../kernel/inputs.js";
import { asInputError } from "../io/input-error.js";
import { seeded, type Random } from "../math/random.js";
import { Overflow } from "./replay.js";
import { partOf } from "./purity-check.js";
import { randomContest } from "./random-contest.js";
import { blaming, Misuse } from "./token.js";

const AUCTIONS = 600;
const CONTESTS = 260;

function randomAuction(random: Random, numbers: readonly number[]): Auction {
  const slots = 3 + random(2);
  const free = random(slots);
  const bidders: Bidder[] = [];
  for (let slot = 0; slot < slots; slot++)
    for (const move of [random(2) ? "circle" : "leave", "enter"] as const) {
      if (random(2) || (slot === free && move !== "enter")) continue;
      let id = numbers[random(numbers.length)];
      while (bidders.some((other) => other.id === id)) id++;
      bidders.push({
        id,
        move,
        slot,
        bid: random(2) ? random(4) : numbers[random(numbers.length)],
        barred: random(8) === 0,
      });
    }
  return { slots, bidders };
}

/** Often the lowest values, so that two are equal, and otherwise one that the code might look for. */
function randomValue(random: Random, numbers: readonly number[], { min, max, value }: Input): number {
  const drawn = min + random(max - min + 1);
  const choices = [
    min + random(2),
    max,
    drawn,
    numbers[random(numbers.length)],
    value === "random" ? drawn : value,
  ];
  return Math.max(min, Math.min(max, choices[random(choices.length)]));
}

/** All that a mechanism makes of an auction whose bidders are lined up, as text. `next` may leave its range here. */
function resultOf(mechanism: Mechanism, auction: Auction): string {
  const outcome = decideIn(checkedIntegers, mechanism, auction);
  const next = mechanism.inputs && mechanism.next?.(checkedIntegers, biddingOf(mechanism, auction), outcome);
  return JSON.stringify([outcome, Object.keys(mechanism.inputs ?? {}).map((name) => next?.[name])]);
}

/** Numbers of each size, those in the code and these constants, each with its neighbours. */
function numbersIn(code: string, constants: readonly number[]): number[] {
  const written = code.match(/\b\d+(e\d+)?\b/g) ?? [];
  return [1, 10, 1000, 10 ** 6, MAX_BID, ...constants, ...written.map(Number)]
    .flatMap((value) => [value - 1, value, value + 1])
    .filter((value) => Number.isInteger(value) && value >= 0 && value <= MAX_BID);
}

/**
 * Checks that refuse a mechanism which, given plain integers, does not do what its recording does: a comparison
 * with `===` cannot be seen on tokens. `constants` are tried as bids and ids, with those in its functions' text.
 */
export function agreementChecks(
  mechanism: Mechanism,
  recorded: Mechanism,
  constants: readonly number[] = [],
): (() => void)[] {
  const functions: Record<"allocate" | "pay", unknown> & { next?: unknown } = mechanism;
  const numbers = numbersIn([functions.allocate, functions.pay, functions.next].join(), constants);
  const random = seeded(1);
  return Array.from({ length: recorded === mechanism ? 0 : AUCTIONS }, () => {
    const auction = withValues(recorded.inputs ?? {}, randomAuction(random, numbers), (input) =>
      randomValue(random, numbers, input),
    );
    return () => requireAgreement(mechanism, recorded, auction);
  });
}

function requireAgreement(mechanism: Mechanism, recorded: Mechanism, auction: Auction): void {
  let expected: string;
  try {
    expected = resultOf(recorded, auction);
  } catch (error) {
    // Sums overflow only in some auctions, and the others can still be decided.
    if (error instanceof Overflow && error.inSum) return;
    throw error;
  }
  blaming(partOf(mechanism, "a run on integers"), () => {
    if (resultOf(mechanism, auction) === expected) return;
    throw new Misuse(
      `it differs between integers and terms, as === on a bid would, for ${JSON.stringify(auction)}`,
    );
  });
}

/** As `agreementChecks`, for a rule for right of way. */
export function ruleAgreementChecks(
  rule: RightOfWayRule,
  recorded: RightOfWayRule,
  constants: readonly number[] = [],
): (() => void)[] {
  const numbers = numbersIn(Object.values(rule).join(), constants);
  const random = seeded(1);
  return Array.from({ length: recorded === rule ? 0 : CONTESTS }, (_, k) => {
    const contest = randomContest(random, 1 + (k % (MAX_OPTIONS + 1)), 1 + random(3), numbers);
    return () => {
      const expected = JSON.stringify(asInputError(() => decideContest(contest, recorded)));
      blaming(`rule ${rule.name}, in a run on integers`, () => {
        if (JSON.stringify(decideContest(contest, rule)) === expected) return;
        throw new Misuse(
          `it differs between integers and terms, as === on a weight would, for ${JSON.stringify(contest)}`,
        );
      });
    };
  });
}
