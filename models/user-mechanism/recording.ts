// A user's code is run on tokens that hold no numbers, and the operations that it asks for are written down.
// That recording is what gets proved, and what decides auctions.
import { inspect } from "node:util";
import { integers, mapBidders, type Arithmetic, type Group, type Lists } from "../../kernel/index.js";
import { Misuse, Token } from "./token.js";

/** `N` a number, `B` a truth value, `n` and `b` lists of those, `k` and `t` constants, `g` a group, `s` sets. */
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

/** Names a value of a recording. They are numbered as they arise: zero, the inputs, then each step's results. */
export class Ref {
  constructor(
    readonly kind: string,
    readonly index: number,
  ) {}
}

export interface Step {
  readonly op: string;
  readonly args: readonly unknown[];
  /** The number of its first result. */
  readonly first: number;
}

export interface Recording {
  readonly steps: readonly Step[];
  readonly result: unknown;
}

/** Stands in for the truth value with this number, to see whether the code then does anything else. */
export type Script = (index: number) => boolean;

export interface RecorderOptions {
  /** The length of every list. With `"sealed"`, no list can be looked into. By default a list may have any. */
  readonly length?: number | "sealed";
  /** With sealed lists, for how many bidders a map calls its callback. Default 1. */
  readonly mapped?: number;
  readonly script?: Script;
  /** Called before each step is written down. */
  readonly onStep?: (index: number) => void;
}

type Callback = (...args: unknown[]) => unknown;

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
  if (Token.is(value))
    return `a symbolic ${(Token.refOf(value) as Ref).kind === "N" ? "number" : "truth value"}`;
  return Array.isArray(value) ? "another list" : inspect(value, { depth: 0, breakLength: Infinity });
}

const isGroup = (value: unknown, length: number): value is Group =>
  Array.isArray(value) &&
  [...(value as number[])].every((i, k, all) => Number.isInteger(i) && i > (all[k - 1] ?? -1) && i < length);

/** A plan's frozen sets can be many and are handed in again and again, so each list is checked once. */
const checkedSets = new WeakMap<object, number>();

function setsIn(value: unknown, length: number): readonly Group[] | undefined {
  if (!Array.isArray(value)) return undefined;
  if (checkedSets.get(value) === length) return value as Group[];
  const sets = [...(value as unknown[])];
  if (!sets.every((set) => isGroup(set, length))) return undefined;
  if (![value, ...sets].every(Object.isFrozen)) return sets.map((set) => [...set]);
  checkedSets.set(value, length);
  return value as Group[];
}

/** Takes one recording. With a script, truth values are real booleans, and are written down as such. */
export class OperationRecorder {
  readonly money: Arithmetic<unknown, unknown>;
  private readonly steps: Step[] = [];
  private readonly refs: Ref[] = [];
  private readonly sealed = new Map<unknown, Ref>();
  private isMapping = false;

  constructor(private readonly options: RecorderOptions = {}) {
    const money: Record<string, unknown> = { zero: this.make("N") };
    for (const [op, signature] of Object.entries(SIGNATURES))
      money[op] = this.operation(op, signature, `money.${op}`);
    money.map = (lists: unknown, step: unknown) => this.map(lists, step);
    this.money = Object.freeze(money) as unknown as Arithmetic<unknown, unknown>;
  }

  /** A new unknown value, or a list of them. */
  make<T = unknown>(kind: string, length = Number(this.options.length)): T {
    const isList = kind !== "N" && kind !== "B";
    if (isList && this.options.length !== "sealed")
      return Object.freeze(Array.from({ length }, () => this.make(kind.toUpperCase()))) as T;
    const ref = new Ref(kind, this.refs.length);
    this.refs.push(ref);
    if (!isList)
      return (kind === "B" && this.options.script ? this.options.script(ref.index) : new Token(ref)) as T;
    const refuse = (): never => {
      throw new Misuse("this list stands for one of any length");
    };
    const mapSealed = this.mapSealed.bind(this);
    function map(this: unknown, callback: Callback, self?: unknown): unknown {
      return mapSealed([this], ([item], index) => Reflect.apply(callback, self, [item, index, this]));
    }
    const get = (_: unknown, key: unknown): unknown => (key === "map" ? map : refuse());
    const list = new Proxy([], new Proxy({}, { get: (_, trap) => (trap === "get" ? get : refuse) }));
    this.sealed.set(list, ref);
    return list as T;
  }

