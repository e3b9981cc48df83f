import { isDeepStrictEqual } from "node:util";
import { naiveSets } from "../../kernel/feasible.js";
import { feasibleSets, largestSets } from "../../kernel/index.js";
import type { Arithmetic, Bidding, Group, Mechanism } from "../../kernel/index.js";
import { mechanisms } from "../../kernel/mechanisms.js";
import { InputError } from "../io/input-error.js";
import {
  OperationRecorder,
  requireSame,
  steadyRecording,
  type RecorderOptions,
  type Recording,
} from "./recording.js";
import { replay, type RecordedPart } from "./replay.js";
import { blaming, frozen, Misuse, strictly } from "./token.js";

/** Recordings are forgotten when their steps, and as much again for their plans, add up to this. */
const MOST_REMEMBERED = 1_000_000;
/** No proof goes shape by shape beyond 6 slots, so a longer recording is taken once and not cross-examined. */
const MOST_EXAMINED = 11;

/** Names a part of a mechanism in an error. */
export const partOf = ({ name }: Mechanism, part: string): string => `mechanism ${name}, in ${part}`;

export function requireMechanism(value: unknown): asserts value is Mechanism {
  if (typeof value === "function")
    throw new InputError("a mechanism is an object; export an instance, not a class or function");
  const found = (value ?? {}) as Record<string, unknown>;
  const types = { name: "string", plan: "function", allocate: "function", pay: "function" };
  const missing = Object.entries(types).find(([key, type]) => typeof found[key] !== type);
  if (missing)
    throw new InputError(
      `a mechanism needs name, plan, allocate and pay; ${missing[0]} is not a ${missing[1]}`,
    );
  if (![true, false, undefined].includes(found.guarded as boolean))
    throw new InputError("guarded: expected true or false");
}

type Part = "allocate" | "pay";

/** Runs one part on tokens. With sealed lists, the plan and the payer are sealed too. */
function record(
  mechanism: Mechanism,
  part: Part,
  options: RecorderOptions,
  plan?: unknown,
  payer: Group = [],
): Recording {
  const recorder = new OperationRecorder(options);
  const { money } = recorder;
  const [bids, ids, go] = [..."nnb"].map((kind) => recorder.make<unknown[]>(kind));
  const isSealed = options.length === "sealed";
  const bidding = Object.freeze({ plan: isSealed ? recorder.make("s") : plan, bids, ids });
  const group = isSealed ? recorder.make<Group>("g") : Object.freeze([...payer]);
  const result = strictly(() =>
    part === "pay" ? mechanism.pay(money, bidding, go, group) : mechanism.allocate(money, bidding),
  );
  return recorder.finish(part === "pay" ? "N" : "b", result);
}

function programOf(
  mechanism: Mechanism,
  part: Part,
  length: number | "sealed",
  plan?: unknown,
  payer?: Group,
): RecordedPart {
  const who = partOf(mechanism, part);
  const take = (options: RecorderOptions): Recording =>
    record(mechanism, part, { ...options, length }, plan, payer);
  const recording = blaming(who, () =>
    Number(length) > MOST_EXAMINED ? take({}) : steadyRecording((script) => take({ script })),
  );
  return { ...recording, who, isSealed: length === "sealed", retake: (onStep) => take({ onStep }) };
}

/**
 * The mechanism as one recording for every shape, if it has one. It has if it never looks into a list, and its
 * plan is one of the kernel's. Another plan might be no list at all, and code can tell that without looking in.
 */
