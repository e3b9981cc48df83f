import type { Auction } from "../../kernel/index.js";
import type { ContestLine, GuardLine, Line } from "../../models/io/protocol.js";
import { smallerNumbers, smallerValues } from "../proof/smaller-values.js";

/** Changes to all bidders at once, which keep ties and differences that single changes would break. */
function* smallerAuctions(auction: Auction): Generator<Auction> {
  const { bidders } = auction;
  for (const i of bidders.keys()) yield { ...auction, bidders: bidders.toSpliced(i, 1) };
  const rank = (id: number): number => bidders.filter((other) => other.id <= id).length;
  if (bidders.some(({ id }) => id > bidders.length))
    yield { ...auction, bidders: bidders.map((it) => ({ ...it, id: rank(it.id) })) };
  const lowest = Math.min(...bidders.map(({ bid }) => bid).filter((bid) => bid > 0));
  if (lowest === Infinity) return;
  for (const less of smallerNumbers(lowest))
    yield { ...auction, bidders: bidders.map((it) => ({ ...it, bid: Math.max(0, it.bid - lowest + less) })) };
}

/** Without one lane, and with those that led to it leading where it led. */
function* fewerLanes({ lanes, from, type }: GuardLine): Generator<GuardLine> {
  for (const gone of lanes.keys()) {
    const moved = (l: number): number => (l > gone ? l - 1 : l);
    const rest = lanes.toSpliced(gone, 1).map((lane) => {
      const next = lane.next === gone ? lanes[gone].next : lane.next;
      return { ...lane, next: next === undefined || next === gone ? undefined : moved(next) };
    });
    if (gone !== from) yield { type, lanes: rest, from: moved(from) };
  }
}

/** Changes to several values at once, where a single one would make the line invalid or break a tie. */
function* smallerContests(line: ContestLine): Generator<ContestLine> {
  const { robots, options, price } = line;
  for (let gone = 1; gone < robots.length; gone++)
    yield {
      ...line,
      robots: robots.toSpliced(gone, 1),
      options: options.map(({ saves, costs }) => ({ saves, costs: costs.toSpliced(gone, 1) })),
    };
  for (const amount of new Set(robots.map(({ weight }) => weight)))
    for (const less of smallerNumbers(amount))
      yield {
        ...line,
        price: price === amount ? less : price,
        robots: robots.map((it) => (it.weight === amount ? { ...it, weight: less } : it)),
      };
  for (const steps of new Set(options.map(({ saves }) => saves)))
    for (const less of smallerNumbers(steps))
      yield { ...line, options: options.map((it) => (it.saves === steps ? { ...it, saves: less } : it)) };
}

/** Lines that are each a little simpler than this one. */
export function* simpler(line: Line): Generator<Line> {
  if (!("type" in line)) yield* smallerAuctions(line);
  else if (line.type === "guard") yield* fewerLanes(line);
  else if (line.type === "contest") yield* smallerContests(line);
  const hasPlainIds = !("type" in line) && line.bidders.every(({ id }) => id <= line.bidders.length);
  yield* smallerValues(line, { keep: hasPlainIds ? ["id"] : [], dropsKeys: true }) as Generator<Line>;
}
