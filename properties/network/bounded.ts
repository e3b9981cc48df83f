// The whole argument as two queries, for networks of a given number of lanes.
import { NO_LANE } from "../../kernel/index.js";
import { counted } from "../../models/io/figure.js";
import { indicesOf } from "../contract/lists.js";
import type { Prover } from "../proof/prover.js";
import { smallestModel } from "../proof/smallest-model.js";
import { terms, type Term } from "../proof/terms.js";
import { allowsStep, areWellFormed, canMove, meetsInvariant } from "./abstraction.js";
import { anyEvents } from "./guard-lemmas.js";
import type { LaneCounts } from "./lane.js";

/** A lane may stay empty, so fewer lanes are covered too. */
function obligations(count: number): Record<string, Term> {
  const builder = terms();
  const { arithmetic, integer, given } = builder;
  const [before, after] = [0, count].map((first) =>
    indicesOf(count).map((l): LaneCounts<Term> => ({
      size: integer("size", l),
      onLane: integer("on", first + l),
      inRing: integer("ring", first + l),
      next: integer("next", first + l),
    })),
  );
  const now = [areWellFormed(arithmetic, before), meetsInvariant(arithmetic, before)];
  const step = allowsStep(
    arithmetic,
    before,
    before.map(() => anyEvents(builder)),
    after,
  );
  return {
    "every step keeps the invariant": given(
      [...now, areWellFormed(arithmetic, after), step],
      meetsInvariant(arithmetic, after),
    ),
    "the invariant implies a move": given(now, canMove(arithmetic, before)),
  };
}

function lanesText(model: ReadonlyMap<string, number>, count: number): string {
  const lanes = indicesOf(count).map((l) => {
    const [size, on, ring, next] = ["size", "on", "ring", "next"].map(
      (kind) => model.get(`${kind}${l}`) ?? 0,
    );
    const head = next === NO_LANE ? "" : `, its head bound for lane ${next}`;
    return `lane ${l} has ${size} cells, ${counted(on, "robot")} on it and ${ring} on the way${head}`;
  });
  return lanes.join("; ");
}

/** Nothing if the guard is proved for networks of up to `lanes` lanes; otherwise the smallest that fails, or what is missing. */
export async function gapUpTo(prover: Prover, lanes: number): Promise<string | undefined> {
  for (let count = 1; count <= lanes; count++)
    for (const [sentence, statement] of Object.entries(
      await prover.scheduler.run("lanes", () => obligations(count)),
    )) {
      const answer = await prover.prove("lanes", statement, `with ${counted(count, "lane")}, ${sentence}`);
      if (answer.status === "unknown")
        return `not proved for ${counted(count, "lane")} that ${sentence}: ${answer.reason}`;
      if (answer.status === "sat")
        return `it is false that ${sentence} where ${lanesText(await smallestModel(prover, statement), count)}`;
    }
  return undefined;
}
