import type { Auction } from "../../kernel/index.js";
import type { GuardLine, Line } from "../../models/io/protocol.js";

/** Smaller numbers, the boldest first: 0, then half way, three quarters of the way, and so on. */
function* smallerNumbers(value: number): Generator<number> {
  for (let step = value; step >= 1; step = Math.floor(step / 2)) yield value - step;
}

/** Any JSON value with one item or key dropped, or one number lowered. Invalid results are filtered later. */
function* smallerValues(value: unknown, keep: readonly string[] = []): Generator<unknown> {
  if (typeof value === "number") yield* smallerNumbers(value);
  if (Array.isArray(value)) {
    const list = value as unknown[];
    for (const i of list.keys()) yield list.toSpliced(i, 1);
    for (const i of list.keys()) for (const item of smallerValues(list[i], keep)) yield list.with(i, item);
  } else if (typeof value === "object" && value !== null) {
    const entries = Object.entries(value as Record<string, unknown>);
    for (const i of entries.keys()) yield Object.fromEntries(entries.toSpliced(i, 1));
    for (const [key, field] of entries)
      if (!keep.includes(key))
        for (const smaller of smallerValues(field, keep)) yield { ...value, [key]: smaller };
  }
}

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

/** Lines that are each a little simpler than this one. */
export function* simpler(line: Line): Generator<Line> {
  if (!("type" in line)) yield* smallerAuctions(line);
  else if (line.type === "guard") yield* fewerLanes(line);
  const hasPlainIds = !("type" in line) && line.bidders.every(({ id }) => id <= line.bidders.length);
  yield* smallerValues(line, hasPlainIds ? ["id"] : []) as Generator<Line>;
}
