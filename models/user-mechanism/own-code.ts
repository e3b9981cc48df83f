import { isAbsolute, relative } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The file of a script, as a user would name it, unless it is Node's or this project's own. */
export function usersFile(url: string): string | undefined {
  const path = url.startsWith("file:") ? fileURLToPath(url) : url;
  const isOurs = /^(dist.)?(kernel|models|properties|vendor)[/\\]/.test(relative(ROOT, path));
  if (url.startsWith("node:") || isOurs) return undefined;
  return isAbsolute(path) ? relative(".", path) : path;
}

export interface Frame {
  /** Such as "mine.ts, line 3". */
  readonly place: string;
  readonly column: number;
}

/** The user's calls in a stack, innermost first. Whatever called `blaming` is no part of the code that it runs. */
export function usersFrames({ stack = "" }: Error): Frame[] {
  const [inner] = String(stack).split(/^ +at (?:\S+\.)?blaming /m);
  return [...inner.matchAll(/^ +at (?:.*? \()?(.*):(\d+):(\d+)\)?$/gm)].flatMap(([, url, line, column]) => {
    const file = usersFile(url);
    return file ? [{ place: `${file}, line ${line}`, column: Number(column) }] : [];
  });
}

/** The file and line of the innermost call from a user's code. */
export const callersPlace = (): string | undefined => placeOf(new Error());

let lastThrow: { value: unknown; place: string } | undefined;

/** A thrown value that is no `Error` has no stack, so watched code tells where it throws. */
export function noteThrow(value: unknown, place: string): void {
  lastThrow = { value, place };
}

/** The file and line at which a user's code threw, or called the code that did. */
export function placeOf(thrown: unknown): string | undefined {
  const places = thrown instanceof Error ? usersFrames(thrown).map(({ place }) => place) : [];
  const noted = lastThrow && Object.is(lastThrow.value, thrown) ? lastThrow.place : undefined;
  return places.find((place) => !place.includes("node_modules")) ?? noted ?? places[0];
}

/** Runs `run` with stacks that are long enough to reach a user's code from deep inside the kernel. */
export function withLongStacks<T>(run: () => T): T {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 50;
  try {
    return run();
  } finally {
    Error.stackTraceLimit = limit;
  }
}
