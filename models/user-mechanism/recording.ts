// A user's mechanism is run once on tokens that hold no numbers, and the operations that it asks for are
// written down. That recording is what gets proved, and what decides auctions.
import { inspect } from "node:util";
import type { Arithmetic, Group } from "../../kernel/index.js";
import { InputError } from "../io/input-error.js";

/** The mechanism broke a rule of the interface. */
export class Misuse extends InputError {}

/** `N` a number, `B` a truth value, `n` and `b` one for each bidder, `k` a constant, `g` a group, `s` sets. */
const SIGNATURES = {
  whole: "k>N",
  add: "NN>N",
  subtract: "NN>N",
  times: "NN>N",
  divide: "NN>N",
  atLeast: "NN>B",
  choose: "BNN>N",
  truth: "t>B",
  not: "B>B",
  and: "BB>B",
  or: "BB>B",
  bestOf: "snn>b",
  bestWorth: "sn>N",
  worth: "bn>N",
  silence: "ng>n",
} as const;
type Operation = keyof typeof SIGNATURES;

/** Values are numbered as they arise: zero, the bids, the ids, who moves, then each operation's results. */
export interface Recording {
  readonly steps: readonly { readonly op: Operation; readonly args: readonly unknown[] }[];
  readonly result: unknown;
}

export class Token {
  constructor(
    readonly sort: "N" | "B",
    readonly index: number,
  ) {}

  [Symbol.toPrimitive](): never {
    throw new Misuse(
      "it uses a symbolic value as a JavaScript number; use money.add, money.atLeast and the like",
    );
  }
}

/** Stands in for the truth value with this number, to see whether the mechanism then does anything else. */
export type Script = (index: number) => boolean;

export interface Inputs {
  readonly bids: readonly unknown[];
  readonly ids: readonly unknown[];
  readonly go: readonly unknown[];
}

const WORDS: Readonly<Record<string, string>> = {
  N: "a number from the arithmetic, such as money.whole(5)",
  B: "a truth value from the arithmetic, such as money.truth(true)",
  n: "a list with a number for each bidder",
  b: "a list with a truth value for each bidder",
  k: "a whole number",
  t: "true or false",
  g: "a list of bidders' indices in rising order",
  s: "a list of lists of bidders' indices in rising order",
};

function describe(value: unknown): string {
  if (value instanceof Token) return `a symbolic ${value.sort === "N" ? "number" : "truth value"}`;
  return Array.isArray(value) ? "another list" : inspect(value, { depth: 0, breakLength: Infinity });
}

/** Runs `call` on tokens. With a script, truth values are real booleans, and are written down as such. */
export function record(
  bidders: number,
  returns: "N" | "b",
  call: (money: Arithmetic<unknown, unknown>, inputs: Inputs) => unknown,
  script?: Script,
): Recording {
  const own = new Set<unknown>();
  const steps: Recording["steps"][number][] = [];
  let count = 0;
  const make = (kind: string): unknown => {
    if (kind === "n" || kind === "b")
      return Object.freeze(Array.from({ length: bidders }, () => make(kind.toUpperCase())));
    const token = Object.freeze(new Token(kind as "N" | "B", count++));
    own.add(token);
    return script && kind === "B" ? script(token.index) : token;
  };
  const isGroup = (value: unknown): value is Group =>
    Array.isArray(value) &&
    [...(value as number[])].every(
      (i, k, all) => Number.isInteger(i) && i > (all[k - 1] ?? -1) && i < bidders,
    );
  const read = (kind: string, value: unknown, place: string): unknown => {
    if (value instanceof Token && !own.has(value))
      throw new Misuse("it keeps state: it uses a value from an earlier call");
    const list = Array.isArray(value) ? [...(value as unknown[])] : undefined;
    if (value instanceof Token && value.sort === kind) return value;
    if ((kind === "t" || (kind === "B" && script)) && typeof value === "boolean") return value;
    if (kind === "k" && Number.isSafeInteger(value)) return value;
    if (kind === "g" && isGroup(value)) return [...value];
    if (kind === "s" && list?.every(isGroup)) return list.map((set) => [...set]);
    if ("nb".includes(kind) && list?.length === bidders)
      return list.map((item) => read(kind.toUpperCase(), item, place));
    throw new Misuse(`${place} must be ${WORDS[kind]}, but is ${describe(value)}`);
  };

  const money: Record<string, unknown> = { zero: make("N") };
  for (const [op, signature] of Object.entries(SIGNATURES) as [Operation, string][]) {
    const [kinds, gives] = signature.split(">");
    money[op] = (...args: unknown[]): unknown => {
      steps.push({
        op,
        args: [...kinds].map((kind, i) => read(kind, args[i], `argument ${i + 1} of money.${op}`)),
      });
      return make(gives);
    };
  }
  const inputs = { bids: make("n"), ids: make("n"), go: make("b") } as Inputs;
  const result = call(Object.freeze(money) as unknown as Arithmetic<unknown, unknown>, inputs);
  return { steps, result: read(returns, result, "the result") };
}

/** A recording as text. With a script, truth values are shown as that script would have given them. */
export const textOf = (recording: Recording, script?: Script): string =>
  JSON.stringify(recording, (_, value: unknown) =>
    value instanceof Token ? (script && value.sort === "B" ? script(value.index) : `#${value.index}`) : value,
  );

/** Carries a recording out in any arithmetic. */
export function replay<N, B>(
  { steps, result }: Recording,
  money: Arithmetic<N, B>,
  { bids, ids, go }: Inputs,
): unknown {
  const values: unknown[] = [money.zero, ...bids, ...ids, ...go];
  const resolve = (arg: unknown): unknown =>
    arg instanceof Token ? values[arg.index] : Array.isArray(arg) ? arg.map(resolve) : arg;
  const operations = money as unknown as Record<Operation, (...args: unknown[]) => unknown>;
  for (const { op, args } of steps) {
    const value = operations[op](...args.map(resolve));
    if (typeof value === "number" && !Number.isSafeInteger(value))
      throw new Misuse(`money.${op} reaches 2^53 with valid bids, where whole numbers are no longer exact`);
    values.push(...(Array.isArray(value) ? (value as unknown[]) : [value]));
  }
  return resolve(result);
}
