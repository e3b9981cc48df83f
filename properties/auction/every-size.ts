// Runs a mechanism on lists that it cannot look into. If it never tries, it cannot know how many bidders
// there are or which sets are feasible, and one query covers every ring, size and order of ids.
import type { Arithmetic, Group, Mechanism } from "../../kernel/index.js";
import type { AgentClaim } from "./claims.js";
import { bidderRebate, type AgentScene } from "./scene.js";
import { memo } from "../proof/memo.js";
import type { Prover } from "../proof/prover.js";
import { BID, takingsOf } from "./symbolic-trial.js";
import { terms, type Term, type Unknown } from "../proof/terms.js";

type List = readonly Term[];

/** A feasible set, known only by which of the agent's robots it moves and by its worth to the others. */
interface SealedSet {
  readonly own: List;
  readonly toOthers: Term & Unknown;
}

class Sealer {
  /** Set even if the code that looked catches the error. */
  opened = false;
  readonly sealed = new Set<unknown>();

  refuse(): never {
    this.opened = true;
    throw new TypeError("this list stands for one of any length");
  }

  seal<T = Term>(): readonly T[] {
    const list = new Proxy<T[]>([], new Proxy({}, { get: () => () => this.refuse() }));
    this.sealed.add(list);
    return list;
  }
}

/** The claim as one formula, or nothing if the mechanism or the claim looks into a list. */
function statementOf(claim: AgentClaim, mechanism: Mechanism, agent: "robot" | "owner"): Term | undefined {
  const { money: plain, integer, fresh } = terms();
  const sealer = new Sealer();
  const [plan, ids, payer] = [sealer.seal<Group>(), sealer.seal(), sealer.seal<number>()];
  const ownList = (make: () => Term): List => (agent === "robot" ? [make()] : sealer.seal());

  // A list of all bids is the agent's own, or none when silenced, beside the others', which never change.
  const profiles = new Map<List, List | undefined>();
  const profileOf = (own?: List): List => {
    const profile = [...profiles].find(([, bids]) => bids === own)?.[0] ?? sealer.seal();
    profiles.set(profile, own);
    return profile;
  };
  const sets = new Map<List, SealedSet>();
  const bestFor = new Map<List, List>();
  const ownWorths = memo<Term>();

  function worth(go: List, bids: List): Term {
    const set = sets.get(go);
    const own = profiles.get(bids);
    if (set && profiles.has(bids)) return own ? plain.add(worth(set.own, own), set.toOthers) : set.toOthers;
    if (!sealer.sealed.has(go)) return plain.worth(go, bids);
    const lists = [...sealer.sealed];
    return ownWorths(`${lists.indexOf(go)} ${lists.indexOf(bids)}`, () => fresh("Int", "own", { min: 0 }));
  }

  function bestOf(family: readonly Group[], bids: List, order: List = ids): List {
    if (family !== plan || order !== ids || !profiles.has(bids)) return sealer.refuse();
    const go = bestFor.get(bids) ?? sealer.seal();
    if (!sets.has(go))
      sets.set(go, { own: ownList(() => fresh("Bool", "go")), toOthers: fresh("Int", "others", { min: 0 }) });
    bestFor.set(bids, go);
    return go;
  }

  const money: Arithmetic<Term, Term> = {
    ...plain,
    worth,
    bestOf,
    bestWorth: (family, bids) => worth(bestOf(family, bids), bids),
    silence: (bids, group) => (profiles.has(bids) && group === payer ? profileOf() : sealer.refuse()),
  };
  // The mechanism may weigh whole sets only. The agent's own lists are the claim's business.
  const lent: Arithmetic<Term, Term> = {
    ...money,
    worth: (go, bids) => (sets.has(go) && profiles.has(bids) ? worth(go, bids) : sealer.refuse()),
  };
  const scene: AgentScene<Term, Term> = {
    money,
    values: ownList(() => integer("bid", 0, BID)),
    lies: ownList(() => integer("lie", 0, BID)),
    standing: integer("standing"),
    run(bids) {
      const bidding = { plan, bids: profileOf(bids), ids };
      const go = mechanism.allocate(lent, bidding);
      const pays = mechanism.pay(lent, bidding, go, payer);
      return {
        go: sets.get(go)?.own ?? sealer.refuse(),
        pays,
        rebate: bidderRebate(plain, { ...takingsOf(plain, integer), revenue: fresh("Int", "revenue") }),
        // The step of an induction over the agents: those before this one paid no less than zero.
        revenue: plain.add(fresh("Int", "earlier", { min: 0 }), pays),
      };
    },
  };

  try {
    const statement = claim.holds(scene);
    // The contract: what best-of returns for some bids is worth no less under them than any other set.
    for (const [bids, best] of bestFor)
      for (const [rival, { toOthers }] of sets) {
        const fact = plain.atLeast(worth(best, bids), worth(rival, bids));
        toOthers.facts.push(fact);
        sets.get(best)?.toOthers.facts.push(fact);
      }
    return sealer.opened ? undefined : statement;
  } catch (error) {
    if (sealer.opened) return undefined;
    throw error;
  }
}

/** Whether the claim follows from the contract alone. If not, it may still hold shape by shape. */
export async function proveEverySize(
  prover: Prover,
  claim: AgentClaim,
  mechanism: Mechanism,
): Promise<boolean> {
  // An owner's group of robots is the more general agent, so it is used wherever the claim can speak of one.
  const statement =
    statementOf(claim, mechanism, "owner") ??
    (claim.about === "robot" ? statementOf(claim, mechanism, "robot") : undefined);
  return (
    statement !== undefined && (await prover.prove(`${claim.name}-every-size`, statement)).status === "unsat"
  );
}
