import { Console } from "node:console";
import { isMap, isSet } from "node:util/types";
import { noteThrow } from "./own-code.js";
import { Misuse, Token } from "./token.js";

const USES = {
  branch: "branches on a symbolic value; use money.choose, money.and, money.or and money.not",
  compare:
    "looks at a symbolic value, so it would differ between integers and terms; use money.atLeast or equal",
  compute: "uses a symbolic value as a JavaScript number; use money.add, money.atLeast and the like",
};
export type Use = keyof typeof USES;

/** What to do instead of keeping state, or of reading a clock or chance. */
export const REMEDIES = {
  state: "a mechanism declares its memory under inputs, and updates it in next",
  chance: 'a mechanism declares chance under inputs, with value: "random"',
  outside:
    'a mechanism declares what it needs under inputs, with value: "random" for chance and next for memory',
};

/** No list of bids is longer, and a larger collection would be slow to search at each change. */
const MOST_KEYS = 64;

const MOST_CONSTANTS = 256;

let observer: ((value: unknown) => void) | undefined;

/** Runs `run`, and shows `see` each value that watched code tests, passes to a function or gets from one. */
export function observing<T>(see: (value: unknown) => void, run: () => T): T {
  const before = observer;
  observer = see;
  try {
    return run();
  } finally {
    observer = before;
  }
}

export class LoadingTimeout extends Error {}

/** The watch of each mechanism and claim that was loaded from a file. */
const watches = new WeakMap<object, Watch>();

/** What instrumented code calls as it runs. Each `place` is a file and a line. */
export class Watch {
  /** While the module loads, it may set up whatever it likes. */
  loading = true;
  /** Standard output belongs to the command's results. */
  readonly console = new Console(process.stderr);
  private readonly lasting = new WeakSet<object>();
  /** The first whole numbers that it stored or passed on as it loaded. A bound function may hide them later. */
  readonly constants = new Set<number>();
  /** Why some of the code that it should cover is not watched. */
  unread?: string;
  /** The modules that were rewritten as they loaded. */
  readonly modules: { exports: unknown }[] = [];
  /** Makes what the module imports watched too. */
  imported = <T>(value: T): T => value;

  /** `deadline`, on the clock of `performance.now`, bounds the loading. */
  constructor(private readonly deadline = Infinity) {}

  static of(value: object): Watch | undefined {
    return watches.get(value);
  }

  /** Notes that all the code of `value` was loaded under this watch. */
  covers(value: object): void {
    watches.set(value, this);
  }

  isWatched(value: object): boolean {
    return this.modules.some(({ exports }) => exports === value);
  }

  /** Notes an object that outlives every call. */
  lasts<T extends object>(value: T): T {
    this.lasting.add(value);
    return value;
  }

  /** Before a value is passed to a function, or one of its methods is called. */
  passed<T>(value: T): T {
    observer?.(value);
    if (this.loading && Number.isInteger(value) && this.constants.size < MOST_CONSTANTS)
      this.constants.add(value as number);
    return value;
  }

  /** Before a `throw`. */
  thrown<T>(value: T, place: string): T {
    noteThrow(value, place);
    return value;
  }

  /** After a call or a literal. An object that is made at loading outlives every call. */
  made<T>(value: T): T {
    this.passed(value);
    // `instanceof` would look into a list that stands for one of any length.
    if ((isMap(value) || isSet(value)) && value.size <= MOST_KEYS)
      for (const key of value.keys()) if (Token.is(key)) throw new Misuse(`it ${USES.compare}`);
    if (!this.loading || typeof value !== "object" || value === null || this.lasting.has(value)) return value;
    this.lasts(value);
    if (value instanceof Map || value instanceof Set) for (const item of value.values()) this.made(item);
    for (const property of Object.values(Object.getOwnPropertyDescriptors(value))) this.made(property.value);
    return value;
  }

  /** Before a write to a variable. `lasts`: the code that declared it ran at loading. */
  assign(lasts: boolean, name: string, place: string): void {
    if (lasts && !this.loading)
      throw new Misuse(
        `${place} keeps state: it changes ${name}, which outlives the call; ${REMEDIES.state}`,
      );
  }

  /** Before a change to an object. */
  change<T>(value: T, name: string, place: string): T {
    this.assign(typeof value === "function" || this.lasting.has(value as object), name, place);
    return value;
  }

  /** Before JavaScript itself looks at a value. */
  plain<T>(value: T, use: Use, place: string): T {
    if (Token.is(value)) throw new Misuse(`${place} ${USES[use]}`);
    observer?.(value);
    if (this.loading && performance.now() > this.deadline) throw new LoadingTimeout();
    return value;
  }

  /** A callback whose result JavaScript itself takes as true or false. */
  tested<T>(callback: T, place: string): T {
    if (typeof callback !== "function") return callback;
    const test = (self: unknown, args: unknown[]): unknown =>
      this.plain(callback === Boolean ? args[0] : Reflect.apply(callback, self, args), "branch", place);
    return function (this: unknown, ...args: unknown[]) {
      return test(this, args);
    } as T;
  }

  /** Before a search in a list, which compares each item. */
  searched<T>(list: T, place: string): T {
    if (Array.isArray(list)) for (const item of list) this.plain(item, "compare", place);
    return list;
  }
}