  /** A function that checks its arguments against the signature, writes the call down, and gives unknowns. */
  operation<T = unknown>(
    op: string,
    signature: string,
    name = op,
    fixed?: number,
  ): (...args: unknown[]) => T {
    const [takes, gives] = signature.split(">");
    const [kinds, firstList] = [[...takes], takes.search(/[nb]/)];
    return (...args) => {
      if (this.isMapping && /[nb]/.test(signature)) throw new Misuse("a map's callback uses a whole list");
      this.options.onStep?.(this.steps.length);
      const list = firstList < 0 ? undefined : args[firstList];
      const length = fixed ?? this.options.length ?? (Array.isArray(list) ? list.length : 0);
      const read = kinds.map((kind, i) => this.read(kind, args[i], length, i + 1, name));
      this.steps.push({ op, args: read, first: this.refs.length });
      return this.make<T>(gives, Number(length));
    };
  }

  finish(kind: string, result: unknown): Recording {
    return { steps: this.steps, result: this.read(kind, result, this.options.length ?? 0) };
  }

  /** As `finish`, for a result that has lists of numbers under some of these names. */
  finishLists(names: readonly string[], result: unknown): Recording {
    if (typeof result !== "object" || result === null || Array.isArray(result) || Token.is(result))
      throw new Misuse("the result must be an object with a list for each input that it sets");
    const lists = new Map<string, unknown>(Object.entries(result));
    const stray = [...lists.keys()].find((name) => !names.includes(name));
    if (stray !== undefined) throw new Misuse(`it sets ${stray}, which is no input of the bidders`);
    const read = (list: unknown): unknown => (list === undefined ? null : this.finish("n", list).result);
    return { steps: this.steps, result: names.map((name) => read(lists.get(name))) };
  }

  private map(lists: unknown, step: unknown): unknown {
    const given = Array.isArray(lists) ? [...(lists as unknown[][])] : [];
    if (given.length === 0 || !given.every(Array.isArray) || typeof step !== "function")
      throw new Misuse("mapBidders takes money, a list of lists such as [bids, ids], and a function");
    const length = this.options.length ?? given[0].length;
    if (length === "sealed") return this.mapSealed(given, (items) => (step as Callback)(...items));
    if (given.some((list) => list.length !== length))
      throw new Misuse("each list of mapBidders must have an item for each bidder");
    return mapBidders(
      integers as Arithmetic<unknown, unknown>,
      given as unknown as Lists<unknown>,
      step as Callback,
    );
  }

  /**
   * Writes down a step `map`, which gives one bidder's items, then the callback's steps, and then a step `mapped`,
   * which gives the list of results. The callback must ask for the same steps for every bidder.
   */
  private mapSealed(lists: readonly unknown[], call: (items: unknown[], index: number) => unknown): unknown {
    const refs = lists.map((list) => this.sealed.get(list));
    if (this.isMapping || !refs.every((ref) => ref?.kind === "n" || ref?.kind === "b"))
      throw new Misuse("a map takes lists of the bidders, and its callback uses no whole list");
    const kinds = (refs as Ref[]).map(({ kind }) => kind);
    const first = this.refs.length;
    this.steps.push({ op: "map", args: lists.map((list, k) => this.read(kinds[k], list, "sealed")), first });
    const start = this.steps.length;
    const once = (index: number): Recording => {
      this.steps.length = start;
      this.refs.length = first;
      const items = kinds.map((kind) => this.make(kind.toUpperCase()));
      const value = call(items, index);
      const isNumber = Token.is(value) && (Token.refOf(value) as Ref).kind === "N";
      const result = this.read(isNumber ? "N" : "B", value, "sealed");
      return { steps: this.steps.slice(start), result };
    };
    this.isMapping = true;
    let body: Recording;
    try {
      body = once(0);
      for (let index = 1; index < (this.options.mapped ?? 1); index++) requireSame(body, once(index));
    } catch (error) {
      // A breach counts even if the code catches it, and half a map must not be taken for a recording.
      throw error instanceof Misuse ? error : new Misuse(`a map's callback throws: ${String(error)}`);
    }
    this.isMapping = false;
    // One bidder's values are of no use outside the callback.
    for (let i = first; i < this.refs.length; i++) this.refs[i] = new Ref(this.refs[i].kind, i);
    this.steps.push({ op: "mapped", args: [body.result], first: this.refs.length });
    return this.make(body.result instanceof Ref && body.result.kind === "N" ? "n" : "b");
  }

