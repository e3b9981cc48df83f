import type { Auction } from "../../kernel/index.js";
import { figure } from "../../models/io/figure.js";
import { InputError } from "../../models/io/input-error.js";
import { loadMechanism } from "../../models/mechanism-by-name.js";
import { ON_REQUEST } from "../../properties/conform/cases.js";
import { conform, vectors } from "../../properties/conform/conform.js";
import type { Conformance, Failure, PartReport } from "../../properties/conform/conform.js";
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
  readonly share?: boolean;
  readonly contest?: boolean;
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
  const isAuction = kind === "wrong answer" && "pay" in expected && "go" in expected;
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

function remarkOn({ part, verdict, cases }: PartReport): string {
  const canSwitchOff = part !== "auction" && !ON_REQUEST.includes(part);
  return [
    (verdict === "passed" || verdict === "failed") && `${figure(cases)} right answers`,
    part === "rebate" && "the rule of version 1 ledgers only",
    part === "share" &&
      verdict === "not implemented" &&
      "a new implementation needs this part for its rebates",
    verdict === "failed" && canSwitchOff && `--no-${part} switches this part off`,
  ]
    .filter(Boolean)
    .join("; ");
}

function conformanceText({ mechanism, seed, passed, parts, failure }: Conformance): string {
  const rows = parts.map((it) => [it.part, it.verdict, remarkOn(it)]);
  const head = `${passed ? "passed" : "failed"}: conformance to ${visible(mechanism)}, seed ${seed}\n${indent(table(rows))}`;
  return failure ? `${head}\n\n${failureText(failure)}` : head;
}

export async function conformProgram(flags: ConformFlags): Promise<number> {
  const { command, seed, timeout, owner, guard, rebate, order, share, contest } = flags;
  if (flags.auction === false && !guard && !rebate && !order && !share && !contest)
    throw new InputError(
      "--no-auction leaves nothing to test; add --order, --contest, --guard, --share or --rebate",
    );
  const off = flags.auction === false ? false : undefined;
  const options = {
    mechanism: await loadMechanism(flags.mechanism),
    seed,
    timeout,
    parts: {
      auction: off,
      owner: off ?? owner,
      guard: guard ?? off,
      rebate: rebate ?? off,
      order,
      share: share ?? off,
      contest,
    },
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
    if (!flags.json && share === undefined && options.parts.rebate !== false)
      console.log("Its rebate lines are for version 1 ledgers only. A new implementation needs --share.");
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
