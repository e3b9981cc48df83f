import { isAbsolute, relative } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The file of a script, as a user would name it, unless it is Node's or this project's own. */
export function usersFile(url: string): string | undefined {
  const path = url.startsWith("file:") ? fileURLToPath(url) : url;
  const isOurs = /^(dist.)?(kernel|models|properties)[/\\]/.test(relative(ROOT, path));
  if (url.startsWith("node:") || isOurs) return undefined;
  return isAbsolute(path) ? relative(".", path) : path;
}

/** The file and line of the innermost call from a user's code. */
export function callersPlace(): string | undefined {
  for (const [, url, line] of (new Error().stack ?? "").matchAll(/^ +at (?:.*? \()?(.*):(\d+):\d+\)?$/gm)) {
    const file = usersFile(url);
    if (file) return `${file}, line ${line}`;
  }
  return undefined;
}
