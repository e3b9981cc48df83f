// A weight times a count of steps is no linear term. This arithmetic makes each such product an unknown of which only
// its sign and order are known, so whatever is proved in it holds of true products too.
import { arithmeticOf, type Arithmetic } from "../../kernel/arithmetic.js";
import { all, equal, implies, type Scalars } from "../../kernel/index.js";
import { memo } from "../proof/memo.js";
import type { Lemma } from "../proof/prover.js";
import { serials, terms, type Term, type Terms } from "../proof/terms.js";

/** The kind of the unknowns that count steps. */
export const STEPS = "steps";

interface Product {
  readonly rate: Term;
  readonly value: Term;
}

/** What is assumed of a product, given the earlier ones of the same steps. */
function factsOf(
  money: Scalars<Term, Term>,
  steps: Term,
  product: Product,
  earlier: readonly Product[],
): Term[] {
  const { zero } = money;
  const keepsOrder = (a: Product, b: Product): Term =>
    implies(
      money,
      money.and(money.atLeast(steps, zero), money.atLeast(a.rate, b.rate)),
      money.atLeast(a.value, b.value),
    );
  return [
    implies(money, equal(money, steps, zero), equal(money, product.value, zero)),
    keepsOrder(product, { rate: zero, value: zero }),
    ...earlier.flatMap((other) => [keepsOrder(product, other), keepsOrder(other, product)]),
  ];
}

/** The term without the branches that are plainly not taken when `known` is true. */
function simplifier(money: Scalars<Term, Term>): (known: Term, term: Term) => Term {
  const simplified = memo<Term>();
  function simplify(known: Term, term: Term): Term {
    if (term.op !== "ite" && term.op !== "+" && term.op !== "-") return term;
    const [first, second, third] = term.args;
    if (term.op !== "ite")
      return money[term.op === "+" ? "add" : "subtract"](under(known, first), under(known, second));
    const facts = known.op === "and" ? [known, ...known.args] : [known];
    if (facts.includes(first)) return under(known, second);
    if (facts.includes(money.not(first))) return under(known, third);
    return money.choose(first, under(known, second), under(known, third));
  }
  const under = (known: Term, term: Term): Term =>
    simplified(serials([known, term]), () => simplify(known, term));
  return under;
}

/** In the linear statement, only ownership is a plain truth value. */
const isAboutOwners = (term: Term): boolean =>
  term.op === "unknown" || ((term.op === "not" || term.op === "and") && term.args.every(isAboutOwners));

/** Whether it is a count of steps or a sum that ends in one, and so the factor by which products are compared. */
const hasSteps = (term: Term): boolean =>
  term.op === "unknown" ? term.kind === STEPS : term.op === "+" && hasSteps(term.args[1]);

export function withUnknownProducts({ arithmetic: money, fresh }: Terms): Arithmetic<Term, Term> {
  const products = memo<Term>();
  const bySteps = new Map<Term, Product[]>();
  const under = simplifier(money);
  const choose = (condition: Term, a: Term, b: Term): Term =>
    isAboutOwners(condition)
      ? money.choose(condition, under(condition, a), under(money.not(condition), b))
      : money.choose(condition, a, b);

  function unknownProduct(rate: Term, steps: Term): Term {
    const product = { rate, value: fresh("Int", "product") };
    const earlier = bySteps.get(steps) ?? [];
    product.value.facts.push(...factsOf(money, steps, product, earlier));
    bySteps.set(steps, [...earlier, product]);
    return product.value;
  }

  function multiply(a: Term, b: Term): Term {
    if (a.op === "constant" || b.op === "constant") return money.times(a, b);
    if (hasSteps(a) && !hasSteps(b)) return times(b, a);
    if (b.op === "ite") return money.choose(b.args[0], times(a, b.args[1]), times(a, b.args[2]));
    if (b.op === "+") return money.add(times(a, b.args[0]), times(a, b.args[1]));
    if (a.op === "+") return money.add(times(a.args[0], b), times(a.args[1], b));
    if (a.op === "-") return money.subtract(times(a.args[0], b), times(a.args[1], b));
    if (a.op !== "ite") return unknownProduct(a, b);
    // Written as a sum, so that one owner's part and the others' part add up to the whole with no case split.
    const [then, otherwise] = [times(a.args[1], b), times(a.args[2], b)];
    const ifTrue = (amount: Term): Term => money.choose(a.args[0], amount, money.zero);
    return money.add(ifTrue(then), money.subtract(otherwise, ifTrue(otherwise)));
  }
  const times = (a: Term, b: Term): Term => products(serials([a, b]), () => multiply(a, b));

  return arithmeticOf({ ...money, choose, times });
}

export const productLemma: Lemma = [
  "products have the sign and the order that the proofs assume",
  () => {
    const { arithmetic: money, integer } = terms();
    const steps = integer(STEPS);
    const [a, b] = [0, 1]
      .map((k) => integer("rate", k))
      .map((rate) => ({ rate, value: money.times(rate, steps) }));
    return all(money, factsOf(money, steps, a, [b]));
  },
];
