import { constants } from "node:os";
import type { Auction } from "../../kernel/index.js";
import { InputError } from "../../models/io/input-error.js";
import { conform, vectors, type Conformance, type Failure } from "../../properties/conform/conform.js";
import { Exit } from "../shared/exit.js";
import { writeWhole } from "../shared/files.js";
import { loadMechanism } from "../../models/mechanism-by-name.js";
import { ProgressBar } from "../shared/progress.js";
import { auctionText } from "../verify/report-text.js";
import { figure, indent, table, visible } from "../shared/table.js";

export interface ConformFlags {
  readonly mechanism: string;
  readonly seed?: number;
  readonly owner?: boolean;
  readonly guard?: boolean;
  readonly rebate?: boolean;
  readonly timeout?: number;
  readonly vectors?: string;
  readonly json?: boolean;
}

function failureText({ kind, message, rule, ruleText, input, got, expected }: Failure): string {
  const lines = [
    `sent      ${input}`,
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
    const hint = verdict === "failed" && part !== "auction" ? `; --no-${part} switches this part off` : "";
    return [
      part,
      verdict,
      verdict === "passed" || verdict === "failed" ? `${figure(cases)} right answers${hint}` : "",
    ];
  });
  const head = `${passed ? "passed" : "failed"}: conformance to ${visible(mechanism)}, seed ${seed}\n${indent(table(rows))}`;
  return failure ? `${head}\n\n${failureText(failure)}` : head;
}

export async function conformProgram(command: readonly string[], flags: ConformFlags): Promise<Exit> {
  const { seed, timeout, owner, guard, rebate } = flags;
  const options = {
    mechanism: await loadMechanism(flags.mechanism),
    seed,
    timeout,
    parts: { owner, guard, rebate },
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
  // The program is in its own process group, out of Ctrl-C's reach. Exiting in good order ends it.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
  const bar = new ProgressBar();
  const result = await conform(command, {
    ...options,
    onProgress: (done, total) => bar.update("cases", done, total),
  }).finally(() => bar.stop());
  console.log(flags.json ? JSON.stringify(result) : conformanceText(result));
  return result.passed ? Exit.held : Exit.failed;
}
