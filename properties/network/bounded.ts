import { all, NO_LANE } from "../../kernel/index.js";
import type { Prover } from "../proof/prover.js";
import { terms, type Term } from "../proof/terms.js";
import { laneModel, type LaneCounts } from "./abstraction.js";

/** The three parts of the proof for networks of `count` lanes. A lane may stay empty, so fewer are covered too. */
function obligations(count: number): Record<string, Term> {
  const { money, fresh, integer } = terms();
  const each = <T>(make: (lane: number) => T): T[] => Array.from({ length: count }, (_, l) => make(l));
  const counts = (): LaneCounts<Term>[] =>
    each((l) => ({
      size: integer("size", l),
      onLane: fresh("Int", "on"),
      inRing: fresh("Int", "ring"),
      next: fresh("Int", "next"),
    }));
  /** The premises go in as facts, so that the prover checks that they can all hold. */
  const given = (premises: Term[], conclusion: Term): Term => {
    const assumed = fresh("Bool", "given");
    assumed.facts.push(all(money, [assumed, ...premises]));
    return money.and(assumed, conclusion);
  };

  const [before, after] = [counts(), counts()];
  const empty = before.map(({ size }) => ({
    size,
    onLane: money.zero,
    inRing: money.zero,
    next: money.whole(NO_LANE),
  }));
  const [start, now, then] = [empty, before, after].map((lanes) => laneModel(money, lanes));
  const events = each(() => ({
    headEnters: fresh("Bool", "enters"),
    landed: fresh("Int", "landed"),
    departed: fresh("Int", "departed"),
    removed: fresh("Int", "removed"),
    liftedFromRing: fresh("Int", "lifted"),
  }));
  return {
    "the invariant holds on empty roads": given([start.wellFormed], start.invariant),
    "every step keeps the invariant": given(
      [now.wellFormed, now.invariant, then.wellFormed, now.allows(events, after)],
      then.invariant,
    ),
    "the invariant implies a move": given([now.wellFormed, now.invariant], now.canMove),
  };
}

/** Nothing if the guard is proved for networks of up to `lanes` lanes; otherwise what is missing. */
export async function proveInvariant(prover: Prover, lanes: number): Promise<string | undefined> {
  const gaps = Object.entries(obligations(lanes)).map(async ([sentence, statement]) => {
    const answer = await prover.prove("lane-guard", statement);
    if (answer.status === "unknown") return `not proved that ${sentence}: ${answer.reason}`;
    return answer.status === "sat" ? `in the lane-count abstraction it is false that ${sentence}` : undefined;
  });
  return (await Promise.all(gaps)).find((gap) => gap !== undefined);
}
