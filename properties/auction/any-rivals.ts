// A claim about an agent, against rivals of whom nothing is known: not how many they are, nor which sets are
// feasible. The mechanism is its one recording for every shape, and the list operations are their contract.
import { all, implies, sum, type Arithmetic, type Group, type Mechanism } from "../../kernel/index.js";
import { indicesOf, isBest, silenced, worthOf } from "../contract/lists.js";
import { memo } from "../proof/memo.js";
import { serials, terms, type Term } from "../proof/terms.js";
import { bidderRebate, type AgentClaim, type AgentResult } from "./scene.js";
import { validityOf } from "./statement.js";
import { BID, takingsOf } from "./symbolic-trial.js";

type List = readonly Term[];

/** The recording asks for something that the contract does not describe. */
export class BeyondContract extends Error {}

export const beyondContract = (): never => {
  throw new BeyondContract();
};

/**
 * The claim for an agent of `size` robots. A list of all bids is known by the agent's part, since the rivals' bids
 * never change, and a set by which of the agent's robots it moves and by its worth to the rivals.
 * `rivalsPay`: no agent is ever charged less than zero, as a proof has shown.
 */
export function againstAnyRivals(
  claim: AgentClaim,
  recorded: Mechanism,
  size: number,
  rivalsPay: boolean,
): Term {
  const builder = terms();
  const { money, integer, fresh } = builder;
  const everyone = indicesOf(size);
  // The recording only passes lists on, so these stand for the plan and the ids.
  const [plan, ids]: [Group[], Term[]] = [[], []];
  const toRivals = new Map<List, Term>();
  const winners = new Map<string, { go: List; bids: List }>();
  const premises: Term[] = [];

  const worth = (go: List, bids: List): Term =>
    bids === ids
      ? beyondContract()
      : money.add(worthOf(money, go, bids), toRivals.get(go) ?? beyondContract());
  function bestOf(sets: readonly Group[], bids: List, keys: List = ids): List {
    if (sets !== plan || keys !== ids || bids === ids) beyondContract();
    const known = winners.get(serials(bids));
    if (known) return known.go;
    const go = everyone.map(() => fresh("Bool", "go"));
    toRivals.set(go, fresh("Int", "rivals", { min: 0 }));
    winners.set(serials(bids), { go, bids });
    // True of any terms. It spares the solver a search through every way in which a long sum might be negative.
    const parts = go.map((moves, i) => worthOf(money, [moves], [bids[i]]));
    premises.push(
      ...parts.map((part, i) =>
        implies(money, money.atLeast(bids[i], money.zero), money.atLeast(part, money.zero)),
      ),
    );
    return go;
  }
  const lent: Arithmetic<Term, Term> = {
    ...money,
    worth,
    bestOf,
    bestWorth: (sets, bids) => worth(bestOf(sets, bids), bids),
    silence: (bids, group) => (bids === ids ? beyondContract() : silenced(money, bids, group)),
  };

  const othersPay = memo<Term>();
  const runAs =
    (payers: readonly Group[]) =>
    (bids: List): AgentResult<Term, Term> => {
      premises.push(...validityOf(builder, bids));
      const bidding = { plan, bids, ids };
      const go = recorded.allocate(lent, bidding);
      const pays = sum(
        money,
        payers.map((payer) => recorded.pay(lent, bidding, go, payer)),
      );
      const revenue = money.add(
        pays,
        othersPay(serials(bids), () => fresh("Int", "paid", rivalsPay ? { min: 0 } : {})),
      );
      return { go, pays, revenue, rebate: bidderRebate(money, { ...takingsOf(money, integer), revenue }) };
    };
  const conclusion = claim.holds({
    money,
    values: everyone.map((i) => integer("bid", i, BID)),
    lies: everyone.map((i) => integer("lie", i, BID)),
    standing: integer("standing"),
    // The contract leaves ties open, so what follows from it holds for any ids.
    ids: everyone.map((i) => integer("id", i, { min: 0 })),
    get rivals() {
      return beyondContract();
    },
    run: runAs([everyone]),
    runApart: runAs(everyone.map((i) => [i])),
  });

  const sets = [...toRivals.keys()];
  const contract = [...winners.values()].map(({ go, bids }) =>
    isBest(
      money,
      money.truth(true),
      worth(go, bids),
      sets.map((rival) => worth(rival, bids)),
    ),
  );
  return builder.given([all(money, [...premises, ...contract])], conclusion);
}
