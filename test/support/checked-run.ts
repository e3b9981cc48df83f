import { expect } from "vitest";
import { simulate, traceHeader } from "../../models/index.js";
import { checkTrace } from "../../properties/index.js";

/** Simulates, and has the trace checker judge the run and agree with its summary. */
export function checkedRun(simulation, { tolerate = [] } = {}) {
  const steps = [];
  const run = simulate({ ...simulation, onStep: (step) => steps.push(step) });
  const verdict = checkTrace([traceHeader(simulation.network, run), ...steps]);
  const { summary } = run;
  expect(verdict.violations.filter(({ rule }) => !tolerate.includes(rule))).toEqual([]);
  if (simulation.steps === undefined) {
    expect(verdict.arrived).toBe(summary.arrived);
    expect(verdict.unfinished.length > 0).toBe(summary.gridlock);
  }
  expect(verdict.steps).toBe(summary.makespan);
  expect(summary.rebated + summary.held).toBe(summary.paid);
  return { ...run, steps };
}

export const cellAt = (network, x, y) => network.cells.findIndex((cell) => cell.x === x && cell.y === y);
