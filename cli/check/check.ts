import { createReadStream } from "node:fs";
import { parseJson } from "../../models/io/decode.js";
import { InputError, within } from "../../models/io/input-error.js";
import { ITF_END, ITF_START, itfStep } from "../../models/results/itf.js";
import { linesOf } from "../../models/io/lines.js";
import { fileError } from "../../models/io/text.js";
import type { TraceStep } from "../../models/results/trace.js";
import { counted } from "../../properties/report/report.js";
import { TraceChecker, type TraceVerdict } from "../../properties/network/trace-checker.js";
import { Exit } from "../shared/exit.js";
import { Draft } from "../shared/files.js";

const MAX_LINE = 400_000_000;

export interface CheckFlags {
  readonly itf?: string;
  readonly json?: boolean;
}

async function judge(path: string, onStep?: (step: TraceStep) => void): Promise<TraceVerdict> {
  let checker: TraceChecker | undefined;
  let number = 0;
  try {
    for await (const line of linesOf(createReadStream(path), MAX_LINE))
      within(`${path}, line ${++number}`, () => {
        if (line === null) throw new InputError(`it is longer than ${MAX_LINE} characters`);
        if (line.trim() === "") return;
        const value = parseJson(line);
        if (checker) {
          checker.line(value);
          onStep?.(value as TraceStep);
        } else checker = new TraceChecker(value);
      });
  } catch (error) {
    throw fileError("read", path, error);
  }
  if (!checker) throw new InputError(`${path}: the file is empty`);
  return checker.verdict();
}

/** A trace that fails is converted too, since that is the one to study. */
async function convert(path: string, itf: string): Promise<TraceVerdict> {
  const draft = new Draft(itf, [path]);
  try {
    let index = 0;
    const verdict = await judge(path, (step) => draft.write(itfStep(step, ++index)));
    draft.write(ITF_END);
    draft.finish(ITF_START);
    return verdict;
  } finally {
    draft.close();
  }
}

export async function checkTraceFile(path: string, { itf, json }: CheckFlags): Promise<Exit> {
  const verdict = await (itf === undefined ? judge(path) : convert(path, itf));
  const { ok, steps, robots, arrived, unfinished, violations } = verdict;
  const breaches = violations.map(({ step, message }) => `\n  step ${step}: ${message}`).join("");
  const rest =
    breaches || (ok ? ", and no rule is broken" : `; ${counted(unfinished.length, "robot")} never got home`);
  const text = `${ok ? "passed" : "failed"}: ${arrived} of ${counted(robots, "trip")} ended at the goal in ${counted(steps, "step")}${rest}`;
  console.log(json ? JSON.stringify(verdict) : text);
  return ok ? Exit.held : Exit.failed;
}
