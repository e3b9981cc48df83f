// What an `offers` entry must be like before anything follows its chains or books its money.
import { checkWhole, MAX_BID } from "../../kernel/auction.js";
import { checkContest, MAX_OPTIONS } from "../../kernel/contest.js";
import { contestOf, type OrderAuction } from "../../models/as-built/order/auction.js";
import { ruleOf } from "../../models/as-built/order/traffic-rule.js";
import { asInputError, InputError, within } from "../../models/io/input-error.js";

/** An entry without a rule is an auction of single offers, which knows no weight, chain or compensation. */
function checkSingleOffers({ weight, price, offers, payments }: OrderAuction): void {
  const ofChains = [
    weight,
    price,
    ...offers.flatMap((offer) => [offer.weight, offer.after]),
    ...payments.map(({ gets }) => gets),
  ];
  if (ofChains.some((value) => value !== undefined))
    throw new InputError("rule: expected one, as the entry has a weight, price, after or gets");
  offers.forEach(({ bid, counterBid }, k) =>
    asInputError(() => {
      checkWhole(`offers[${k}].bid`, bid, 0, MAX_BID);
      checkWhole(`offers[${k}].counterBid`, counterBid, 0, MAX_BID);
    }),
  );
}

function checkOffer({ robot, weight: own = 0, offers, payments }: OrderAuction, k: number): void {
  const { yielder, owner, weight, after, saves, costs, bid, counterBid } = offers[k];
  const at = `offers[${k}]`;
  if (weight === undefined) throw new InputError(`${at}.weight: expected one, as the entry has a rule`);
  if (after !== undefined && after >= k)
    throw new InputError(`${at}.after: expected the index of an earlier offer, got ${after}`);
  if (yielder === robot) throw new InputError(`${at}.yielder: robot ${robot} cannot yield to itself`);
  const first = offers.findIndex((offer) => offer.yielder === yielder);
  if (offers[first].owner !== owner || offers[first].weight !== weight)
    throw new InputError(`${at}: robot ${yielder} has another owner or weight in offers[${first}]`);
  if (bid !== own * saves)
    throw new InputError(`${at}.bid: expected ${own * saves}, the weight times the steps saved, got ${bid}`);
  if (counterBid !== weight * costs)
    throw new InputError(
      `${at}.counterBid: expected ${weight * costs}, the weight times the steps lost, got ${counterBid}`,
    );
  const { pay, gets = 0 } = payments[k + 1];
  if (first < k && (pay !== 0 || gets !== 0))
    throw new InputError(
      `payments[${k + 1}]: the money of robot ${yielder} belongs in payments[${first + 1}]`,
    );
}

function checkChains(auction: OrderAuction): void {
  const { offers } = auction;
  for (const key of ["weight", "price"] as const)
    if (auction[key] === undefined) throw new InputError(`${key}: expected one, as the entry has a rule`);
  if (offers.length > MAX_OPTIONS)
    throw new InputError(`offers: expected at most ${MAX_OPTIONS}, got ${offers.length}`);
  for (const k of offers.keys()) checkOffer(auction, k);
  within("with each chain as an option", () => asInputError(() => checkContest(contestOf(auction))));
}

/** Throws an `InputError` that names the first thing wrong. It does not ask whether the rule gives this outcome. */
export function checkOffers(auction: OrderAuction): void {
  const { robot, rule, offers, chosen, payments } = auction;
  const bidders = [robot, ...offers.map(({ yielder }) => yielder)];
  if (String(bidders) !== String(payments.map((payment) => payment.robot)))
    throw new InputError("payments: expected one for the robot and one for each yielder, in that order");
  if (chosen !== null && chosen >= offers.length)
    throw new InputError(`chosen: expected null or the index of an offer, got ${chosen}`);
  const negative = payments.findIndex(({ pay, gets = 0 }) => pay < 0 || gets < 0);
  if (negative >= 0 && (rule === undefined || ruleOf(rule)))
    throw new InputError(`payments[${negative}]: only a rule of your own has amounts below 0`);
  if (rule === undefined) checkSingleOffers(auction);
  else checkChains(auction);
}