export function recordedOnce(mechanism: Mechanism): Mechanism | undefined {
  const plan = [largestSets, feasibleSets, naiveSets].find((known) => known === mechanism.plan);
  if (!plan) return undefined;
  let programs: RecordedPart[];
  try {
    programs = (["allocate", "pay"] as const).map((part) => programOf(mechanism, part, "sealed"));
  } catch {
    // If it is a breach of the rules, the recording of each shape will meet it again.
    return undefined;
  }
  const [allocate, pay] = programs;
  return {
    name: mechanism.name,
    guarded: mechanism.guarded === true,
    plan,
    allocate: <N, B>(money: Arithmetic<N, B>, it: Bidding<unknown, N>) =>
      replay(allocate, money, [it.bids, it.ids, [], it.plan as Group[], []]) as B[],
    pay: <N, B>(money: Arithmetic<N, B>, it: Bidding<unknown, N>, go: readonly B[], payer: Group) =>
      replay(pay, money, [it.bids, it.ids, go, it.plan as Group[], payer]) as N,
  };
}

/** The mechanism as a recording for each plan. It is recorded afresh with each shape, so that a change is caught. */
function recordedByPlan(mechanism: Mechanism): Mechanism {
  // Equal plans are made one object, to which their recordings belong.
  const plans = new Map<string, unknown>();
  const programs = new Map<unknown, Map<string, RecordedPart>>();
  let remembered = 0;
  const remember = (size: number): void => {
    if ((remembered += size) < MOST_REMEMBERED) return;
    plans.clear();
    programs.clear();
    remembered = size;
  };

  function programFor(
    part: Part,
    plan: unknown,
    bidders: number,
    payer?: Group,
    afresh = false,
  ): RecordedPart {
    const key = `${bidders} ${payer?.join() ?? "-"}`;
    const earlier = programs.get(plan)?.get(key);
    if (earlier && afresh)
      blaming(earlier.who, () =>
        requireSame(earlier, record(mechanism, part, { length: bidders }, plan, payer)),
      );
    if (earlier) return earlier;
    const program = programOf(mechanism, part, bidders, plan, payer);
    remember(program.steps.length + 10);
    programs.set(plan, (programs.get(plan) ?? new Map<string, RecordedPart>()).set(key, program));
    return program;
  }

  return {
    name: mechanism.name,
    guarded: mechanism.guarded === true,
    plan(shape) {
      const { length } = shape.bidders;
      const plan = blaming(partOf(mechanism, "plan"), () => {
        const made = strictly(() => mechanism.plan(frozen(shape)));
        const text = JSON.stringify(made) ?? "null";
        if (!plans.has(text)) {
          remember(text.length >> 3);
          plans.set(text, frozen(JSON.parse(text)));
        }
        // Shapes with equal plans are proved once, so a plan must hold nothing that JSON cannot show.
        if (!isDeepStrictEqual(made, plans.get(text)))
          throw new Misuse("the plan must be plain JSON data, with no function, Map, Set or undefined");
        if (length <= MOST_EXAMINED && JSON.stringify(mechanism.plan(shape)) !== text)
          throw new Misuse("it keeps state or uses chance: one shape gave two plans");
        return plans.get(text);
      });
      if (length > MOST_EXAMINED) return plan;
      // Anything that reaches these from the shape by another way than the plan shows up here.
      programFor("allocate", plan, length, undefined, true);
      if (length > 0) programFor("pay", plan, length, [length - 1], true);
      return plan;
    },
    allocate: <N, B>(money: Arithmetic<N, B>, { plan, bids, ids }: Bidding<unknown, N>) =>
      replay(programFor("allocate", plan, bids.length), money, [bids, ids, bids]) as B[],
    pay: <N, B>(
      money: Arithmetic<N, B>,
      { plan, bids, ids }: Bidding<unknown, N>,
      go: readonly B[],
      payer: Group,
    ) => replay(programFor("pay", plan, bids.length, payer), money, [bids, ids, go]) as N,
  };
}

/** The mechanism held to the rules of the interface. Its code never sees a number: it is recorded, and the recording runs. */
export function screened(mechanism: Mechanism): Mechanism {
  if (mechanisms.includes(mechanism)) return mechanism;
  requireMechanism(mechanism);
  return recordedOnce(mechanism) ?? recordedByPlan(mechanism);
}
