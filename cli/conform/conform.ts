import type { Auction } from "../../kernel/index.js";
import { figure } from "../../models/io/figure.js";
import { InputError } from "../../models/io/input-error.js";
import { loadMechanism } from "../../models/mechanism-by-name.js";
import { conform, vectors, type Conformance, type Failure } from "../../properties/conform/conform.js";
import { Exit } from "../shared/exit.js";
import { writeWhole } from "../shared/files.js";
import { ProgressBar } from "../shared/progress.js";
import { interruptible, signalExit } from "../shared/signals.js";
import { indent, table, visible } from "../shared/table.js";
import { auctionText } from "../verify/report-text.js";

interface ConformFlags {
  readonly command: readonly string[];
  readonly mechanism: string;
  readonly seed?: number;
  readonly auction?: boolean;
  readonly owner?: boolean;
  readonly guard?: boolean;
  readonly rebate?: boolean;
  readonly order?: boolean;
  readonly timeout?: number;
  readonly vectors?: string;
  readonly json?: boolean;
}

function failureText({ kind, message, rule, ruleText, input, got, expected }: Failure): string {
  const lines = [
    ...input
      .split("\n")
      .map((line) => `sent      ${line.trim() ? line : `a blank line, ${JSON.stringify(line)}`}`),
    ...(got === undefined ? [] : [`got       ${got.slice(0, 2000)}`]),
    `expected  ${JSON.stringify(expected)}`,
  ];
  const isAuction = kind === "wrong answer" && "pay" in expected;
  const auction = isAuction
    ? [auctionText({ auction: JSON.parse(input) as Auction, outcome: expected }, [], true)]
    : [];
  return [
    message.split("\n").map(visible).join("\n"),
    indent(lines.map(visible).join("\n")),
    ...auction.map((text) => `  The expected outcome:\n${text}`),
    `Rule ${rule}: ${ruleText}`,
  ].join("\n\n");
}

function conformanceText({ mechanism, seed, passed, parts, failure }: Conformance): string {
  const rows = parts.map(({ part, verdict, cases }) => {
    const hint =
      verdict === "failed" && part !== "auction" && part !== "order"
        ? `; --no-${part} switches this part off`
        : "";
    return [
      part,
      verdict,
      verdict === "passed" || verdict === "failed" ? `${figure(cases)} right answers${hint}` : "",
    ];
  });
  const head = `${passed ? "passed" : "failed"}: conformance to ${visible(mechanism)}, seed ${seed}\n${indent(table(rows))}`;
  return failure ? `${head}\n\n${failureText(failure)}` : head;
}

export async function conformProgram(flags: ConformFlags): Promise<number> {
  const { command, seed, timeout, owner, guard, rebate, order } = flags;
  if (flags.auction === false && !guard && !rebate && !order)
    throw new InputError("--no-auction leaves nothing to test; add --order, --guard or --rebate");
  const off = flags.auction === false ? false : undefined;
  const options = {
    mechanism: await loadMechanism(flags.mechanism),
    seed,
    timeout,
    parts: { auction: off, owner: off ?? owner, guard: guard ?? off, rebate: rebate ?? off, order },
  };
  if (flags.vectors !== undefined) {
    if (command.length > 0) throw new InputError("expected --vectors or a command, not both");
    const lines = vectors(options);
    writeWhole(flags.vectors, [flags.mechanism], (write) => write(`${lines.join("\n")}\n`));
    const cases = lines.length - 1;
    console.log(
      flags.json
        ? JSON.stringify({ file: flags.vectors, cases })
        : `wrote ${figure(cases)} cases to ${flags.vectors}`,
    );
    return Exit.held;
  }
  const bar = new ProgressBar();
  const onProgress = (done: number, total: number): void => bar.update("cases", done, total);
  // The program is in its own process group, out of Ctrl-C's reach.
  const result = await interruptible(({ signal }) =>
    conform(command, { ...options, onProgress, signal }).catch((error: unknown) => {
      if (!signal.aborted) throw error;
      return signalExit(signal) ?? Exit.undecided;
    }),
  ).finally(() => bar.stop());
  if (typeof result === "number") return result;
  console.log(flags.json ? JSON.stringify(result) : conformanceText(result));
  return result.passed ? Exit.held : Exit.failed;
}
