// Lists of unknown length, and loops over them, that print Lean. The body of a loop runs once, on variables.
// Every index is taken to be inside its list, as the theorems' hypotheses ensure.
import { named, textOf } from "./printer.js";

/** The definition and the loops that are being printed, innermost last. */
const scopes = [];
let variables = 0;
const fresh = (letter) => `${letter}${++variables}`;

// JavaScript computes `k + 1` and `list[k]` on primitives, so an index turns into a number that no list reaches.
// Each such number must come back as an index or a length. One that does not was compared or computed with.
const [FIRST_CODE, CODE_GAP] = [2 ** 40, 2 ** 10];
const coded = new Map();
let codes = 0;

class Index {
  constructor(text) {
    this.text = text;
  }

  [Symbol.toPrimitive]() {
    const code = FIRST_CODE + CODE_GAP * codes++;
    coded.set(code, this.text);
    return code;
  }
}

/** Lean's `Nat` stops at zero, which is right for the length of a loop and wrong for an index. */
function indexText(value, { mayBeNegative = false } = {}) {
  if (value instanceof Index) return value.text;
  const number = Number(value);
  if (Number.isInteger(number) && number >= 0 && number < CODE_GAP) return String(number);
  const code = Math.round(number / CODE_GAP) * CODE_GAP;
  const [text, offset] = [coded.get(code), number - code];
  if (!coded.delete(code) || (offset < 0 && !mayBeNegative))
    throw new TypeError(`the kernel uses ${String(value)} on a list, which cannot be printed`);
  return offset === 0 ? text : `(${text} ${offset > 0 ? "+" : "-"} ${Math.abs(offset)})`;
}

/** A type has its `name` in Lean, and makes a value of itself `from` a Lean expression. */
export const INT = { name: "Int", from: named };
export const BOOL = { name: "Bool", from: named };
export const INDEX = { name: "Nat", from: (text) => new Index(text) };
export const listOf = (item) => ({ name: `(List ${item.name})`, from: (text) => newList(text, item) });
export const recordOf = (name, keys) => ({
  name,
  keys,
  from: (text) => Object.fromEntries(keys.map((key) => [key, named(`${text}.${key}`)])),
});

/** Each list's present text, the type of its items, and the scope that made it. */
const lists = new WeakMap();

function read(list) {
  if (list.text === undefined) throw new TypeError("the kernel uses a list that it has handed to a fold");
  for (const { reads } of scopes) reads?.add(list);
  return list.text;
}

function write(list, change) {
  const scope = scopes.at(-1);
  if (list.scope === scope) list.text = change(read(list));
  else if (scope.writes) scope.writes.push({ list, change });
  else throw new TypeError("the kernel writes to a list that is not its own");
}

/** A `for...of` loop becomes one `List.foldl` for each list that it writes to. */
function* iterate(items) {
  const [itemsText, item, state] = [read(items), fresh("x"), fresh("s")];
  const scope = { reads: new Set(), writes: [] };
  scopes.push(scope);
  yield items.item.from(item);
  scopes.pop();
  for (const target of new Set(scope.writes.map(({ list }) => list))) {
    if (scope.reads.has(target)) throw new TypeError("a loop of the kernel reads the list that it writes to");
    const body = scope.writes.reduce(
      (text, { list, change }) => (list === target ? change(text) : text),
      state,
    );
    write(target, (text) => `(List.foldl (fun ${state} ${item} =>\n    ${body}) ${text} ${itemsText})`);
  }
}

function newList(text, item) {
  const list = { text, item, scope: scopes.at(-1) };
  const proxy = new Proxy(list, {
    get(_, key) {
      if (key === Symbol.iterator) return () => iterate(list);
      if (key === "length") return new Index(`(List.length ${read(list)})`);
      return item.from(`(item ${read(list)} ${indexText(key)})`);
    },
    has: (_, key) => Boolean(indexText(key)),
    set(_, key, value) {
      const entry = `${indexText(key)} ${textOf(value)}`;
      write(list, (before) => `(List.set ${before} ${entry})`);
      return true;
    },
  });
  lists.set(proxy, list);
  return proxy;
}

const isRecord = (value) => !lists.has(value) && Object.getPrototypeOf(value) === Object.prototype;

/** A record is printed as a tuple, in the order of `keys`. */
function print(value, keys) {
  if (lists.has(value)) return read(lists.get(value));
  if (!isRecord(value)) return textOf(value);
  return `(${(keys ?? Object.keys(value)).map((key) => print(value[key])).join(",\n    ")})`;
}

/** The value that `text` stands for, if it has the form of `model`. */
function like(model, text) {
  if (lists.has(model)) return newList(text, lists.get(model).item);
  if (!isRecord(model)) return named(text);
  const keys = Object.keys(model);
  const part = (k) => `${text}${".2".repeat(k)}${k < keys.length - 1 ? ".1" : ""}`;
  return Object.fromEntries(keys.map((key, k) => [key, like(model[key], part(k))]));
}

/** Takes the place of the kernel's `fold`. */
export function fold(length, start, step) {
  const head = `fold ${indexText(length, { mayBeNegative: true })} ${print(start)}`;
  const [state, index] = [fresh("s"), fresh("i")];
  scopes.push({});
  const next = step(like(start, state), new Index(index));
  const body = print(next, isRecord(start) ? Object.keys(start) : undefined);
  scopes.pop();
  // The real step may have changed these in place.
  for (const part of isRecord(start) ? Object.values(start) : [start])
    if (lists.has(part)) lists.get(part).text = undefined;
  return like(start, `(${head} fun ${state} ${index} =>\n    ${body})`);
}

/** Runs `body` while `new Array(length)` makes a list of that unknown length. */
function withUnknownLengths(body) {
  const RealArray = Array;
  globalThis.Array = new Proxy(RealArray, {
    construct: (_, args) =>
      args[0] instanceof Index
        ? newList(`(List.replicate ${args[0].text} default)`, { from: named })
        : new RealArray(...args),
  });
  try {
    return body();
  } finally {
    globalThis.Array = RealArray;
  }
}

/** The Lean definition of what `body` computes from its `parameters`, and a function that prints a `call` of it. */
export function define(name, parameters, result, body) {
  const entries = Object.entries(parameters);
  const values = entries.map(([key, type]) => type.from(key));
  scopes.push({});
  const value = withUnknownLengths(() => body(...values));
  const fields = result.keys?.map((key) => `  ${key} := ${print(value[key])}`);
  const definition = fields ? `where\n${fields.join("\n")}` : `:=\n  ${print(value)}`;
  scopes.pop();
  if (scopes.length > 0) throw new TypeError(`${name} leaves a loop early`);
  if (coded.size > 0) throw new TypeError(`${name} computes with an index or a length`);
  const signature = entries.map(([key, type]) => `(${key} : ${type.name})`).join(" ");
  return {
    text: `def ${name} ${signature} : ${result.name} ${definition}\n`,
    call: (...args) => result.from(`(${name} ${args.map((it) => print(it)).join(" ")})`),
  };
}
