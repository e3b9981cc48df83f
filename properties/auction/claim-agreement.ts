// Tokens all differ from each other and from every number, so code that tells values apart by identity does one
// thing on them and another on integers. JavaScript has many ways to do that, and these checks need to know none.
import fc from "fast-check";
import { MAX_BID } from "../../kernel/index.js";
import { seeded } from "../../models/math/random.js";
import type { Ref } from "../../models/user-mechanism/recording.js";
import { Misuse, strictly, Token } from "../../models/user-mechanism/token.js";
import { observing } from "../../models/user-mechanism/watch.js";
import { auctions, trialsOn } from "./arbitraries.js";
import { argumentsOf, flattening, type ClaimRecording, type Holds, type Money } from "./claim-recording.js";
import type { Claim, Trial } from "./scene.js";

/** Gives a token a value. Code that keeps the rules cannot notice that the values do not fit its arithmetic. */
type Valuation = (ref: Ref) => number | boolean;

const MIXTURES = 6;

/** Every number equal to one that the code handles, for each such number, and then mixtures of a few of them. */
function valuationsFor({ trace }: ClaimRecording, constants: Iterable<number>): Valuation[] {
  const numbers = [
    ...new Set([0, 1, MAX_BID, ...constants, ...trace.filter((it): it is number => Number.isInteger(it))]),
  ];
  const random = seeded(trace.length);
  const drawnFrom = (pool: readonly number[]): Valuation => {
    const values: (number | boolean)[] = [];
    return ({ kind, index }) =>
      (values[index] ??= kind === "B" ? random(2) === 0 : pool[random(pool.length)]);
  };
  const mixtures = Array.from({ length: MIXTURES }, (_, k) =>
    Array.from({ length: 2 + k }, () => numbers[random(numbers.length)]),
  );
  return [...numbers.map((number) => [number]), ...mixtures].map(drawnFrom);
}

export const differs = (when: string): Misuse =>
  new Misuse(
    `it differs between integers and terms ${when}, as a comparison of values by identity would; use money.atLeast or equal`,
  );

function requireTrace(
  holds: Holds,
  about: Claim["about"],
  recording: ClaimRecording,
  valuation: Valuation,
): void {
  const { calls, trace } = recording;
  const valueOf = (it: unknown): unknown => (Token.is(it) ? valuation(Token.refOf(it) as Ref) : it);
  const filledIn = (it: unknown): unknown => {
    if (Token.is(it)) return valueOf(it);
    if (Array.isArray(it)) return Object.freeze(it.map(filledIn));
    return Object.freeze(
      Object.fromEntries(Object.entries(it as object).map(([key, part]) => [key, filledIn(part)])),
    );
  };
  const when = "when some numbers are equal";
  let [seen, called] = [0, 0];
  const see = flattening((item) => {
    if (seen === trace.length || !Object.is(item, valueOf(trace[seen++]))) throw differs(when);
  });
  const perform = (op: string, args: unknown[]): unknown => {
    see(op);
    see(args);
    const { result } = calls[called++];
    return op === "rules" ? result : filledIn(result);
  };
  see(observing(see, () => strictly(() => holds(...argumentsOf(about, perform)))));
  if (seen < trace.length) throw differs(when);
}

/**
 * Refuses a claim unless, on plain integers, it makes the calls of its recording and handles the same values.
 * `constants` are tried as well as the numbers that it handles when it is recorded.
 */
export function requireAgreement(
  holds: Holds,
  about: Claim["about"],
  recording: ClaimRecording,
  constants: Iterable<number>,
): void {
  for (const valuation of valuationsFor(recording, constants))
    requireTrace(holds, about, recording, valuation);
}

/** The arithmetic, with each call written to `log`. A scene joins what `everyFeasible` tests by itself, unlogged. */
export function logging(money: Money, log: string[]): Money {
  const logged = Object.entries(money).map(([op, it]: [string, unknown]) => {
    if (typeof it !== "function" || op === "and" || op === "truth") return [op, it];
    const call = (...args: unknown[]): unknown => {
      const used = args.slice(0, it.length);
      if (!used.some((arg) => typeof arg === "function")) log.push(`${op} ${used.join(" ")}`);
      return (it as Holds)(...args);
    };
    return [op, call];
  });
  return Object.fromEntries(logged) as Money;
}

const TRIALS_OF_EACH_SIZE = 8;

/** Real auctions on 3 slots, in which most bids are small and many are equal. Those with fewest bidders come first. */
export const smallTrials = (claim: Claim): Trial[] =>
  [1, 2, 3, 4, 5].flatMap((most) => {
    const cut = auctions({ slots: [3] }).map((it) => ({ ...it, bidders: it.bidders.slice(0, most) }));
    return fc.sample(trialsOn(claim, cut), { numRuns: TRIALS_OF_EACH_SIZE, seed: most });
  });
