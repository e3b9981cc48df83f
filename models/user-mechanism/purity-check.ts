import { isDeepStrictEqual } from "node:util";
import type { Arithmetic, Bidding, Group, Mechanism } from "../../kernel/index.js";
import { mechanisms } from "../../kernel/mechanisms.js";
import { InputError } from "../io/input-error.js";
import { Misuse, record, replay, textOf, type Recording, type Script } from "./recording.js";

/** All false, all true, and two mixtures with their opposites. */
const SCRIPTS: readonly Script[] = [0, 0x9e3779b1, 0x85ebca6b].flatMap((salt) => {
  const bit = (index: number): boolean => Math.imul(index * index + index + 1, salt) < 0;
  return [bit, (index: number) => !bit(index)];
});

const MAX_RECORDINGS = 100_000;

function frozen<T>(value: T): T {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

/** Runs the user's code, and turns whatever it throws into one line that names the mechanism. */
export function blaming<T>({ name }: Mechanism, part: string, run: () => T): T {
  try {
    return run();
  } catch (error) {
    const said = error instanceof Error ? error.message : String(error);
    const changes = /read.only|not extensible|Cannot delete/.test(said);
    const cause =
      error instanceof Misuse
        ? said
        : changes
          ? "it changes its arguments; copy them first"
          : `it throws: ${said}`;
    throw new InputError(`mechanism ${name}, in ${part}: ${cause}`);
  }
}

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

/**
 * The mechanism held to the rules of the interface. Its code never sees a number or a term: it is recorded,
 * and the recording runs. It is recorded afresh with each plan, so that a change of behaviour is caught.
 */
export function screened(mechanism: Mechanism): Mechanism {
  if (mechanisms.includes(mechanism)) return mechanism;
  requireMechanism(mechanism);
  const known = new Map<string, { recording: Recording; text: string }>();
  const planTexts = new WeakMap<object, string>();

  /** The recording of `pay` for a payer, or of `allocate` for none. */
  function recordingOf(plan: unknown, bidders: number, payer?: Group, afresh = false): Recording {
    const take = (script?: Script): Recording =>
      record(
        bidders,
        payer ? "N" : "b",
        (money, { bids, ids, go }) => {
          const bidding = Object.freeze({ plan, bids, ids });
          return payer
            ? mechanism.pay(money, bidding, go, frozen([...payer]))
            : mechanism.allocate(money, bidding);
        },
        script,
      );
    const key = `${bidders} ${payer?.join() ?? "-"} ${planTexts.get(plan as object) ?? JSON.stringify(plan)}`;
    const earlier = known.get(key);
    if (earlier && !afresh) return earlier.recording;
    const recording = take();
    const text = textOf(recording);
    const branches = !earlier && SCRIPTS.some((script) => textOf(take(script)) !== textOf(recording, script));
    if ((earlier?.text ?? textOf(take())) !== text)
      throw new Misuse("it keeps state or uses chance: the same input gave two results");
    if (branches)
      throw new Misuse(
        "it branches on a symbolic value; use money.choose, money.and, money.or and money.not",
      );
    if (earlier) return recording;
    if (known.size >= MAX_RECORDINGS) known.clear();
    known.set(key, { recording, text });
    return recording;
  }

  function run<N, B>(
    money: Arithmetic<N, B>,
    { plan, bids, ids }: Bidding<unknown, N>,
    go: readonly unknown[],
    payer?: Group,
  ): unknown {
    return blaming(mechanism, payer ? "pay" : "allocate", () =>
      replay(recordingOf(plan, bids.length, payer), money, { bids, ids, go }),
    );
  }

  return {
    name: mechanism.name,
    guarded: mechanism.guarded === true,
    plan(shape) {
      const plan = blaming(mechanism, "plan", () => {
        const made = mechanism.plan(frozen(shape));
        const text = JSON.stringify(made) ?? "null";
        // Shapes with equal plans are proved once, so a plan must hold nothing that JSON cannot show.
        const copy: unknown = frozen(JSON.parse(text));
        if (!isDeepStrictEqual(made, copy))
          throw new Misuse("the plan must be plain JSON data, with no function, Map, Set or undefined");
        if (JSON.stringify(mechanism.plan(shape)) !== text)
          throw new Misuse("it keeps state or uses chance: one shape gave two plans");
        if (typeof copy === "object" && copy !== null) planTexts.set(copy, text);
        return copy;
      });
      // Anything that reaches these from the shape by another way than the plan shows up here.
      const { length } = shape.bidders;
      blaming(mechanism, "allocate", () => recordingOf(plan, length, undefined, true));
      if (length > 0) blaming(mechanism, "pay", () => recordingOf(plan, length, [length - 1], true));
      return plan;
    },
    allocate: <N, B>(money: Arithmetic<N, B>, bidding: Bidding<unknown, N>) =>
      run(money, bidding, bidding.bids) as B[],
    pay: <N, B>(money: Arithmetic<N, B>, bidding: Bidding<unknown, N>, go: readonly B[], payer: Group) =>
      run(money, bidding, go, payer) as N,
  };
}
