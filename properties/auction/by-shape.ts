import type { Group, Mechanism } from "../../kernel/index.js";
import { indicesOf } from "../contract/lists.js";
import type { Prover } from "../proof/prover.js";
import type { Term } from "../proof/terms.js";
import { falseExitsOf, subsetsOf, type ShapeCase, type Cases } from "./cases.js";
import { isAboutRing, type Claim } from "./scene.js";
import type { Skeleton } from "./shapes.js";
import { formulator, type Statement } from "./statement.js";
import type { Frame } from "./symbolic-trial.js";

/** How many shapes of one ring size came back proved, and for how large an owner if not for every one. */
export interface Solved {
  shapes: number;
  ownersUpTo?: number;
}

/** How a claim fared. With neither of the first two set, every query was unsatisfiable. */
export interface ShapeResult {
  /** The first frame, in the order of the cases, in which the claim can fail. */
  readonly failure?: Statement;
  readonly undecided?: string;
  readonly solved: ReadonlyMap<number, Solved>;
}

export interface ShapeProof {
  readonly prover: Prover;
  readonly claim: Claim;
  readonly mechanism: Mechanism;
  readonly cases: Cases;
  /** Whether best-of's contract is proved, and so may stand in for its code. */
  readonly contract: boolean;
  /** Whether to go through every way in which this shape's bidders can be owned. There may be hundreds. */
  readonly takesEveryOwner: (skeleton: Skeleton) => boolean;
  /** Told how many shapes stand behind the cases that it has taken up. */
  readonly progress: (done: number) => void;
}

/** Every way to split the items into groups, those with most groups first. */
const partitionsOf = (items: Group): Group[][] =>
  items
    .reduce<Group[][]>(
      (ways, i) =>
        ways.flatMap((way) => [[...way, [i]], ...way.map((group, k) => way.with(k, [...group, i]))]),
      [[]],
    )
    .sort((a, b) => b.length - a.length);

/** A shape's statements: one for each agent that the claim can follow, and each way to own the rest that it can tell. */
function statementsOf(
  job: ShapeProof,
  skeleton: Skeleton,
  contract: boolean,
): { statements: Statement[]; ownersUpTo?: number } {
  const { claim, mechanism } = job;
  const formulate = formulator(claim, mechanism, skeleton, contract);
  const everyone = indicesOf(skeleton.bidders.length);
  const isWhole = job.takesEveryOwner(skeleton);
  const framesOf = (agent: Group): Frame[] =>
    claim.about === "exit"
      ? falseExitsOf(skeleton, agent[0]).map((falseExit) => ({ skeleton, agent, falseExit }))
      : [{ skeleton, agent }];
  const hasAgent = !isAboutRing(claim) && claim.about !== "books";
  const statements = (hasAgent ? everyone.flatMap((i) => framesOf([i])) : [{ skeleton }]).map(formulate);
  const mayLimit = statements.some(({ readsRivals }) => readsRivals)
    ? 1
    : claim.about === "owner"
      ? 2
      : Infinity;
  const most = isWhole ? Infinity : mayLimit;
  if (claim.about === "owner")
    for (const agent of subsetsOf(everyone, most))
      if (agent.length > 1) statements.push(formulate({ skeleton, agent }));
  const reading = statements.filter(({ readsRivals }) => readsRivals);
  if (!isWhole) {
    const ownersUpTo = reading.length > 0 ? 1 : most;
    return { statements, ownersUpTo: ownersUpTo < everyone.length ? ownersUpTo : undefined };
  }
  for (const { frame } of reading)
    for (const rivals of partitionsOf(everyone.filter((i) => !frame.agent?.includes(i))).slice(1))
      statements.push(formulate({ ...frame, rivals }));
  return { statements };
}

/** One query stands for every frame that has the same formula, and is named for the first. */
function frameText({ skeleton: { slots, bidders }, agent }: Frame): string {
  const positions = bidders.map(
    ({ move, slot, barred }, i) =>
      `${move} ${slot}${barred ? " barred" : ""}${agent?.includes(i) ? " (followed)" : ""}`,
  );
  return `on ${slots} slots with ${positions.join(", ") || "nobody"}, and in each shape with the same formula`;
}

/** Queries that are asked before the first of them is waited for. */
const AHEAD = 64;

/** Proves a claim for every case, with bids and ids unknown. It stops at the first that is not proved. */
export async function proveByShape(job: ShapeProof): Promise<ShapeResult> {
  const { prover, claim, mechanism, cases, contract } = job;
  const run = <T>(work: () => T): Promise<T> => prover.scheduler.run(claim.name, work);
  let isOpen = true;
  const ask = ({ frame, statement }: Statement): ReturnType<Prover["prove"]> =>
    prover.prove(claim.name, statement, `${frameText(frame)}: ${claim.sentence}`, () => isOpen);

  async function setback(asked: Statement): Promise<Omit<ShapeResult, "solved"> | undefined> {
    let [failure, answer] = [asked, await ask(asked)];
    // The contract allows ties that no order of ids gives, so only the code itself can refute.
    if (answer.status === "sat" && contract && isOpen) {
      failure = await run(() => formulator(claim, mechanism, asked.frame.skeleton, false)(asked.frame));
      answer = await (await run(() => [ask(failure)]))[0];
    }
    return answer.status === "unsat"
      ? undefined
      : answer.status === "sat"
        ? { failure }
        : { undecided: answer.reason };
  }

  const proved: { one: ShapeCase; ownersUpTo?: number }[] = [];
  const pending: { one: ShapeCase; ownersUpTo?: number; setbacks: ReturnType<typeof setback>[] }[] = [];
  const list = cases.of(claim);
  let [next, done] = [0, 0];
  try {
    while (next < list.length || cases.listed < cases.total || pending.length > 0) {
      const mayAsk = pending.reduce((count, { setbacks }) => count + setbacks.length + 1, 0) < AHEAD;
      if (mayAsk && next < list.length) {
        const one = list[next++];
        await run(() => {
          const { statements, ownersUpTo } = statementsOf(job, one.skeleton, contract);
          const seen = new Set<Term>();
          const setbacks = statements
            .filter(({ statement }) => seen.size < seen.add(statement).size)
            .map(setback);
          // An error is thrown below, where each is awaited.
          for (const it of setbacks) it.catch(() => undefined);
          pending.push({ one, ownersUpTo, setbacks });
        });
        job.progress(
          next === list.length ? cases.listed : (done = Math.min(cases.listed, done + one.shapes)),
        );
      } else if (mayAsk && cases.listed < cases.total) await run(() => cases.listMore());
      else {
        const [first] = pending.splice(0, 1);
        for (const it of first.setbacks) {
          const found = await it;
          if (found) return { ...found, solved: new Map() };
        }
        proved.push(first);
      }
    }
  } finally {
    isOpen = false;
  }

  const solved = new Map<number, Solved>();
  for (const { one, ownersUpTo } of proved) {
    const size = solved.get(one.skeleton.slots) ?? { shapes: 0 };
    size.shapes += one.shapes;
    if (ownersUpTo !== undefined) size.ownersUpTo = Math.min(ownersUpTo, size.ownersUpTo ?? Infinity);
    solved.set(one.skeleton.slots, size);
  }
  return { solved };
}
