import type { Arithmetic, Mechanism } from "../../kernel/index.js";
import { shapeOf } from "../../kernel/shape.js";

import { evaluate, isAboutAgent, type Claim } from "./claims.js";
import { rulesOf, type Rules } from "../contract/rules.js";
import { byContract, serials } from "./by-contract.js";
import { memo } from "../proof/memo.js";
import type { Prover } from "../proof/prover.js";
import { countOf, itemsOf, listOrders, shapes, type Shard, type Skeleton } from "./shapes.js";
import { trialOf, type Frame } from "./symbolic-trial.js";
import { terms, type Term } from "../proof/terms.js";

/** How a claim fared. With neither field set, every query was unsatisfiable. */
export interface Finding {
  /** The first frame, in the order of `shapes`, in which the claim can fail. */
  failure?: { readonly frame: Frame; readonly position: number };
  undecided?: string;
}

export interface Coverage {
  readonly shapes: number;
  readonly allShapes: number;
  readonly orders: number;
  readonly allOrders: number;
}

export interface ShapeProof {
  readonly prover: Prover;
  readonly mechanism: Mechanism;
  readonly claims: readonly Claim[];
  /** Those of the claims that need only the shapes of up to three bidders. */
  readonly smallOnly: readonly Claim[];
  readonly slots: readonly number[];
  readonly shard: Shard;
  /** Whether best-of's contract is proved and so may stand in for its code. */
  readonly contract: boolean;
  readonly progress: (done: number, total: number) => void;
}

/** The mechanism, answering repeated calls from memory. It serves one builder of terms. */
function remembering(mechanism: Mechanism): Mechanism {
  const plans = memo<unknown>();
  const planNumbers = new Map<unknown, number>();
  const results = memo<unknown>();
  const recall = <T>(
    plan: unknown,
    lists: readonly (readonly unknown[])[],
    tag: string,
    make: () => T,
  ): T => {
    if (!planNumbers.has(plan)) planNumbers.set(plan, planNumbers.size);
    return results(
      `${planNumbers.get(plan)} ${(lists as Term[][]).map(serials).join(" ")} ${tag}`,
      make,
    ) as T;
  };
  return {
    name: mechanism.name,
    plan: (shape) => plans(JSON.stringify(shape), () => mechanism.plan(shape)),
    allocate: (money, it) => recall(it.plan, [it.bids, it.ids], "", () => mechanism.allocate(money, it)),
    pay: (money, it, go, payer) =>
      recall(it.plan, [it.bids, it.ids, go], payer.join(), () => mechanism.pay(money, it, go, payer)),
  };
}

type Formulator = (claim: Claim, frame: Frame, rules?: Rules) => Term;

/** Builds claims' formulas from shared terms, with best-of as its contract or as its own code. */
export function formulator(mechanism: Mechanism, contract: boolean): Formulator {
  const builder = terms();
  const money: Arithmetic<Term, Term> = contract ? byContract(builder) : builder.money;
  const remembered = remembering(mechanism);
  return (claim, frame, rules) =>
    evaluate(money, claim, remembered, trialOf(money, frame, builder.integer), rules && (() => rules));
}

/** On rings of more than 3 slots an owner's groups are too many, and only those up to this size are proved. */
export const LARGEST_GROUP = 2;

function framesOf(claim: Claim, skeleton: Skeleton): Frame[] {
  if (!isAboutAgent(claim)) return [{ skeleton }];
  const most = claim.about === "robot" ? 1 : skeleton.slots === 3 ? Infinity : LARGEST_GROUP;
  let groups: number[][] = [[]];
  for (const i of skeleton.bidders.keys())
    groups = groups.concat(groups.filter(({ length }) => length < most).map((group) => [...group, i]));
  return groups
    .slice(1)
    .sort((a, b) => a.length - b.length)
    .map((agent) => ({ skeleton, agent }));
}

