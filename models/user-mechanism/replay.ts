import { checkedIntegers } from "../../kernel/arithmetic.js";
import { integers, type Arithmetic } from "../../kernel/index.js";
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

/** Which of the inputs, bids first and then ids, the step at `index` computes with. */
function sourcesOf({ steps }: RecordedPart, index: number, each: number): string {
  const used = new Set(summands(steps[index]).map((ref) => ref.index));
  for (let k = index - 1; k >= 0; k--) {
    let isUsed = false;
    for (let i = steps[k].first; i < steps[k + 1].first; i++) isUsed ||= used.has(i);
    // A comparison passes on no size.
    if (isUsed && !/^(atLeast|bestOf)$/.test(steps[k].op))
      for (const ref of summands(steps[k])) used.add(ref.index);
  }
  const inputs = ["bids", "ids"].filter((_, k) => [...used].some((i) => i > k * each && i <= (k + 1) * each));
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
 * Carries a recording out in any arithmetic. `lists` are the bids, the ids, and its other inputs, and `further` has
 * the operations that are not the arithmetic's.
 */
export function replay<N, B>(
  program: RecordedPart,
  money: Arithmetic<N, B>,
  lists: readonly (readonly unknown[])[],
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
  steps.forEach((step, index) => {
    const args = step.args.map(resolve);
    try {
      const value = operations[step.op](...args);
      if (Array.isArray(value) && !isSealed) values.push(...(value as unknown[]));
      else values.push(value);
    } catch (error) {
      throw error instanceof RangeError && checked === checkedIntegers
        ? overflowAt(program, index, args, lists[0].length)
        : error;
    }
  });
  return resolve(result);
}
