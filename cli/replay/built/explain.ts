// Says why a contest for right of way ended as it did. The outcome is the recorded one; nothing is decided here.
import { counted, figure } from "../../../models/io/figure.js";
import type { OrderAuction } from "../../../models/as-built/order/auction.js";
import { tradeRefusals } from "../../../models/as-built/order/refusals.js";
import { capital, joined } from "../words.js";
import { chainsOf, contestantsOf, type Chain, type Contestant, type Loss } from "./options.js";

export interface ExplainedOption extends Chain {
  /** What the rule sets against the newcomer's bid. A closed option has none, nor has one under a user's rule. */
  readonly cost?: number;
  /** Why it may not be taken. */
  readonly closed?: string;
}

export interface OrderExplanation {
  readonly question: string;
  readonly robots: readonly Contestant[];
  /** One for each offer. The sentences count them from 1. */
  readonly options: readonly ExplainedOption[];
  readonly outcome: string;
  /** A sentence for each payment, or one that says that there is none. */
  readonly payments: readonly string[];
  /** How the rule weighs an option, and where the site's revenue goes. */
  readonly notes: readonly string[];
}

/** A contest, with what every rule's account of it needs. */
interface Facts {
  readonly auction: OrderAuction;
  readonly robots: readonly Contestant[];
  readonly chains: readonly Chain[];
  /** "robot 4", or "robots 4 and 2". */
  readonly name: (...ids: number[]) => string;
  /** The ids of the robots here that have this one's owner, itself included. */
  readonly fleetOf: (id: number) => number[];
}

/** What differs from rule to rule. */
interface Account {
  readonly options: readonly ExplainedOption[];
  readonly reason: string;
  readonly payments: readonly string[];
  readonly nobodyPays: string;
  readonly note: string;
}

const total = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);
const gainOf = ({ bid, cost }: ExplainedOption): number => (cost === undefined ? -Infinity : bid - cost);

/** What each robot pays the site. The newcomer's recorded payment includes what it pays the others. */
function sitePayments({ payments }: OrderAuction): { robot: number; pay: number }[] {
  const passedOn = total(payments.map(({ gets = 0 }) => gets));
  return payments
    .map(({ robot, pay }, i) => ({ robot, pay: i === 0 ? pay - passedOn : pay }))
    .filter(({ pay }) => pay !== 0);
}

/** The subject of a sentence on what the site charges, which is one sum for all of an owner's robots. */
function payerOf({ name, fleetOf }: Facts, robot: number): string {
  const fleet = fleetOf(robot);
  return fleet.length > 1 ? `The owner of ${name(...fleet)}` : capital(name(robot));
}

/** Why the greatest gain is the chosen option's, or too small. `kind` names the options that could be taken. */
function byGain(options: readonly ExplainedOption[], chosen: number | null, kind: string): string {
  const gains = options.map(gainOf);
  if (chosen === null) {
    const tie = gains.includes(0) ? ", and a tie leaves the order as it is" : "";
    return `No ${kind} has a gain above zero${tie}.`;
  }
  const gain = `Its gain of ${figure(gains[chosen])}`;
  if (options.length === 1) return `${gain} is above zero.`;
  const isTied = gains.some((it, k) => k !== chosen && it === gains[chosen]);
  return `${gain} is the greatest of any ${kind}${isTied ? ", and among equals the first is taken" : ""}.`;
}

const against = (losses: readonly Loss[]): number => total(losses.map(({ counterBid }) => counterBid));

/** The sums behind a VCG payment: what the others could have had without the payer's bids, less what they have. */
function workingOf({ auction, chains, fleetOf }: Facts, payer: number, pay: number): string {
  const fleet = fleetOf(payer);
  const worths = chains.map(({ bid, losses }) => {
    const saved = fleet.includes(auction.robot) ? 0 : bid;
    const lost = against(losses.filter((it) => !fleet.includes(it.robot)));
    const terms = saved > 0 && lost > 0 ? ` (${figure(saved)} − ${figure(lost)})` : "";
    return {
      gain: saved - lost,
      text: `${saved < lost ? "lose" : "gain"} ${figure(Math.abs(saved - lost))}${terms}`,
    };
  });
  const actual = auction.chosen === null ? { gain: 0, text: "gain 0" } : worths[auction.chosen];
  const most = Math.max(0, ...worths.map(({ gain }) => gain));
  if (most - actual.gain !== pay) return "";
  if (most === 0) return `Without its bids nobody would yield. With them the others ${actual.text}.`;
  const best = worths.findIndex(({ gain }) => gain === most);
  const sum = `${figure(most)} ${actual.gain < 0 ? "+" : "−"} ${figure(Math.abs(actual.gain))} = ${figure(pay)}`;
  return `Without its bids option ${best + 1} would be taken, and the others would ${worths[best].text}. With them they ${actual.text}, and ${sum}.`;
}

function underAuction(facts: Facts): Account {
  const { auction, chains } = facts;
  const options = chains.map((chain) => ({ ...chain, cost: against(chain.losses) }));
  const payments = sitePayments(auction).map(({ robot, pay }) =>
    `${payerOf(facts, robot)} pays the site ${figure(pay)}, which is what its bids cost the others. ${workingOf(facts, robot, pay)}`.trim(),
  );
  return {
    options,
    reason: byGain(options, auction.chosen, "option"),
    payments,
    nobodyPays: "Nobody pays, since no owner's bids cost the others anything.",
    note: "A robot bids its weight for each step. A gain is the bid for the steps saved, less the bids for the steps lost.",
  };
}

