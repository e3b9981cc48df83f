import { table } from "../manual.js";

const COLUMNS = {
  "same answers": "same test answers",
  "not proved": "refuted or undecided",
  error: "verify throws",
  endless: "verify does not end",
  proved: "falsely proved",
};

/** `tally` has, for each kind of fault and for `all`, the count of each outcome. */
export const tallyTable = (tally) =>
  table(
    ["changed", "mutants", ...Object.values(COLUMNS)],
    Object.keys(tally)
      .sort()
      .reverse()
      .map((kind) => {
        const counts = Object.keys(COLUMNS).map((outcome) => tally[kind][outcome] ?? 0);
        return [kind, counts.reduce((a, b) => a + b), ...counts];
      }),
  );
