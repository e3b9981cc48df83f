// Says why an auction for right of way ended as it did. The outcome is the recorded one; nothing is decided here.
import { counted, figure } from "../../../models/io/figure.js";
import type { OrderAuction } from "../../../models/as-built/order/auction.js";

export interface OrderExplanation {
  readonly question: string;
  readonly outcome: string;
  /** A sentence for each payment, or one that says that there is none. */
  readonly payments: readonly string[];
}

/** `isAgain` is for a further auction for the same job. */
export function explainOrder(
  auction: OrderAuction,
  nameOf: (id: number) => string,
  isAgain = false,
): OrderExplanation {
  const { robot, offers, chosen, payments } = auction;
  const name = (id: number): string => `robot ${nameOf(id)}`;
  const Name = (id: number): string => `Robot ${nameOf(id)}`;
  const gains = offers.map(({ bid, counterBid }) => bid - counterBid);

  const others = offers.length === 1 ? name(offers[0].yielder) : `one of ${offers.length} robots`;
  const question = `${Name(robot)} ${isAgain ? "could also" : "plans a job. It could"} go ahead of ${others}, which would then yield: wait, or take another way.`;

  const taken = chosen === null ? undefined : offers[chosen];
  const best = Math.max(...gains);
  const tie =
    gains.filter((gain) => gain === best).length > 1 ? "which no other offer beats" : "the most of any offer";
  const outcome = taken
    ? `${Name(taken.yielder)} yields, and loses ${counted(taken.costs, "step")} so that ${name(robot)} saves ${figure(taken.saves)}. ` +
      `By their bids that is a gain of ${figure(taken.bid)} − ${figure(taken.counterBid)} = ${figure(taken.bid - taken.counterBid)}${offers.length > 1 ? `, ${tie}` : ""}.`
    : `Nobody yields. ${Name(robot)} bids no more to go ahead than ${offers.length === 1 ? name(offers[0].yielder) : "each of them"} bids to keep its turn${best === 0 ? ", and a tie leaves the order as it is" : ""}.`;

  const ownerOf = (id: number): string | undefined =>
    id === robot ? auction.owner : offers.find(({ yielder }) => yielder === id)?.owner;
  const paid = payments
    .filter(({ pay }) => pay !== 0)
    .map(({ robot: payer, pay }) => {
      const owner = ownerOf(payer);
      const isOwn = (id: number): boolean => id === payer || (owner !== undefined && ownerOf(id) === owner);
      const without = offers.map(
        (it) => (isOwn(robot) ? 0 : it.bid) - (isOwn(it.yielder) ? 0 : it.counterBid),
      );
      const most = Math.max(0, ...without);
      const yielder = most > 0 ? offers[without.indexOf(most)].yielder : undefined;
      const isShared = payments.filter((it) => isOwn(it.robot)).length > 1;
      const instead =
        yielder === undefined ? "nobody" : yielder === payer && !isShared ? "it" : name(yielder);
      const [who, bids] = isShared
        ? [`${owner}, the owner of ${name(payer)},`, "its robots' bids"]
        : [Name(payer), "its bids"];
      return `${who} pays ${figure(pay)}, which is what ${bids} cost the others: without them ${instead} would yield.`;
    });
  return {
    question,
    outcome,
    payments: paid.length > 0 ? paid : ["Nobody pays, since no owner's bids cost the others anything."],
  };
}
