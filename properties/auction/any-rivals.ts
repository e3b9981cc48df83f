// A claim about an agent, against rivals of whom nothing is known: not how many they are, nor which sets are
// feasible. The mechanism is its one recording for every shape, and the list operations are their contract.
import { all, implies, sum, type Arithmetic, type Group, type Mechanism } from "../../kernel/index.js";
import { indicesOf, isBest, mapped, silenced, worthOf } from "../contract/lists.js";
import { memo } from "../proof/memo.js";
import { same, sameLists, serials, terms, type Term } from "../proof/terms.js";
import { unknownInputs } from "./inputs.js";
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
 * The claim for an agent of `size` robots. A list has an item for each of them, and a last one that stands for
 * every rival: a term in that rival's bid, id and inputs, which never change. Such a term reaches no query. It only
 * names the rivals' part of the list, so that equal parts add up to the same unknown.
 * `rivalsPay`: no agent is ever charged less than zero, as a proof has shown.
 */
export function againstAnyRivals(
  claim: AgentClaim,
  recorded: Mechanism,
  size: number,
  rivalsPay: boolean,
): Term {
  const builder = terms();
  const { arithmetic: money, integer, fresh } = builder;
  const everyone = indicesOf(size);
  const withRival = indicesOf(size + 1);
  const own = (list: List): List => list.slice(0, size);
  // The recording only passes the plan on, so this stands for it.
  const plan: Group[] = [];
  const rivalBid = integer("bid", size, BID);
  const ids = withRival.map((i) => integer("id", i, { min: 0 }));
  const inputs = unknownInputs(recorded.inputs ?? {}, integer, withRival);
  const winners: { go: List; weights: List; keys: List }[] = [];
  const premises: Term[] = [];

  const parts = memo<Term>();
  /** What one robot adds to a set's worth. A sum is taken apart, so that its terms cancel with no split into cases. */
  const partOf = (moves: Term, weight: Term): Term =>
    parts(serials([moves, weight]), () => {
      if (weight.op !== "+" && weight.op !== "-") return worthOf(money, [moves], [weight]);
      const [a, b] = weight.args.map((arg) => partOf(moves, arg));
      return weight.op === "+" ? money.add(a, b) : money.subtract(a, b);
    });
  const sums = memo<Term>();
  const toRivals = (go: List, weights: List): Term =>
    sums(serials([go[size], weights[size]]), () =>
      fresh("Int", "rivals", weights[size] === rivalBid ? { min: 0 } : {}),
    );
  const worth = (go: List, weights: List): Term =>
    money.add(
      sum(
        money,
        own(go).map((moves, i) => partOf(moves, weights[i])),
      ),
      toRivals(go, weights),
    );

  /** Without keys, any set that is best by these weights will do. */
  function bestOf(sets: readonly Group[], weights: List, keys?: List): List {
    if (sets !== plan) beyondContract();
    const known = winners.find(
      (it) => serials(it.weights) === serials(weights) && (!keys || serials(it.keys) === serials(keys)),
    );
    if (known) return known.go;
    const go = withRival.map(() => fresh("Bool", "go"));
    // True of any terms. It spares the solver a search through every way in which a long sum might be negative.
    premises.push(
      ...own(weights).map((weight, i) =>
        implies(money, money.atLeast(weight, money.zero), money.atLeast(partOf(go[i], weight), money.zero)),
      ),
    );
    // A map can take two bids to one weight, as a cap does, and then the same set wins.
    for (const it of keys && weights[size] !== rivalBid ? winners : [])
      if (it.weights[size] === weights[size] && serials(it.keys) === serials(keys ?? ids)) {
        const isSameSet = money.and(
          sameLists(money, own(go), own(it.go)),
          same(money, toRivals(go, weights), toRivals(it.go, weights)),
        );
        premises.push(implies(money, sameLists(money, own(weights), own(it.weights)), isSameSet));
      }
    winners.push({ go, weights, keys: keys ?? ids });
    return go;
  }
  const lent: Arithmetic<Term, Term> = {
    ...money,
    worth,
    bestOf,
    bestWorth: (sets, weights) => worth(bestOf(sets, weights), weights),
    silence: (list, group) => silenced(money, list, group),
    map: mapped,
  };

  const othersPay = memo<Term>();
  const runAs =
    (payers: readonly Group[]) =>
    (bids: List): AgentResult<Term, Term> => {
      premises.push(...validityOf(builder, bids));
      const bidding = { plan, bids: [...bids, rivalBid], ids, inputs };
      const go = recorded.allocate(lent, bidding);
      const pays = sum(
        money,
        payers.map((payer) => recorded.pay(lent, bidding, go, payer)),
      );
      const revenue = money.add(
        pays,
        othersPay(serials(bids), () => fresh("Int", "paid", rivalsPay ? { min: 0 } : {})),
      );
      return {
        go: own(go),
        pays,
        revenue,
        rebate: bidderRebate(money, { ...takingsOf(money, integer), revenue }),
      };
    };
  const conclusion = claim.holds({
    money,
    values: everyone.map((i) => integer("bid", i, BID)),
    lies: everyone.map((i) => integer("lie", i, BID)),
    standing: integer("standing"),
    ids: own(ids),
    get rivals() {
      return beyondContract();
    },
    run: runAs([everyone]),
    runApart: runAs(everyone.map((i) => [i])),
  });

  const contract = winners.map(({ go, weights }) =>
    isBest(
      money,
      money.truth(true),
      worth(go, weights),
      winners.map((rival) => worth(rival.go, weights)),
    ),
  );
  return builder.given([all(money, [...premises, ...contract])], conclusion);
}
