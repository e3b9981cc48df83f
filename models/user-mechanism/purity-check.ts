import { isDeepStrictEqual } from "node:util";
import { naiveSets } from "../../kernel/feasible.js";
import { feasibleSets, largestSets, MAX_SLOTS } from "../../kernel/index.js";
import type { Arithmetic, Bidding, Group, Inputs, Mechanism, Shape } from "../../kernel/index.js";
import { checkInputs, namesOf } from "../../kernel/inputs.js";
import { mechanisms } from "../../kernel/mechanisms.js";
import { asInputError, InputError } from "../io/input-error.js";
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
/**
 * No proof goes shape by shape beyond 6 slots, so a recording for more bidders is taken once, and not checked by
 * repeating it.
 */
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
  if (found.inputs === undefined) return;
  const inputs = found.inputs as Inputs;
  asInputError(() => checkInputs(inputs));
  if (found.next === undefined) return;
  if (typeof found.next !== "function") throw new InputError("next is not a function");
  if (namesOf(inputs, "bidder").length === 0)
    throw new InputError('next sets inputs of the bidders, but no input has of: "bidder"');
}

type Part = "allocate" | "pay" | "next";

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
  const seen = { plan: isSealed ? recorder.make("s") : plan, bids, ids };
  const group = isSealed ? recorder.make<Group>("g") : Object.freeze([...payer]);
  const { inputs } = mechanism;
  const given = Object.entries(inputs ?? {}).map(([name, { of }]): [string, unknown] => [
    name,
    recorder.make(of === "auction" ? "N" : "n"),
  ]);
  const bidding = Object.freeze(
    inputs ? { ...seen, inputs: Object.freeze(Object.fromEntries(given)) } : seen,
  );
  if (part === "allocate")
    return recorder.finish(
      "b",
      strictly(() => mechanism.allocate(money, bidding)),
    );
  if (part === "pay")
    return recorder.finish(
      "N",
      strictly(() => mechanism.pay(money, bidding, go, group)),
    );
  const outcome = Object.freeze({ go, pay: recorder.make<unknown[]>("n") });
  const lists = strictly(() => mechanism.next?.(money, bidding, outcome));
  return recorder.finishLists(namesOf(inputs ?? {}, "bidder"), lists);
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
  // A map's callback can count its calls and read its index, so it is tried with every number of bidders.
  if (recording.steps.some(({ op }) => op === "map"))
    for (let mapped = 2; mapped < 2 * MAX_SLOTS; mapped++) requireSame(recording, take({ mapped }));
  return { ...recording, who, isSealed: length === "sealed", retake: (onStep) => take({ onStep }) };
}

/** Finds the recording of a part. `payer` is given for `pay` alone. */
type Programs = (part: Part, plan: unknown, bidders: number, payer?: Group) => RecordedPart;

/** A mechanism that carries out the recordings of `source`. They are given their values in the order of `record`. */
function replaying(source: Mechanism, plan: Mechanism["plan"], programs: Programs): Mechanism {
  const inputs =
    source.inputs &&
    frozen(
      Object.fromEntries(
        Object.entries(source.inputs).map(([name, { of, min, max, value }]) => [
          name,
          { of, min, max, value },
        ]),
      ),
    );
  const [names, ofBidders] = [Object.keys(inputs ?? {}), namesOf(inputs ?? {}, "bidder")];
  const run = <N, B>(
    part: Part,
    money: Arithmetic<N, B>,
    it: Bidding<unknown, N>,
    go: readonly unknown[],
    payer?: Group,
    ...more: unknown[]
  ): unknown => {
    const program = programs(part, it.plan, it.bids.length, payer);
    const sealed = program.isSealed ? [it.plan, payer] : [];
    return replay(program, money, [
      it.bids,
      it.ids,
      go,
      ...sealed,
      ...names.map((name) => it.inputs?.[name]),
      ...more,
    ]);
  };
  const next: Mechanism["next"] = (money, it, { go, pay }) => {
    const lists = run("next", money, it, go, undefined, pay) as (never[] | null)[];
    return Object.fromEntries(lists.flatMap((list, k) => (list ? [[ofBidders[k], list]] : [])));
  };
  return {
    name: source.name,
    guarded: source.guarded === true,
    ...(inputs && { inputs }),
    plan,
    // `allocate` is not shown `go`, so any list of its length will do.
    allocate: (money, it) => run("allocate", money, it, it.bids) as never,
    pay: (money, it, go, payer) => run("pay", money, it, go, payer) as never,
    ...(inputs && source.next && { next }),
  };
}

function sealedProgram(mechanism: Mechanism, part: Part): RecordedPart | undefined {
  try {
    return programOf(mechanism, part, "sealed");
  } catch {
    // If it is a breach of the rules, the recording of each shape will meet it again.
    return undefined;
  }
}

/**
 * The mechanism as one recording for every shape, if it has one. It has if it never looks into a list, and its
 * plan is one of the kernel's. Another plan might be no list at all, and code can tell that without looking in.
 */
export function recordedOnce(mechanism: Mechanism): Mechanism | undefined {
  const plan = [largestSets, feasibleSets, naiveSets].find((known) => known === mechanism.plan);
  const allocate = plan && sealedProgram(mechanism, "allocate");
  const pay = allocate && sealedProgram(mechanism, "pay");
  if (!plan || !allocate || !pay) return undefined;
  const parts = {
    allocate,
    pay,
    next: mechanism.inputs && mechanism.next && sealedProgram(mechanism, "next"),
  };
  // No claim reads `next`, so it may look into its lists.
  const byPlan = new WeakMap<object, RecordedPart>();
  return replaying(mechanism, plan, (part, sets, bidders) => {
    const known = parts[part] ?? byPlan.get(sets as object);
    if (known) return known;
    const program = programOf(mechanism, part, bidders, frozen(sets));
    byPlan.set(sets as object, program);
    return program;
  });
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
    const key = `${bidders} ${payer?.join() ?? part}`;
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

  function planOf(shape: Shape): unknown {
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
        throw new Misuse(
          "it keeps state or uses chance: one shape gave two plans; declare inputs for chance, and next for state",
        );
      return plans.get(text);
    });
    if (length > MOST_EXAMINED) return plan;
    // Anything that reaches these from the shape by another way than the plan shows up here.
    programFor("allocate", plan, length, undefined, true);
    if (length > 0) programFor("pay", plan, length, [length - 1], true);
    return plan;
  }

  return replaying(mechanism, planOf, programFor);
}

/** The mechanism held to the rules of the interface. Its code never sees a number: it is recorded, and the recording runs. */
export function screened(mechanism: Mechanism): Mechanism {
  if (mechanisms.includes(mechanism)) return mechanism;
  requireMechanism(mechanism);
  return recordedOnce(mechanism) ?? recordedByPlan(mechanism);
}
