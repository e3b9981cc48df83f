// A user's claim is run on tokens, and each call that it makes is written down. That recording is what gets proved.
import { isProxy } from "node:util/types";
import { arithmeticOf } from "../../kernel/arithmetic.js";
import { all, type Arithmetic, type Scalars } from "../../kernel/index.js";
import { OperationRecorder, steadyRecording } from "../../models/user-mechanism/recording.js";
import { frozen, strictly, Token } from "../../models/user-mechanism/token.js";
import { observing } from "../../models/user-mechanism/watch.js";
import { moversOf } from "../contract/lists.js";
import type { Rules } from "../contract/rules.js";
import type { Claim, ExitScene, RingScene } from "./scene.js";

export type Money = Arithmetic<unknown, unknown>;
type Operations = Record<string, (...args: unknown[]) => unknown>;

/** A claim's `holds`, whatever it is about. */
export type Holds = (...args: unknown[]) => unknown;

/** All that a claim is given, in one object. Which members it has depends on what the claim is about. */
export type Scene = ExitScene<unknown, unknown> & RingScene<unknown, unknown>;

/** All that a claim can learn of an auction besides the length of its lists, each only if it asks. */
export const FACTS = {
  rivals: ({ rivals }: Scene): number => rivals.length,
  feasible: ({ rules }: Scene): number => rules().feasible.length,
  rules: ({ rules }: Scene): Rules => rules(),
};
export type Fact = keyof typeof FACTS;
export type Ask = <F extends Fact>(fact: F) => ReturnType<(typeof FACTS)[F]>;

export interface Call {
  readonly op: string;
  readonly args: readonly unknown[];
  /** A token, or lists and objects of tokens. */
  readonly result: unknown;
  /** For a `not`, its stack. */
  readonly site?: Error;
}

export interface ClaimRecording {
  /** The first is "scene", whose result is what the claim is given outright. */
  readonly calls: readonly Call[];
  readonly result: unknown;
  /** Each value that its code handled, as `flattening` gives them. */
  readonly trace: readonly unknown[];
}

const SCALARS = "whole add subtract times divide atLeast choose truth not and or".split(" ");
const LIST_OPERATIONS = ["bestOf", "bestWorth", "worth", "silence"];
export const RUNS = ["run", "runApart", "runWithFalseExit"];

const copyOf = (value: unknown): unknown => (Array.isArray(value) ? Array.from(value, copyOf) : value);

/** A list that is made when it is first looked into. Merely naming it must not cost a proof for every size. */
function lazyList(make: () => unknown): readonly unknown[] {
  const list: unknown[] = [];
  const forward =
    (trap: string) =>
    (...args: unknown[]): unknown => {
      if (!Object.isFrozen(list)) Object.freeze(Object.assign(list, make()));
      return (Reflect as unknown as Operations)[trap](...args);
    };
  return new Proxy(list, new Proxy({}, { get: (_, trap: string) => forward(trap) }));
}

/** The arguments of `holds`, with `perform` behind all that they offer. */
export function argumentsOf(
  about: Claim["about"],
  perform: (op: string, args: unknown[]) => unknown,
): unknown[] {
  const operations = (ops: readonly string[]): Operations =>
    Object.fromEntries(ops.map((op) => [op, (...args: unknown[]) => perform(op, args.map(copyOf))]));
  const { zero, ...given } = perform("scene", []) as { zero: unknown };
  const scalars = { zero, ...operations(SCALARS) } as Scalars<unknown, unknown>;
  const money = Object.freeze({ ...arithmeticOf(scalars), ...operations(LIST_OPERATIONS) });
  if (about === "books") return [money, Object.freeze(given)];
  if (about === "moves" || about === "order") {
    const everyFeasible = (test: (go: unknown) => unknown): unknown =>
      all(
        money,
        (perform("feasible", []) as unknown[]).map((go) => test(go)),
      );
    return [
      { money, ...given, ...operations(["reordered", "rules", "isSafe", "keepsSlotFree"]), everyFeasible },
    ];
  }
  const rivals = lazyList(() => perform("rivals", []));
  return [{ money, ...given, rivals, ...operations(about === "exit" ? RUNS : RUNS.slice(0, 2)) }];
}

/** What an object holds. No getter is called, since that would run code. */
const partsOf = (value: object): unknown[] =>
  Array.isArray(value) || value instanceof Set || value instanceof Map
    ? [...(value as Iterable<unknown>)]
    : Object.keys(value).map((key) => Object.getOwnPropertyDescriptor(value, key)?.value as unknown);