  private read(
    kind: string,
    value: unknown,
    length: number | "sealed",
    position?: number,
    name?: string,
  ): unknown {
    const ref = Token.is(value) ? (Token.refOf(value) as Ref) : this.sealed.get(value);
    if (ref && this.refs[ref.index] !== ref)
      throw new Misuse(
        "it keeps state: it uses a value from an earlier call; declare inputs and next instead",
      );
    if (ref?.kind === kind) return ref;
    if ((kind === "t" || (kind === "B" && this.options.script)) && typeof value === "boolean") return value;
    if (kind === "k" && Number.isSafeInteger(value)) return value;
    if (length !== "sealed") {
      if (kind === "g" && isGroup(value, length)) return [...value];
      const sets = kind === "s" && setsIn(value, length);
      if (sets) return sets;
      if ("nb".includes(kind) && Array.isArray(value) && value.length === length)
        return [...(value as unknown[])].map((item) =>
          this.read(kind.toUpperCase(), item, length, position, name),
        );
    }
    const place = position ? `argument ${position} of ${name}` : "the result";
    throw new Misuse(`${place} must be ${WORDS[kind]}, but is ${describe(value)}`);
  }
}

function areAlike(a: unknown, b: unknown, script?: Script): boolean {
  if (a instanceof Ref)
    return script && a.kind === "B" ? b === script(a.index) : b instanceof Ref && b.index === a.index;
  if (a === b || !Array.isArray(a) || !Array.isArray(b)) return a === b;
  return a.length === b.length && a.every((item, i) => areAlike(item, b[i], script));
}

/** Whether two recordings agree. With a script, the first is read as that script would have given its truth values. */
const agree = (a: Recording, b: Recording, script?: Script): boolean =>
  a.steps.length === b.steps.length &&
  areAlike(a.result, b.result, script) &&
  a.steps.every(({ op, first, args }, k) => {
    const other = b.steps[k];
    return op === other.op && first === other.first && areAlike(args, other.args, script);
  });

export function requireSame(a: Recording, b: Recording): void {
  if (!agree(a, b))
    throw new Misuse(
      "it keeps state or uses chance: the same input gave two results; declare inputs for chance, and next for state",
    );
}

/** All false, all true, and two mixtures with their opposites. */
const SCRIPTS: readonly Script[] = [0, 0x9e3779b1, 0x85ebca6b].flatMap((salt) => {
  const bit = (index: number): boolean => Math.imul(index * index + index + 1, salt) < 0;
  return [bit, (index: number) => !bit(index)];
});

/**
 * A recording with more steps is repeated only once. That is enough, since the watch sees every branch and the scripts
 * only double-check it.
 */
const LONG = 1000;

/** The recording that `take` gives, if it gives the same again and whatever its truth values turn out to be. */
export function steadyRecording(take: (script?: Script) => Recording): Recording {
  const recording = take();
  const scripts = recording.steps.length > LONG ? SCRIPTS.slice(-1) : SCRIPTS;
  const branches = scripts.some((script) => !agree(recording, take(script), script));
  if (branches || scripts === SCRIPTS) requireSame(recording, take());
  if (branches)
    throw new Misuse("it branches on a symbolic value; use money.choose, money.and, money.or and money.not");
  return recording;
}
