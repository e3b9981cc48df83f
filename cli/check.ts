import { createReadStream } from "node:fs";
import { parseJson } from "../models/decode.js";
import { InputError, within } from "../models/input-error.js";
import { linesOf } from "../models/lines.js";
import { fileError } from "../models/text.js";
import { counted } from "../properties/report.js";
import { TraceChecker } from "../properties/trace-checker.js";
import { Exit } from "./exit.js";

const MAX_LINE = 400_000_000;

export async function checkTraceFile(path: string, { json }: { json?: boolean }): Promise<Exit> {
  let checker: TraceChecker | undefined;
  let number = 0;
  try {
    for await (const line of linesOf(createReadStream(path), MAX_LINE))
      within(`${path}, line ${++number}`, () => {
        if (line === null) throw new InputError(`it is longer than ${MAX_LINE} characters`);
        if (line.trim() === "") return;
        if (checker) checker.line(parseJson(line));
        else checker = new TraceChecker(parseJson(line));
      });
  } catch (error) {
    throw fileError("read", path, error);
  }
  if (!checker) throw new InputError(`${path}: the file is empty`);

  const verdict = checker.verdict();
  const { ok, steps, robots, arrived, unfinished, violations } = verdict;
  const breaches = violations.map(({ step, message }) => `\n  step ${step}: ${message}`).join("");
  const rest =
    breaches || (ok ? ", and no rule is broken" : `; ${counted(unfinished.length, "robot")} never got home`);
  const text = `${ok ? "passed" : "failed"}: ${arrived} of ${counted(robots, "trip")} ended at the goal in ${counted(steps, "step")}${rest}`;
  console.log(json ? JSON.stringify(verdict) : text);
  return ok ? Exit.held : Exit.failed;
}
