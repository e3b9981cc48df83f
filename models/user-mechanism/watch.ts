import { Console } from "node:console";
import { Misuse, Token } from "./recording.js";

const USES = {
  branch: "branches on a symbolic value; use money.choose, money.and, money.or and money.not",
  compare:
    "looks at a symbolic value, so it would differ between integers and terms; use money.atLeast or equal",
  compute: "uses a symbolic value as a JavaScript number; use money.add, money.atLeast and the like",
};
export type Use = keyof typeof USES;

/** What an instrumented module calls as it runs. Each `place` is a file and a line. */
export class Watch {
  /** While the module loads, it may set up whatever it likes. */
  loading = true;
  /** Standard output belongs to the command's results. */
  readonly console = new Console(process.stderr);
  private readonly lasting = new WeakSet<object>();

  /** Notes an object that was made at loading, and so outlives every call. */
  made<T>(value: T): T {
    if (!this.loading || typeof value !== "object" || value === null || this.lasting.has(value)) return value;
    this.lasting.add(value);
    for (const property of Object.values(Object.getOwnPropertyDescriptors(value))) this.made(property.value);
    return value;
  }

  /** Before a write to a variable. `lasts`: the code that declared it ran at loading. */
  assign(lasts: boolean, name: string, place: string): void {
    if (lasts && !this.loading)
      throw new Misuse(`${place} keeps state: it changes ${name}, which outlives the call`);
  }

  /** Before a change to an object. */
  change<T>(value: T, name: string, place: string): T {
    this.assign(typeof value === "function" || this.lasting.has(value as object), name, place);
    return value;
  }

  /** Before JavaScript itself looks at a value. */
  plain<T>(value: T, use: Use, place: string): T {
    if (value instanceof Token) throw new Misuse(`${place} ${USES[use]}`);
    return value;
  }

  /** Before a search in a list, which compares each item. */
  searched<T>(list: T, place: string): T {
    if (Array.isArray(list)) for (const item of list) this.plain(item, "compare", place);
    return list;
  }
}
