// A user's rule for right of way is held to the terms of a mechanism: it is recorded on tokens, and the recording runs.
import type { Arithmetic, ContestView, Option, RightOfWayRule, Scalars } from "../../kernel/index.js";
import { rightOfWayRules } from "../../kernel/right-of-way.js";
import { InputError } from "../io/input-error.js";
import { OperationRecorder, steadyRecording, type RecorderOptions, type Recording } from "./recording.js";
import { replay, type RecordedPart } from "./replay.js";
import { blaming, frozen, strictly } from "./token.js";

export const RULE_MEMBERS = ["name", "score", "charge", "compensate"] as const;
type Part = Exclude<(typeof RULE_MEMBERS)[number], "name">;

/** Whether a user's export is meant as a rule for right of way, and not as a ring's mechanism. */
export const isRule = (value: unknown): value is RightOfWayRule =>
  typeof value === "object" && value !== null && "score" in value && !("allocate" in value);

export function requireRule(value: unknown): asserts value is RightOfWayRule {
  const { name, score, charge = score, compensate = score } = Object(value) as Record<string, unknown>;
  if (typeof name !== "string" || typeof score !== "function")
    throw new InputError("a rule for right of way is an object with a name and the function score");
  if (name.length === 0 || name.length > 64)
    throw new InputError(`name: expected 1 to 64 characters, got ${name.length}`);
  if (typeof charge !== "function" || typeof compensate !== "function")
    throw new InputError(`rule ${name}: charge and compensate are functions, if it has them`);
  // Ledgers and traces know a rule by its name.
  if (rightOfWayRules.some((builtIn) => builtIn.name === name && builtIn !== value))
    throw new InputError(`rule ${name}: a built-in rule has that name; give it one of its own`);
}

/** Runs one part on tokens, which are made in the order that `inputsOf` lists them in. */
function record(rule: RightOfWayRule, part: Part, robots: number, options: RecorderOptions): Recording {
  const recorder = new OperationRecorder({ ...options, length: robots });
  const { money } = recorder;
  const contest = frozen({
    price: recorder.make("N"),
    weights: recorder.make<unknown[]>("n"),
    mayLose: recorder.make<unknown[]>("b"),
    sameOwner: Array.from({ length: robots }, () => recorder.make<unknown[]>("b")),
    bestGain: recorder.operation("bestGain", "n>N"),
  });
  const option = frozen({ saves: recorder.make("N"), costs: recorder.make<unknown[]>("n") });
  const payer = recorder.make<unknown[]>("b");
  const calls = {
    score: () => rule.score(money, contest, option),
    charge: () => rule.charge?.(money, contest, option, payer),
    compensate: () => rule.compensate?.(money, contest, option),
  };
  return recorder.finish(part === "compensate" ? "n" : "N", strictly(calls[part]));
}

function inputsOf<N, B>(contest: ContestView<N, B>, option: Option<N>, payer: readonly B[]): unknown[] {
  const { price, weights, mayLose, sameOwner } = contest;
  return [price, ...weights, ...mayLose, ...sameOwner.flat(), option.saves, ...option.costs, ...payer];
}

const screened = new WeakSet(rightOfWayRules);

/** The rule in the form that is proved and that runs. Its own code never sees a number. */
export function screenedRule(rule: RightOfWayRule): RightOfWayRule {
  if (screened.has(rule)) return rule;
  requireRule(rule);
  const programs = new Map<string, RecordedPart>();

  function programOf(part: Part, robots: number): RecordedPart {
    const who = `rule ${rule.name}, in ${part}`;
    const take = (options: RecorderOptions): Recording => record(rule, part, robots, options);
    const program = programs.get(`${part} ${robots}`) ?? {
      ...blaming(who, () => steadyRecording((script) => take({ script }))),
      who,
      isSealed: false,
      retake: (onStep) => take({ onStep }),
    };
    programs.set(`${part} ${robots}`, program);
    return program;
  }

  function run<N, B>(
    part: Part,
    money: Scalars<N, B>,
    contest: ContestView<N, B>,
    option: Option<N>,
    payer = contest.sameOwner[0],
  ): unknown {
    const program = programOf(part, contest.weights.length);
    const { bestGain } = contest;
    return replay(program, money as Arithmetic<N, B>, [inputsOf(contest, option, payer)], { bestGain });
  }

  const recorded: RightOfWayRule = {
    name: rule.name,
    score: (...args) => run("score", ...args) as never,
    charge: rule.charge && ((...args) => run("charge", ...args) as never),
    compensate: rule.compensate && ((...args) => run("compensate", ...args) as never),
  };
  screened.add(recorded);
  return recorded;
}