/** Takes each value apart, and tells `note` of the primitives and tokens in it, and of the size of each object. */
export function flattening(note: (item: unknown) => void): (value: unknown) => void {
  // A frozen object is taken apart once, and no object inside itself.
  const skipped = new Set<object>();
  return function flatten(value: unknown): void {
    if (typeof value === "function" || typeof value === "symbol") return note(typeof value);
    if (typeof value !== "object" || value === null || Token.is(value)) return note(value);
    if (isProxy(value) || skipped.has(value)) return note("object");
    const parts = partsOf(value);
    note(`${parts.length} parts`);
    skipped.add(value);
    parts.forEach(flatten);
    if (!Object.isFrozen(value)) skipped.delete(value);
  };
}

function onTokens(recorder: OperationRecorder, about: Claim["about"], size: number, ask: Ask): Operations {
  const { money } = recorder;
  const number = (): unknown => recorder.make("N");
  const numbers = (): unknown => recorder.make("n", size);
  const outcome = (): unknown => ({ go: recorder.make("b", size), pay: numbers() });
  const runAs = (name: string) => (bids: unknown) => ({
    go: recorder.operation(name, "n>b", name, size)(bids),
    pays: number(),
    rebate: number(),
    revenue: number(),
  });
  function given(): object {
    if (about === "moves" || about === "order")
      return { bids: numbers(), ids: numbers(), outcome: outcome(), isUnhindered: recorder.make("B") };
    if (about !== "books") return { values: numbers(), lies: numbers(), standing: number(), ids: numbers() };
    const books = { fleet: number(), everyone: number(), forgone: number(), held: number() };
    return { books, revenue: number(), excluded: number() };
  }
  return {
    ...(money as unknown as Operations),
    ...Object.fromEntries(RUNS.map((name) => [name, runAs(name)])),
    scene: () => ({ zero: money.zero, ...given() }),
    rivals: () => recorder.make("n", ask("rivals")),
    feasible: () => Array.from({ length: ask("feasible") }, () => recorder.make("b", size)),
    rules: () => ask("rules"),
    reordered: outcome,
    isSafe: recorder.operation("isSafe", "b>B", "isSafe", size),
    keepsSlotFree: recorder.operation("keepsSlotFree", "b>B", "keepsSlotFree", size),
  };
}

/** Records a claim whose lists have `size` entries. */
export function recordClaim(holds: Holds, about: Claim["about"], size: number, ask: Ask): ClaimRecording {
  let first: ClaimRecording | undefined;
  steadyRecording((script) => {
    const recorder = new OperationRecorder({ script });
    const operations = onTokens(recorder, about, size, ask);
    const calls: Call[] = [];
    const trace: unknown[] = [];
    const see = first ? (): void => undefined : flattening((item) => trace.push(item));
    const perform = (op: string, args: unknown[]): unknown => {
      see(op);
      see(args);
      const result = frozen(operations[op](...args));
      calls.push({ op, args, result, site: op === "not" && !first ? new Error() : undefined });
      return result;
    };
    const result = observing(see, () => strictly(() => holds(...argumentsOf(about, perform))));
    see(result);
    first ??= { calls, result, trace };
    return recorder.finish("B", result);
  });
  return first as ClaimRecording;
}

/** Carries a recording out on a scene, in that scene's arithmetic. Gives the value there of each of its tokens. */
export function replayClaim({ calls }: ClaimRecording, scene: Scene): (token: unknown) => unknown {
  const { money } = scene;
  // A scene computes payments only when they are read, and notes that they were. So tokens are resolved on use.
  const sources = new Map<unknown, () => unknown>();
  const bind = (tokens: unknown, source: () => unknown): void => {
    if (Token.is(tokens)) return void sources.set(tokens, source);
    for (const [key, part] of Object.entries(tokens as object))
      bind(part, () => (source() as Record<string, unknown>)[key]);
  };
  const resolve = (arg: unknown): unknown =>
    Array.isArray(arg) ? arg.map(resolve) : (sources.get(arg)?.() ?? arg);
  const further: Operations = {
    scene: () => Object.create(scene, { zero: { value: money.zero } }) as unknown,
    rivals: () => scene.rivals,
    feasible: () => scene.rules().feasible.map((set) => moversOf(money, set, scene.bids.length)),
  };
  const owners = [further, money, scene] as unknown as Operations[];
  for (const { op, args, result } of calls) {
    if (op === "rules") continue;
    const value = owners.find((it) => op in it)?.[op](...args.map(resolve));
    bind(result, () => value);
  }
  return resolve;
}
