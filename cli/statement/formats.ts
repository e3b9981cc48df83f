// A statement as text, CSV or JSON. Each comes in parts, since that of a large ledger may not fit in one string.
import { stringify } from "csv-stringify/sync";
import type { Audit } from "../../fleet/accounting/audit.js";
import type { OwnerStatement, StatementLine } from "../../fleet/accounting/statement.js";
import { figure } from "../../models/io/figure.js";
import { booksText, shortTable } from "../shared/summary-text.js";
import { visible } from "../shared/table.js";

export interface Statement {
  readonly audit: Audit;
  readonly owners: readonly OwnerStatement[];
  /** Whether it lists every owner. If not, it leaves out the site's totals, which would tell of the others. */
  readonly isWhole: boolean;
}

const LINES_IN_A_PART = 1000;

function* inParts({ lines }: OwnerStatement): Generator<readonly StatementLine[]> {
  for (let i = 0; i < lines.length; i += LINES_IN_A_PART) yield lines.slice(i, i + LINES_IN_A_PART);
}

const toSeconds = (time: string): string => time.replace(/\.\d+Z$/, "Z");

function jobText({ kind, job, jobNumber }: StatementLine): string {
  if (kind === "rebates") return kind;
  return job !== null ? `id ${job}` : jobNumber !== null ? `no. ${jobNumber}` : "-";
}

function ownerText({ owner, paid, compensation, rebates, net, lines }: OwnerStatement): string {
  const who = owner === null ? "robots with no owner" : `owner ${visible(owner)}`;
  const got = `${figure(compensation)} in compensation and ${figure(rebates)} in rebates`;
  const headline = `${who}: paid ${figure(paid)}, and got ${got}; net ${figure(net)}`;
  if (lines.length === 0) return headline;
  const head = ["robot", "job", "from", "at step", "steps lost", "paid", "compensation", "rebates"];
  const rowOf = (line: StatementLine): (string | number)[] => [
    line.robot,
    jobText(line),
    toSeconds(line.from.time ?? "-"),
    [...new Set([line.from.step, line.to.step])].join("-"),
    ...[line.lost, line.paid, line.compensation, line.rebates].map((amount) => figure(amount)),
  ];
  return `${headline}\n${shortTable(head, lines, rowOf, [0, 4, 5, 6, 7])}`;
}

export function* statementText({ audit, owners, isWhole }: Statement): Generator<string> {
  const end = `step ${figure(audit.steps)}${audit.time === null ? "" : `, ${toSeconds(audit.time)}`}`;
  const totals = isWhole ? `: ${booksText(audit)}` : "";
  yield `statement up to ${end}${audit.ok ? "" : ", of a ledger that FAILS its audit"}${totals}\n`;
  for (const owner of owners) yield `\n${ownerText(owner)}\n`;
}

const COLUMNS =
  "owner,robot,kind,job,jobNumber,fromStep,toStep,fromTime,toTime,lost,paid,compensation,rebates".split(",");

const CSV_OPTIONS = {
  columns: COLUMNS,
  escape_formulas: true,
  // Some spreadsheets split at a semicolon, which would let a formula begin inside a name.
  quoted_match: ";",
  // A negative amount starts with a minus, but must not be escaped as a formula.
  cast: { number: (value: number) => ({ value: `${value}`, escape_formulas: false }) },
};

export function* statementCsv({ owners }: Statement): Generator<string> {
  yield stringify([COLUMNS]);
  for (const statement of owners) {
    const owner = visible(statement.owner ?? "");
    const rowOf = ({ from, to, ...line }: StatementLine): object => ({
      ...line,
      owner,
      fromStep: from.step,
      toStep: to.step,
      fromTime: from.time,
      toTime: to.time,
    });
    for (const lines of inParts(statement)) yield stringify(lines.map(rowOf), CSV_OPTIONS);
  }
}

/** An object's JSON up to the opening bracket of its last key, which is an empty list. */
const opened = (value: object): string => JSON.stringify(value).slice(0, -"]}".length);

export function* statementJson({ audit, owners, isWhole }: Statement): Generator<string> {
  const { ok, problems, steps, time, unclosed, torn, paid, rebated, held } = audit;
  const head = { format: "sparcas-statement", version: 1, ok, problems, steps, time, unclosed, torn };
  yield opened({ ...head, ...(isWhole && { paid, rebated, held }), owners: [] });
  for (const [i, owner] of owners.entries()) {
    yield `${i > 0 ? "," : ""}${opened({ ...owner, lines: [] })}`;
    for (const [k, lines] of [...inParts(owner)].entries())
      yield `${k > 0 ? "," : ""}${JSON.stringify(lines).slice(1, -1)}`;
    yield "]}";
  }
  yield "]}\n";
}
