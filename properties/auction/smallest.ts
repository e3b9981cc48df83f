import { integers, type Mechanism } from "../../kernel/index.js";
import type { Prover } from "../proof/prover.js";
import { smallestModel } from "../proof/smallest-model.js";
import type { Term } from "../proof/terms.js";
import { holds } from "./sample.js";
import type { Claim, Trial } from "./scene.js";
import { trialOf, type Frame } from "./symbolic-trial.js";

/** The failing trial with the smallest numbers, or nothing if the failure does not happen on integers. */
export async function smallestTrial(
  prover: Prover,
  claim: Claim,
  mechanism: Mechanism,
  { frame, statement }: { frame: Frame; statement: Term },
): Promise<Trial | undefined> {
  const model = await smallestModel(prover, statement);
  const spareId = 1 + Math.max(0, ...model.values());
  const found = trialOf(
    integers,
    mechanism,
    frame,
    (kind, i = 0, { min = 0, max = Infinity } = {}) =>
      model.get(`${kind}${i}`) ?? (kind === "id" ? spareId + i : Math.min(max, Math.max(min, 0))),
  );
  const { bidders } = found.auction;
  const ranked = bidders.map((bidder) => ({
    ...bidder,
    id: bidders.filter(({ id }) => id <= bidder.id).length,
  }));
  const renumbered = { ...found, auction: { ...found.auction, bidders: ranked } };
  return prover.scheduler.run(claim.name, () =>
    [renumbered, found].find((trial) => !holds(claim, mechanism, trial)),
  );
}