function underTrade({ auction, robots, chains, name, fleetOf }: Facts): Account {
  const { robot: newcomer, chosen, price = 0 } = auction;
  const own = fleetOf(newcomer);
  const refusals = tradeRefusals({
    price,
    robots: robots.map(({ owner, weight = 0 }) => ({ owner, weight })),
    options: chains.map(({ saves, losses }) => ({
      saves,
      costs: robots.map(({ id }) => losses.find(({ robot }) => robot === id)?.steps ?? 0),
    })),
  });
  const options = chains.map((chain, k): ExplainedOption => {
    const causes = refusals[k].map(({ robot, reason }) =>
      reason === "not asked"
        ? `${name(robots[robot].id)} is not asked, since only one robot of its owner is`
        : `the weight of ${name(robots[robot].id)} is above the price`,
    );
    if (causes.length > 0) return { ...chain, closed: `Closed: ${causes.join("; ")}.` };
    const costs = chain.losses.map((it) => (own.includes(it.robot) ? it.counterBid : it.steps * price));
    return { ...chain, cost: total(costs) };
  });
  const losses = chosen === null ? [] : chains[chosen].losses;
  const payments = losses.flatMap(({ robot, steps }) => {
    if (steps === 0) return [];
    if (own.includes(robot))
      return [`${capital(name(robot))} is not paid, since ${name(newcomer)} has the same owner.`];
    const { gets = 0 } = auction.payments.find((it) => it.robot === robot) ?? {};
    return [
      `${capital(name(newcomer))} pays ${figure(gets)} to ${name(robot)}, which is ${counted(steps, "step")} at the price of ${figure(price)}.`,
    ];
  });
  const isAnyOpen = options.some(({ closed }) => !closed);
  return {
    options,
    reason: isAnyOpen ? byGain(options, chosen, "open option") : "Every option is closed.",
    payments,
    nobodyPays: "Nobody pays, since nobody loses time.",
    note: "A gain is what the steps saved are worth to the robot that plans, less the price of each step that another owner's robot loses. Robots of its own owner count at their weights.",
  };
}

/** The page has no copy of a user's rule, so it gives no reasons. */
function underOwnRule(facts: Facts): Account {
  const { auction, chains, name } = facts;
  const toSite = sitePayments(auction).map(
    ({ robot, pay }) =>
      `${payerOf(facts, robot)} ${pay > 0 ? `pays the site ${figure(pay)}` : `gets ${figure(-pay)} from the site`}.`,
  );
  const toYielders = auction.payments.flatMap(({ robot, gets = 0 }) => {
    if (gets === 0 || robot === auction.robot) return [];
    const [from, to] = gets > 0 ? [auction.robot, robot] : [robot, auction.robot];
    return [`${capital(name(from))} pays ${figure(Math.abs(gets))} to ${name(to)}.`];
  });
  return {
    options: chains,
    reason: "",
    payments: [...toYielders, ...toSite],
    nobodyPays: "Nobody pays.",
    note: "The site's own rule settled this. The page has no copy of it, and so does not say why.",
  };
}

function whatHappens({ auction: { robot, chosen }, chains, name }: Facts): string {
  if (chosen === null) return "Nobody yields.";
  const { saves, losses } = chains[chosen];
  const yielding = `${name(...losses.map((it) => it.robot))} ${losses.length > 1 ? "yield" : "yields"}`;
  return `Option ${chosen + 1} is taken: ${yielding}, and ${name(robot)} saves ${counted(saves, "step")}.`;
}

/** `followsOwn` is for a contest that comes straight after one of the same newcomer. */
export function explainOrder(
  auction: OrderAuction,
  nameOf: (id: number) => string,
  followsOwn = false,
): OrderExplanation {
  const { robot, rule, price = 0 } = auction;
  const robots = contestantsOf(auction);
  const name = (...ids: number[]): string => `robot${ids.length > 1 ? "s" : ""} ${joined(ids.map(nameOf))}`;
  const fleetOf = (id: number): number[] => {
    const owner = robots.find((it) => it.id === id)?.owner;
    return robots
      .filter((it) => it.id === id || (owner !== undefined && it.owner === owner))
      .map((it) => it.id);
  };
  const facts = { auction, robots, chains: chainsOf(auction), name, fleetOf };
  const isAuction = rule === undefined || rule === "auction";
  const { options, reason, payments, nobodyPays, note } = (
    isAuction ? underAuction : rule === "trade" ? underTrade : underOwnRule
  )(facts);

  // A record with no rule is one of up to three auctions for its job, and its held money was shared later.
  const start = rule === undefined && followsOwn ? "could also" : "plans a job. It could";
  const others = robots.length > 2 ? "others" : name(robots[1].id);
  const posted = isAuction ? "" : ` The site's price is ${figure(price)} a step.`;
  const hasRevenue = rule !== undefined && total(sitePayments(auction).map(({ pay }) => pay)) > 0;
  const revenue =
    "The site shares what it is paid among the robots whose owners took no part. If every owner took part, the money stays with the site.";
  return {
    question: `${capital(name(robot))} ${start} go ahead of ${others}, which would then yield: wait, or take another way.${posted}`,
    robots,
    options,
    outcome: `${whatHappens(facts)} ${reason}`.trim(),
    payments: payments.length > 0 ? payments : [nobodyPays],
    notes: hasRevenue ? [note, revenue] : [note],
  };
}
