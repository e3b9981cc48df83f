// Code that Node loaded by itself was not rewritten to be watched. So a copy is made of it and of all that it
// refers to, in which each function is compiled again from its text, with the watch calls put in.
import { isModuleNamespaceObject, isProxy } from "node:util/types";
import { runInThisContext } from "node:vm";
import { InputError } from "../io/input-error.js";
import { withClosures, type Closure } from "./closures.js";
import { instrument } from "./instrument.js";
import { usersFile } from "./own-code.js";
import { Watch } from "./watch.js";

/** The code has a form that cannot be compiled apart from its surroundings. */
class Unreadable extends Error {}

const isObject = (value: unknown): value is object => Object(value) === value;

/** A function's text as an expression. That of a method is one only inside an object. */
function rewritten(fn: object, file: string, line: number): ReturnType<typeof instrument> {
  const text = Function.prototype.toString.call(fn);
  // In an object of its own, a method's `super` would be another.
  for (const code of [`(${text})`, ...(/\bsuper\s*[.[]/.test(text) ? [] : [`({ ${text} })`])]) {
    try {
      return instrument(`${"\n".repeat(line)}${code}`, file);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  throw new Unreadable(`${file}, line ${line + 1} uses a private member or super`);
}

class Copier {
  private readonly copies = new Map<unknown, unknown>();

  constructor(
    private readonly watch: Watch,
    private readonly closureOf: (fn: unknown) => Closure | undefined,
  ) {}

  copy<T>(value: T): T {
    if (!isObject(value) || this.watch.isWatched(value)) return value;
    if (this.copies.has(value)) return this.copies.get(value) as T;
    return (typeof value === "function" ? this.copyFunction(value) : this.copyObject(value)) as T;
  }

  private keep<T extends object>(value: object, copy: T): T {
    this.copies.set(value, copy);
    return this.watch.lasts(copy);
  }

  private copyObject(value: object): object {
    const prototype = Object.getPrototypeOf(value) as object | null;
    const maker = Object.getOwnPropertyDescriptor(prototype ?? {}, "constructor")?.value as unknown;
    if (isProxy(value)) throw new Unreadable("it uses a Proxy");
    if (value instanceof Map || value instanceof Set) {
      const copy = this.keep(value, value instanceof Map ? new Map<unknown, unknown>() : new Set<unknown>());
      value.forEach((item, key) =>
        copy instanceof Map ? copy.set(this.copy(key), this.copy(item)) : copy.add(this.copy(item)),
      );
      return copy;
    }
    const own = Object.getOwnPropertyDescriptor(value, "constructor")?.value as unknown;
    const isForeign = (it: unknown): boolean => typeof it === "function" && !this.fileOf(it);
    const isPlain =
      Array.isArray(value) || maker === Object || prototype === null || isModuleNamespaceObject(value);
    // A prototype or an instance of a class that is not the user's, such as a RegExp, holds none of their code.
    if (value === globalThis || isForeign(own) || (!isPlain && isForeign(maker)))
      return this.keep(value, value);
    const copy = this.keep(value, Array.isArray(value) ? [] : {});
    Object.setPrototypeOf(copy, Array.isArray(value) ? prototype : this.copy(prototype));
    return this.copyMembers(value, copy, Reflect.ownKeys(value));
  }

  private copyMembers(value: object, copy: object, keys: readonly (string | symbol)[]): object {
    for (const key of keys) {
      const member = Object.entries(Object.getOwnPropertyDescriptor(value, key) ?? {});
      Reflect.defineProperty(
        copy,
        key,
        Object.fromEntries(member.map(([part, it]) => [part, this.copy(it)])),
      );
    }
    return copy;
  }

  private fileOf(fn: unknown): string | undefined {
    const url = this.closureOf(fn)?.url;
    return url && usersFile(url);
  }

  private copyFunction(fn: object & { name: string }): object {
    const closure = this.closureOf(fn);
    const file = closure && usersFile(closure.url);
    if (fn.name.startsWith?.("bound ") || isProxy(fn))
      throw new Unreadable(`${fn.name} is a bound function or a Proxy`);
    if (!closure || !file) return this.keep(fn, fn);
    let watched: ReturnType<typeof instrument>;
    try {
      watched = rewritten(fn, file, closure.line);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // Impure code that merely lies beside the mechanism does no harm until it is called.
      return this.keep(fn, (): never => {
        throw error;
      });
    }
    const visible = watched.free.flatMap((name) => {
      const scope = closure.scopes.find((it) => Object.hasOwn(it, name));
      return scope ? [[name, Reflect.get(scope, name) as unknown] as const] : [];
    });
    const variables = { $watch: this.watch, console: this.watch.console };
    // Each is copied when it is first read, which a class does at once for the class that it extends.
    for (const [name, it] of visible)
      Object.defineProperty(variables, name, { get: () => this.copy(it), configurable: true });
    const compile = runInThisContext(
      `(function () { with (arguments[0]) return function () { "use strict"; return (${watched.code}); }; })`,
      { filename: closure.url },
    ) as (variables: object) => () => object;
    const made = compile(variables).call(undefined);
    const [method] = Object.values(Object.getOwnPropertyDescriptors(made)) as {
      value?: object;
      get?: object;
      set?: object;
    }[];
    const copy = this.keep(
      fn,
      typeof made === "function" ? made : (method.value ?? method.get ?? method.set ?? fn),
    );
    for (const [name, it] of visible) Object.defineProperty(variables, name, { value: this.copy(it) });
    return this.copyMembers(fn, copy, Object.keys(fn));
  }
}

/** A copy of `value` whose code reports to `watch`. If none can be made, `watch.unread` says why, and it stays as it is. */
export function watchedCopy<T>(value: T, watch: Watch): T {
  try {
    return withClosures((closureOf) => new Copier(watch, closureOf).copy(value));
  } catch (error) {
    watch.unread ??= error instanceof Unreadable ? error.message : `it cannot be copied: ${String(error)}`;
    return value;
  }
}

/** A mechanism or claim in a form that is watched as it runs, or else the reason why it cannot be. */
export function watched<T extends object>(value: T): { code: T; unread?: string } {
  const loaded = Watch.of(value);
  if (loaded) return { code: value, unread: loaded.unread };
  const watch = new Watch();
  const code = watchedCopy(value, watch);
  watch.loading = false;
  return { code, unread: watch.unread };
}
