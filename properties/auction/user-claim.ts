// A user's claim is held to the rules of a mechanism. It is first run on tokens, to show that what it computes
// does not depend on any value, and only then on terms.
import type { Arithmetic, Outcome } from "../../kernel/index.js";
import { InputError } from "../../models/io/input-error.js";
import {
  OperationRecorder,
  steadyRecording,
  type Recording,
  type Ref,
} from "../../models/user-mechanism/recording.js";
import { blaming, frozen, strictly } from "../../models/user-mechanism/token.js";
import { watched } from "../../models/user-mechanism/watched-copy.js";
import type { Rules } from "../contract/rules.js";
import type { Takings } from "../report/counterexample.js";
import { BeyondContract } from "./any-rivals.js";
import { exact } from "./exact.js";
import { InvalidBid } from "./sample.js";
import type { AgentResult, AgentScene, Claim, ExitScene, RingScene } from "./scene.js";

const SUBJECTS = ["robot", "owner", "exit", "moves", "order", "books"];

export function requireClaim(value: unknown): asserts value is Claim {
  const { name, sentence, about, holds } = (value ?? {}) as Record<string, unknown>;
  if (typeof name !== "string" || !/^[\p{L}\p{N}][\p{L}\p{N} _.-]{0,79}$/u.test(name))
    throw new InputError(
      `a claim needs a name of up to 80 letters, digits, spaces, dots, hyphens and underscores, got ${JSON.stringify(name)}`,
    );
  if (typeof sentence !== "string") throw new InputError(`claim ${name}: sentence is not a string`);
  if (!SUBJECTS.includes(about as string))
    throw new InputError(
      `claim ${name}: about: expected one of ${SUBJECTS.join(", ")}, got ${JSON.stringify(about)}`,
    );
  if (typeof holds !== "function") throw new InputError(`claim ${name}: holds is not a function`);
}

type Money = Arithmetic<unknown, unknown>;
type Scene = ExitScene<unknown, unknown> | RingScene<unknown, unknown>;

function agentOnTokens(
  recorder: OperationRecorder,
  size: number,
  hasExit: boolean,
): AgentScene<unknown, unknown> {
  const runAs =
    (name: string) =>
    (bids: unknown): AgentResult<unknown, unknown> => ({
      go: recorder.operation<unknown[]>(name, "n>b", name, size)(bids),
      pays: recorder.make("N"),
      rebate: recorder.make("N"),
      revenue: recorder.make("N"),
    });
  return {
    money: recorder.money,
    values: recorder.make("n", size),
    lies: recorder.make("n", size),
    standing: recorder.make("N"),
    ids: recorder.make("n", size),
    rivals: [],
    run: runAs("run"),
    runApart: runAs("runApart"),
    ...(hasExit && { runWithFalseExit: runAs("runWithFalseExit") }),
  };
}

function ringOnTokens(
  recorder: OperationRecorder,
  size: number,
  rules: () => Rules,
): RingScene<unknown, unknown> {
  const outcome = (): Outcome<unknown, unknown> => ({
    go: recorder.make("b", size),
    pay: recorder.make("n", size),
  });
  return {
    money: recorder.money,
    bids: recorder.make("n", size),
    ids: recorder.make("n", size),
    outcome: outcome(),
    reordered: outcome,
    rules,
    isSafe: recorder.operation("isSafe", "b>B", "isSafe", size),
    keepsSlotFree: recorder.operation("keepsSlotFree", "b>B", "keepsSlotFree", size),
    everyFeasible: (test) =>
      recorder.operation("everyFeasible", "B>B", "everyFeasible's test")(test(recorder.make("b", size))),
    isUnhindered: recorder.make("B"),
  };
}

/** Zero, the values and the lies are the first unknowns of a recording, and any other bid was computed. */
const computesBids = ({ steps }: Recording, size: number): boolean =>
  steps.some(
    ({ op, args }) => op.startsWith("run") && (args[0] as Ref[]).some(({ index }) => index > 2 * size),
  );

export interface CheckedClaim {
  /** It refuses to break a rule of the interface. */
  readonly claim: Claim;
  /** Why it cannot be watched, and so not proved. */
  readonly unread?: string;
  /** What must be added to the scope of its proof, once that is made. */
  readonly remark: () => string;
}

export function screenedClaim(source: Claim): CheckedClaim {
  const { name, sentence, about } = source;
  const { code, unread } = watched(source);
  const call = (...args: unknown[]): unknown =>
    strictly(() => (code.holds as (...args: unknown[]) => unknown).call(code, ...args));
  const who = `claim ${name}`;
  const examined = new Set<string>();
  let remark = "";

  /** A claim can tell only the length of its lists and, if it asks for them, the rules. */
  function examine(size: number, rules?: () => Rules): void {
    if (
      examined.has(`${size}`) ||
      (rules && examined.has(`${size} rules`) && examined.has(JSON.stringify([size, rules()])))
    )
      return;
    let asked: Rules | undefined;
    const argumentsFor = (recorder: OperationRecorder): unknown[] => {
      if (rules) return [ringOnTokens(recorder, size, () => (asked ??= frozen(rules())))];
      if (about !== "books") return [agentOnTokens(recorder, size, about === "exit")];
      const [fleet, everyone, forgone, held, revenue, excluded] = recorder.make<unknown[]>("n", 6);
      return [recorder.money, frozen({ books: { fleet, everyone, forgone, held }, revenue, excluded })];
    };
    const recording = blaming(who, () =>
      steadyRecording((script) => {
        const recorder = new OperationRecorder({ script });
        return recorder.finish("B", call(...argumentsFor(recorder)));
      }),
    );
    if (computesBids(recording, size)) remark = "; wherever the bids that it computes are valid";
    if (asked) examined.add(`${size} rules`);
    examined.add(asked ? JSON.stringify([size, asked]) : `${size}`);
  }

  function holds(first: Scene | Money, takings?: Takings<unknown>): unknown {
    const scene = first as Scene;
    const isRing = "bids" in scene;
    const size = about === "books" ? 0 : isRing ? scene.bids.length : scene.values.length;
    // The rules of a large ring are many, and no proof rests on a sample.
    const isSample = about !== "books" && scene.money.add === exact.add;
    if (!isSample || size < 8) examine(size, isRing ? scene.rules : undefined);
    let ours: unknown;
    const result = blaming(who, () => {
      try {
        return call(first, takings);
      } catch (error) {
        if (!(error instanceof InvalidBid || error instanceof BeyondContract)) throw error;
        return (ours = error);
      }
    });
    if (ours) throw ours as Error;
    return result;
  }
  return { claim: { name, sentence, about, holds } as Claim, unread, remark: () => remark };
}
