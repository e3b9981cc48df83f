import { readFileSync } from "node:fs";

/** Tells a process from a later one with its id, where the system says when each began. Nothing if it has ended. */
export function birthOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return undefined;
  }
  try {
    const [state, ...fields] = readFileSync(`/proc/${pid}/stat`, "utf8")
      .replace(/^.*\) /s, "")
      .split(" ");
    return state === "Z" ? undefined : fields[18];
  } catch {
    return "";
  }
}

export const isRunning = (pid: number): boolean => birthOf(pid) !== undefined;
