import { sparcas, type Mechanism } from "../../kernel/index.js";
import { InputError, requireSeconds } from "../../models/io/input-error.js";
import { answer, type Line, type Reply } from "../../models/io/protocol.js";
import { onAbort, scoped } from "../../models/io/scope.js";
import { withConstantInputs } from "../../models/simulation/inputs.js";
import { cases, ON_REQUEST, PARTS, textOf, type Case, type Part } from "./cases.js";
import { ruleBroken } from "./diagnose.js";
import { excerpt, Program, type ProtocolBreach } from "./program.js";
import { simpler } from "./simpler.js";
import { SPEC_RULES, type SpecRule } from "./spec-rules.js";

export interface ConformOptions {
  readonly mechanism?: Mechanism;
  readonly seed?: number;
  /** `true` requires a part and `false` skips it. Otherwise those `ON_REQUEST` are left out, and the guard and rebates are skipped if refused. */
  readonly parts?: Partial<Record<Part, boolean>>;
  /** Seconds for one answer. */
  readonly timeout?: number;
  readonly onProgress?: (done: number, total: number) => void;
  /** Ends the program, and the test with an error. */
  readonly signal?: AbortSignal;
}

export interface Failure {
  readonly kind: "wrong answer" | ProtocolBreach["kind"];
  readonly message: string;
  readonly rule: SpecRule;
  readonly ruleText: string;
  /** The line that was sent. */
  readonly input: string;
  readonly got?: string;
  readonly expected: Reply;
}

export interface PartReport {
  readonly part: Part;
  readonly verdict: "passed" | "failed" | "switched off" | "not implemented" | "not reached";
  /** How many lines were answered rightly. */
  readonly cases: number;
}

export interface Conformance {
  readonly format: "sparcas-conformance";
  readonly version: 1;
  readonly mechanism: string;
  readonly seed: number;
  readonly passed: boolean;
  readonly parts: readonly PartReport[];
  readonly failure?: Failure;
}

/** How many simpler lines may be tried. One that crashes the program costs a restart, and counts for more. */
const SHRINK_BUDGET = 3000;
const RESTART_COST = 100;

