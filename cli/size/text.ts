import { indent, table, visible } from "../shared/table.js";
import { answerText, factsOf, methodText, tablesOf, type SizingReport } from "./report.js";

const WORDS = ["owner", "rule", "keeps up"];

const wrapped = (text: string): string => table([[text]], { widths: [110] });

export function sizingText(report: SizingReport): string {
  const parts = report.layouts.flatMap((sizing, i) => [
    `${visible(`${sizing.layout}: ${answerText(sizing)}`)}\n${indent(table(factsOf(report, i), { widths: [15, 93] }))}`,
    ...tablesOf(report, i).map(({ caption, head, body }) => {
      const right = [...head.keys()].filter((column) => !WORDS.includes(head[column]));
      return indent(
        `${wrapped(caption)}\n${table(
          [head, ...body].map((row) => [...row]),
          { right },
        )}`,
      );
    }),
  ]);
  return [...parts, wrapped(methodText(report))].join("\n\n");
}
