// A mechanism's inputs in a proof: each is an unknown over its whole range.
import type { Input, Inputs } from "../../kernel/index.js";
import { figure } from "../../models/io/figure.js";
import type { Range } from "../proof/terms.js";
import type { ClaimReport } from "../report/report.js";

type Unknowns<N> = (kind: string, index: number, range: Range) => N;

/** An unknown's name is its kind and then an index, so the last underscore keeps `a1` apart from `a`. */
export const inputsFrom =
  <N>(supply: Unknowns<N>) =>
  ({ min, max }: Input, name: string, bidder: number): N =>
    supply(`input_${name}_`, bidder, { min, max });

/** The inputs as a mechanism sees them, with an entry for each of `bidders` in a list. */
export const unknownInputs = <N>(
  inputs: Inputs,
  supply: Unknowns<N>,
  bidders: readonly number[],
): Record<string, N | N[]> =>
  Object.fromEntries(
    Object.entries(inputs).map(([name, input]) => {
      const at = (bidder: number): N => inputsFrom(supply)(input, name, bidder);
      return [name, input.of === "auction" ? at(0) : bidders.map(at)];
    }),
  );

/** A proved claim's report, with the ranges that the proof covers in its scope. */
export function coveringInputs(report: ClaimReport, inputs: Inputs = {}): ClaimReport {
  const ranges = Object.entries(inputs).map(([name, { of, min, max }]) => ({ name, of, min, max }));
  if (!report.covers || ranges.length === 0) return report;
  const words = ranges.map(({ name, min, max }) => `every ${name} from ${figure(min)} to ${figure(max)}`);
  return {
    ...report,
    scope: `${report.scope}, for ${words.join(" and ")}`,
    covers: { ...report.covers, inputs: ranges },
  };
}
