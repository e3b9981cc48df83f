// A trace in the Informal Trace Format of Apalache's ADR-015, in three parts, so that it can be streamed.
import { InputError } from "../io/input-error.js";
import type { TraceStep } from "./trace.js";

/** Apalache reads no trace without these. */
const VAR_TYPES = { t: "Int", at: "Int -> Int", lifted: "Set(Int)" };

const META = {
  format: "ITF",
  description: "A sparcas run. After step t, `at` maps each robot on the road to its cell.",
  source: "sparcas-trace, version 1",
  varTypes: VAR_TYPES,
};

const bigint = (value: number | string): string => `{"#bigint":"${BigInt(value)}"}`;

function state({ t, at, lifted = [] }: TraceStep, index: number): string {
  const stray = Object.keys(at).find((id) => !/^(0|[1-9]\d*)$/.test(id));
  if (stray !== undefined) throw new InputError(`at: expected robots' ids, got ${JSON.stringify(stray)}`);
  const pairs = Object.entries(at).map(([id, cell]) => `[${bigint(id)},${bigint(cell)}]`);
  const sets = `"at":{"#map":[${pairs.join()}]},"lifted":{"#set":[${lifted.map(bigint).join()}]}`;
  return `{"#meta":{"index":${index}},"t":${bigint(t)},${sets}}`;
}

const opening = (meta: object, first: TraceStep): string =>
  `{"#meta":${JSON.stringify(meta)},"vars":${JSON.stringify(Object.keys(VAR_TYPES))},"states":[\n${state(first, 0)}`;

/** All up to and with the initial state, in which the roads are empty. */
export const ITF_START = opening(META, { t: 0, at: {} });

/** The same for a site as built, whose trace has the initial state as its first step. */
export const itfStartAt = (first: TraceStep): string =>
  opening({ ...META, source: "sparcas-trace, version 2" }, first);

/** The state after a step. `index` is its place among the states, which is `t` unless the trace has gaps. */
export const itfStep = (step: TraceStep, index = step.t): string => `,\n${state(step, index)}`;

export const ITF_END = "\n]}\n";