function parseAnswer(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    const isAnswer =
      typeof value === "object" &&
      value !== null &&
      ["go", "pay", "error", "barred", "room", "everyone", "held", "accepted", "chosen"].some(
        (key) => key in value,
      );
    return isAnswer ? (value as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

class Examiner {
  private program?: Program;
  private last = "";

  constructor(
    private readonly command: readonly string[],
    private readonly mechanism: Mechanism,
    private readonly timeout: number,
    private readonly signal?: AbortSignal,
  ) {}

  async check(line: Line | string, blank = ""): Promise<Failure | undefined> {
    const input = (this.last = blank + textOf(line));
    const expected = answer(input, this.mechanism);
    this.program ??= await Program.start(this.command, this.timeout);
    this.signal?.throwIfAborted();
    const got = await this.program.ask(input);
    if (typeof got !== "string") return this.trouble(got);
    const parsed = parseAnswer(got);
    if (!parsed) return this.noise(got, "where an answer was due");
    const rule = ruleBroken(line, parsed, expected, this.mechanism);
    const message = "The program gave a wrong answer.";
    return rule && { kind: "wrong answer", message, rule, ruleText: SPEC_RULES[rule], input, got, expected };
  }

  /** Ends the program. An extra line of output is a failure, since it would shift every later answer. */
  async finish(): Promise<Failure | undefined> {
    const extra = await this.program?.leftover();
    this.close();
    return extra === undefined ? undefined : this.noise(extra, "beyond its answers");
  }

  close(): void {
    this.program?.stop();
    this.program = undefined;
  }

  /** The failure on the simplest line that still fails in the same way. */
  async shrink(line: Line | string, failure: Failure): Promise<Failure> {
    if (failure.kind !== "wrong answer" && failure.kind !== "crash") return failure;
    const surplus = await this.finish();
    if (surplus || typeof line === "string") return surplus ?? failure;
    if (!(await this.check(line))) {
      const message = `${failure.message} Freshly started, it answers this line rightly: it depends on earlier lines.`;
      return { ...failure, message };
    }
    let budget = SHRINK_BUDGET;
    const step = async (from: Line): Promise<Line | undefined> => {
      for (const candidate of simpler(from)) {
        if ("error" in answer(textOf(candidate), this.mechanism)) continue;
        const found = await this.check(candidate);
        budget -=
          !found || found.kind === "wrong answer" ? 1 : found.kind === "crash" ? RESTART_COST : Infinity;
        if (found?.kind === failure.kind) failure = found;
        if (budget <= 0) break;
        if (found === failure) return candidate;
      }
      return undefined;
    };
    for (let best: Line | undefined = line; best;) best = await step(best);
    return failure;
  }

  private noise(line: string | null, where: string): Failure {
    return this.trouble({
      kind: "noise",
      message: `The program printed noise ${where}: ${excerpt(line)}. Logs belong on standard error.`,
    });
  }

  private trouble({ kind, message }: ProtocolBreach): Failure {
    this.close();
    const expected = answer(this.last, this.mechanism);
    const rule = "error" in expected && (kind === "crash" || kind === "hang") ? "P3" : "P1";
    return { kind, message, rule, ruleText: SPEC_RULES[rule], input: this.last, expected };
  }
}

const afterBlank = (failure: Failure): Failure => ({
  ...failure,
  message: `${failure.message}\nIt has answered this line rightly before, when no blank line came first.`,
  rule: "P4",
  ruleText: SPEC_RULES.P4,
});

/** Whether the answer to a part's first line shows that the program does not know the part. */
function isRefusal(part: Part, { got = "" }: Failure): boolean {
  if (part === "auction" || part === "owner") return false;
  const reply = parseAnswer(got) ?? {};
  // A program that is older than `share` may also crash on the line, ignore it, or take it for a `rebate` line.
  return "error" in reply || (part === "share" && !("remainders" in reply));
}

async function examine(
  examiner: Examiner,
  wanted: readonly Case[],
  options: ConformOptions,
): Promise<Pick<Conformance, "parts" | "failure">> {
  const parts: PartReport[] = [];
  let failure: Failure | undefined;
  let done = 0;
  for (const part of PARTS.filter((it) => !ON_REQUEST.includes(it) || options.parts?.[it])) {
    const own = wanted.filter((it) => it.part === part);
    // This part gets a process of its own, since its first line may upset a program that does not know it.
    const isApart = part === "share" && own.length > 0;
    if (isApart) failure ??= await examiner.finish();
    let verdict: PartReport["verdict"] =
      own.length === 0 ? "switched off" : failure ? "not reached" : "passed";
    let passed = 0;
    for (const { line, blank } of verdict === "passed" ? own : []) {
      const found = await examiner.check(line, blank);
      options.onProgress?.(++done, wanted.length);
      if (!found) {
        passed++;
        continue;
      }
      if (passed === 0 && isRefusal(part, found) && !options.parts?.[part]) verdict = "not implemented";
      else [verdict, failure] = ["failed", blank ? afterBlank(found) : await examiner.shrink(line, found)];
      break;
    }
    if (isApart && verdict === "not implemented") examiner.close();
    parts.push({ part, verdict, cases: passed });
  }
  return { parts, failure: failure ?? (await examiner.finish()) };
}

/** Runs a program that speaks the `decide` protocol against every case, up to the first that it gets wrong. */
export async function conform(
  command: readonly string[],
  options: ConformOptions = {},
): Promise<Conformance> {
  const { seed = 1, timeout = 10, signal } = options;
  const mechanism = withConstantInputs(options.mechanism ?? sparcas);
  if (command.length === 0)
    throw new InputError(
      "expected a command to test after --, such as: sparcas conform -- python3 decide.py",
    );
  requireSeconds("timeout", timeout);
  const all = cases(seed, options.parts);
  const { parts, failure } = await scoped((own) => {
    const examiner = own(new Examiner(command, mechanism, timeout, signal));
    onAbort(own, signal, () => examiner.close());
    return examine(examiner, all, options);
  });
  signal?.throwIfAborted();
  return {
    format: "sparcas-conformance",
    version: 1,
    mechanism: mechanism.name,
    seed,
    passed: !failure,
    parts,
    failure,
  };
}

/**
 * The same cases as JSON lines: a header, then each line to send with the answer to expect. A file cannot skip a
 * part that the program refuses, so it has `share` only if that is required, and older programs still pass.
 */
export function vectors({ seed = 1, parts, ...options }: ConformOptions): string[] {
  const mechanism = withConstantInputs(options.mechanism ?? sparcas);
  const wanted = cases(seed, { ...parts, share: parts?.share ?? false });
  const header = {
    format: "sparcas-vectors",
    version: 1,
    mechanism: mechanism.name,
    seed,
    cases: wanted.length,
  };
  const lines = wanted.map(({ part, group, line, blank = "" }) => ({
    part,
    group,
    input: blank + textOf(line),
    expected: answer(textOf(line), mechanism),
  }));
  return [header, ...lines].map((line) => JSON.stringify(line));
}
