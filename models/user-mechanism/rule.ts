// A user's rule for right of way is held to the terms of a mechanism: it is recorded on tokens, and the recording runs.
import type { Arithmetic, ContestView, Option, RightOfWayRule, Scalars } from "../../kernel/index.js";
import { rightOfWayRules } from "../../kernel/right-of-way.js";
import { InputError } from "../io/input-error.js";
import { OperationRecorder, steadyRecording, type RecorderOptions, type Recording } from "./recording.js";
import { replay, type RecordedPart } from "./replay.js";
import { blaming, frozen, strictly } from "./token.js";

export const RULE_MEMBERS = ["name", "choose", "charge", "compensate"] as const;
type Part = Exclude<(typeof RULE_MEMBERS)[number], "name">;

/** Whether a user's export is meant as a rule for right of way, and not as a ring's mechanism. */
export const isRule = (value: unknown): value is RightOfWayRule =>
  typeof value === "object" && value !== null && "choose" in value && !("allocate" in value);

export function requireRule(value: unknown): asserts value is RightOfWayRule {
  const { name, choose, charge = choose, compensate = choose } = Object(value) as Record<string, unknown>;
  if (typeof name !== "string" || typeof choose !== "function")
    throw new InputError("a rule for right of way is an object with a name and the function choose");
  if (name.length === 0 || name.length > 64)
    throw new InputError(`name: expected 1 to 64 characters, got ${name.length}`);
  if (typeof charge !== "function" || typeof compensate !== "function")
    throw new InputError(`rule ${name}: charge and compensate are functions, if it has them`);
  // Ledgers and traces know a rule by its name.
  if (rightOfWayRules.some((builtIn) => builtIn.name === name && builtIn !== value))
    throw new InputError(`rule ${name}: a built-in rule has that name; give it one of its own`);
}

/** Runs one part on tokens, which are made in the order that `inputsOf` lists them in. */
function record(rule: RightOfWayRule, part: Part, size: number, options: RecorderOptions): Recording {
  const recorder = new OperationRecorder({ ...options, length: size });
  const { money } = recorder;
  const option = (): Option<unknown> => ({ saves: recorder.make("N"), costs: recorder.make("n") });
  const contest = frozen({
    price: recorder.make("N"),
    weights: recorder.make<unknown[]>("n"),
    options: Array.from({ length: size }, option),
    sameOwner: Array.from({ length: size }, () => recorder.make<unknown[]>("b")),
  });
  const [taken, payer] = [frozen(option()), recorder.make<unknown[]>("b")];
  const calls = {
    choose: () => rule.choose(money, contest),
    charge: () => rule.charge?.(money, contest, taken, payer),
    compensate: () => rule.compensate?.(money, contest, taken),
  };
  return recorder.finish(part === "compensate" ? "n" : "N", strictly(calls[part]));
}

function inputsOf<N, B>(contest: ContestView<N, B>, taken: Option<N>, payer: readonly B[]): unknown[] {
  const { price, weights, options, sameOwner } = contest;
  const stepsOf = ({ saves, costs }: Option<N>): N[] => [saves, ...costs];
  return [price, ...weights, ...options.flatMap(stepsOf), ...sameOwner.flat(), ...stepsOf(taken), ...payer];
}

/** The rule in the form that is proved and that runs. Its own code never sees a number. */
export function screenedRule(rule: RightOfWayRule): RightOfWayRule {
  if (rightOfWayRules.includes(rule)) return rule;
  requireRule(rule);
  const programs = new Map<string, RecordedPart>();

  function programOf(part: Part, size: number): RecordedPart {
    const who = `rule ${rule.name}, in ${part}`;
    const take = (options: RecorderOptions): Recording => record(rule, part, size, options);
    const program = programs.get(`${part} ${size}`) ?? {
      ...blaming(who, () => steadyRecording((script) => take({ script }))),
      who,
      isSealed: false,
      retake: (onStep) => take({ onStep }),
    };
    programs.set(`${part} ${size}`, program);
    return program;
  }
  const recorded =
    <Result>(part: Part) =>
    <N, B>(
      money: Scalars<N, B>,
      contest: ContestView<N, B>,
      taken = contest.options[0],
      payer = contest.sameOwner[0],
    ) =>
      replay(programOf(part, contest.weights.length), money as Arithmetic<N, B>, [
        inputsOf(contest, taken, payer),
      ]) as Result;

  return {
    name: rule.name,
    choose: recorded<never>("choose"),
    ...(rule.charge && { charge: recorded<never>("charge") }),
    ...(rule.compensate && { compensate: recorded<never>("compensate") }),
  };
}
