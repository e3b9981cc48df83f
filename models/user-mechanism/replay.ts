import { checkedIntegers } from "../../kernel/arithmetic.js";
import { integers, mapBidders, type Arithmetic, type Lists } from "../../kernel/index.js";
import { InputError } from "../io/input-error.js";
import { callersPlace } from "./own-code.js";
import { Ref, type RecorderOptions, type Recording, type Step } from "./recording.js";

/** A number of the mechanism's reached 2^53. `inSum`: it was a sum inside a list operation. */
export class Overflow extends InputError {
  constructor(
    message: string,
    readonly inSum: boolean,
  ) {
    super(message);
  }
}

/** A recording of `allocate` or `pay`, with what it takes to explain an error in it. */
export interface RecordedPart extends Recording {
  /** Such as "mechanism mine, in pay". */
  readonly who: string;
  /** Whether each list is one value of the recording, and not each of its items. */
  readonly isSealed: boolean;
  readonly retake: (onStep: RecorderOptions["onStep"]) => unknown;
}

const refsIn = (arg: unknown): Ref[] =>
  arg instanceof Ref ? [arg] : Array.isArray(arg) ? arg.flatMap(refsIn) : [];

/** The keys of `bestOf` only break ties, and are never added. */
const summands = ({ op, args }: Step): Ref[] => refsIn(op === "bestOf" ? args.slice(0, 2) : args);

/** Which of the bids, the ids and the declared inputs the step at `index` computes with. */
function sourcesOf({ steps, isSealed }: RecordedPart, index: number, each: number): string {
  const used = new Set(summands(steps[index]).map((ref) => ref.index));
  for (let k = index - 1; k >= 0; k--) {
    let isUsed = false;
    for (let i = steps[k].first; i < steps[k + 1].first; i++) isUsed ||= used.has(i);
    // The result of a comparison is a truth value, so its operands cannot cause a later overflow.
    if (isUsed && !/^(atLeast|bestOf)$/.test(steps[k].op))
      for (const ref of summands(steps[k])) used.add(ref.index);
  }
  const inputs = ["bids", "ids"].filter((_, k) => [...used].some((i) => i > k * each && i <= (k + 1) * each));
  // The declared inputs follow `go` and, where lists are sealed, the plan and the payer.
  if ([...used].some((i) => i > (isSealed ? 5 : 3 * each) && i < steps[0].first)) inputs.push("inputs");
  return inputs.length > 0 ? `with valid ${inputs.join(" and ")}` : "with its own constants";
}

function overflowAt(program: RecordedPart, index: number, args: unknown[], bidders: number): Overflow {
  let place: string | undefined;
  program.retake((step) => void (step === index && (place = callersPlace())));
  const { op } = program.steps[index];
  const inSum = args.some(Array.isArray);
  const what = inSum ? `a sum inside money.${op}` : `money.${op}(${args.join(", ")})`;
  const cause = sourcesOf(program, index, program.isSealed ? 1 : bidders);
  return new Overflow(
    `${program.who}: ${place ? `${place}: ` : ""}overflow: ${what} reaches 2^53 ${cause}, and is no longer exact`,
    inSum,
  );
}

/**
 * Carries a recording out in any arithmetic. `lists` are the bids, the ids, and all else that it is given, and `further` has
 * the operations that are not the arithmetic's.
 */
export function replay<N, B>(
  program: RecordedPart,
  money: Arithmetic<N, B>,
  lists: readonly [readonly unknown[], ...unknown[]],
  further?: object,
): unknown {
  const { steps, result, isSealed } = program;
  const values: unknown[] = [money.zero, ...(isSealed ? lists : lists.flat())];
  const resolve = (arg: unknown): unknown =>
    arg instanceof Ref
      ? values[arg.index]
      : Array.isArray(arg) && arg[0] instanceof Ref
        ? arg.map(resolve)
        : arg;
  const checked = (money as unknown) === integers ? checkedIntegers : money;
  const operations = (further ? { ...checked, ...further } : checked) as unknown as Record<
    string,
    (...args: unknown[]) => unknown
  >;
  function run(from: number, to: number): void {
    for (let index = from; index < to; index++) {
      const step = steps[index];
      const args = step.args.map(resolve);
      if (step.op === "map") {
        index = runMap(index, args as unknown as Lists<N | B>);
        continue;
      }
      try {
        const value = operations[step.op](...args);
        if (Array.isArray(value) && !isSealed) values.push(...(value as unknown[]));
        else values.push(value);
      } catch (error) {
        throw error instanceof RangeError && checked === checkedIntegers
          ? overflowAt(program, index, args, lists[0].length)
          : error;
      }
    }
  }
  /** Carries out the steps of a map for each bidder, and gives the index of its last step. */
  function runMap(start: number, given: Lists<N | B>): number {
    const end = steps.findIndex(({ op }, index) => index > start && op === "mapped");
    const results = mapBidders(money, given, (...items) => {
      values.length = steps[start].first;
      values.push(...items);
      run(start + 1, end);
      return resolve(steps[end].args[0]);
    });
    values[steps[end].first] = results;
    return end;
  }
  run(0, steps.length);
  // The result of `next` is a list of lists.
  return Array.isArray(result) ? result.map(resolve) : resolve(result);
}