/** Proves the claims for every shape, with bids and ids unknown. Stops early for a claim that fails. */
export async function proveByShape(job: ShapeProof): Promise<{ findings: Finding[]; coverage: Coverage }> {
  const { prover, mechanism, claims, shard, contract } = job;
  const findings = claims.map((): Finding => ({}));
  const open = (about: (claim: Claim) => boolean): Claim[] =>
    claims.filter((claim, k) => about(claim) && !findings[k].failure && !findings[k].undecided);
  // Efficiency is what the contract promises, so that claim runs best-of's own code on every shape.
  const leans = (claim: Claim): boolean => contract && claim.name !== "efficient";
  const pending = new Set<Promise<void>>();
  const asked = new WeakMap<Term, Claim>();
  let positions = 0;

  async function settle(claim: Claim, frame: Frame, statement: Term): Promise<void> {
    const finding = findings[claims.indexOf(claim)];
    const position = positions++;
    const isFirst = (): boolean => position < (finding.failure?.position ?? Infinity);
    let answer = await prover.prove(claim.name, statement, () => isFirst() && !finding.undecided);
    // The contract allows ties that no order of ids gives, so only the code itself can refute.
    if (answer.status === "sat" && leans(claim) && isFirst())
      answer = await prover.prove(claim.name, formulator(mechanism, false)(claim, frame));
    if (answer.status === "sat" && isFirst()) finding.failure = { frame, position };
    if (answer.status === "unknown") finding.undecided ??= answer.reason;
  }
  function attempt(claim: Claim, frame: Frame, statement: Term): void {
    if (asked.get(statement) === claim) return;
    asked.set(statement, claim);
    const work = settle(claim, frame, statement).then(() => void pending.delete(work));
    // A failure stays in `pending`, and is thrown when that is awaited.
    work.catch(() => undefined);
    pending.add(work);
  }

  const [allShapes, allOrders] = [shapes(job.slots), listOrders(job.slots)];
  const whole = { index: 1, count: 1 };
  const coverage = {
    shapes: countOf(allShapes, shard),
    allShapes: countOf(allShapes, whole),
    orders: countOf(allOrders, shard),
    allOrders: countOf(allOrders, whole),
  };
  const total = coverage.shapes + (open(({ about }) => about === "order").length > 0 ? coverage.orders : 0);
  let done = 0;
  let lastBreath = 0;
  async function advance(): Promise<void> {
    if (++done < total && performance.now() - lastBreath < 10) return;
    job.progress(done, total);
    await prover.solver.breathe();
    lastBreath = performance.now();
  }

  for (const claim of open(({ about }) => about === "books")) {
    const frame = { skeleton: { slots: job.slots[0], bidders: [] } };
    attempt(claim, frame, formulator(mechanism, contract)(claim, frame));
  }

  // A mechanism sees a shape only through its plan, and a claim only through the rules. Shapes that agree
  // in those give the same formula.
  const seen = new Set<string>();
  const isNew = (key: string): boolean => seen.size < seen.add(key).size;
  for (const skeleton of itemsOf(allShapes, shard)) {
    if (open(({ about }) => about !== "books").length === 0) break;
    const planKey = `${skeleton.bidders.length} ${JSON.stringify(mechanism.plan(shapeOf(skeleton)))}`;
    const due = isNew(planKey) ? open(({ about }) => about !== "books" && about !== "moves") : [];
    const ruled = open(({ about }) => about === "moves");
    const rules = ruled.length > 0 ? rulesOf(skeleton) : undefined;
    if (rules && isNew(`${planKey} ${JSON.stringify(rules)}`)) due.push(...ruled);
    const formulators = memo<Formulator>();
    for (const claim of due) {
      if (skeleton.bidders.length > 3 && job.smallOnly.includes(claim)) continue;
      const formulate = formulators(`${leans(claim)}`, () => formulator(mechanism, leans(claim)));
      for (const frame of framesOf(claim, skeleton)) attempt(claim, frame, formulate(claim, frame, rules));
    }
    await advance();
  }

  let current: { skeleton: Skeleton; formulate: Formulator } | undefined;
  for (const frame of itemsOf(allOrders, shard)) {
    const due = open(({ about }) => about === "order");
    if (due.length === 0) break;
    if (current?.skeleton !== frame.skeleton)
      current = { skeleton: frame.skeleton, formulate: formulator(mechanism, contract) };
    for (const claim of due) attempt(claim, frame, current.formulate(claim, frame));
    await advance();
  }

  await Promise.all(pending);
  job.progress(total, total);
  return { findings, coverage };
}
