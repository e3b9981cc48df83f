import { paper, sparcas, type Auction, type Mechanism, type Outcome } from "../../kernel/index.js";
import { tradeRefusals } from "../../models/as-built/order/refusals.js";
import type { OrderLine } from "../../models/io/order-lines.js";
import type { ContestLine, Line, Reply, RevenueLine, ShareReply } from "../../models/io/protocol.js";
import { isPlainPath, keepsHoldings } from "../as-built/plain-rules.js";
import type { SpecRule } from "./spec-rules.js";

type Answer = Readonly<Record<string, unknown>>;

function aboutMoves({ slots, bidders, room }: Auction, go: readonly boolean[], expected: Outcome): SpecRule {
  const movers = bidders.filter((_, i) => go[i]);
  const ends = bidders.flatMap(({ move, slot }, i) => {
    if (!go[i]) return move === "enter" ? [] : [slot];
    return move === "leave" ? [] : [move === "enter" ? slot : (slot + 1) % slots];
  });
  const worth = (moves: readonly boolean[]): number =>
    bidders.reduce((total, { bid }, i) => total + (moves[i] ? bid : 0), 0);
  if (movers.some(({ barred }) => barred)) return "A1";
  if (new Set(ends).size < ends.length) return "A2";
  if (ends.length === slots) return "A3";
  if (
    room?.some(
      (places, exit) => movers.filter((it) => it.move === "enter" && it.exit === exit).length > places,
    )
  )
    return "A4";
  return worth(go) < worth(expected.go) ? "A5" : "A6";
}

/** The rule for which a proposal must be refused. */
function aboutRefusal(line: OrderLine): SpecRule {
  const { robots, proposal } = line;
  if (proposal.some((route) => robots.some((it) => it.id === route.id && !keepsHoldings(it, route))))
    return "O4";
  return proposal.every((route) => isPlainPath(line, route)) ? "O3" : "O2";
}

function aboutShare({ fleet, held, rings }: RevenueLine, got: ShareReply, expected: ShareReply): SpecRule {
  for (const [r, { excluded }] of rings.entries()) {
    if (got.forgone[r] !== expected.forgone[r]) return excluded === fleet ? "R5" : "R2";
    if (got.remainders[r] !== expected.remainders[r]) return excluded === fleet ? "R5" : "R4";
  }
  const hasHeld = held > 0 || expected.held > 0;
  if (got.everyone !== expected.everyone) return hasHeld && got.everyone > expected.everyone ? "R5" : "R2";
  const hasRemainder = expected.remainders.some((remainder) => remainder > 0);
  return got.held > expected.held && hasRemainder ? "R4" : "R5";
}

function aboutChoice(line: ContestLine, chosen: unknown): SpecRule {
  const taken = line.options.findIndex((_, k) => k === chosen);
  if (taken < 0 && chosen !== null) return "P2";
  if (line.rule === "auction") return "O9";
  return taken >= 0 && tradeRefusals(line)[taken].length > 0 ? "O12" : "O13";
}

/** Whether `got` has the keys of `expected`, with values of the same types and lists of the same lengths. */
function hasForm(got: unknown, expected: unknown): boolean {
  if (typeof expected !== "object" || expected === null) return typeof got === typeof expected;
  if (typeof got !== "object" || got === null) return false;
  if (Array.isArray(expected) && !(Array.isArray(got) && got.length === expected.length)) return false;
  // `chosen` is a number or null, and `aboutChoice` checks it.
  return Object.entries(expected).every(
    ([key, value]) => key === "chosen" || hasForm((got as Answer)[key], value),
  );
}

/** The rule that an answer breaks, or nothing if it is right. Keys beyond the expected ones are ignored. */
export function ruleBroken(
  line: Line | string,
  got: Answer,
  expected: Reply,
  mechanism: Mechanism,
): SpecRule | undefined {
  if ("error" in expected) return typeof got.error === "string" ? undefined : "P3";
  if ("error" in got || !hasForm(got, expected) || typeof line === "string") return "P2";
  // Through JSON, so that -0 counts as 0.
  const differs = (key: string): boolean =>
    JSON.stringify(got[key]) !== JSON.stringify((expected as Answer)[key]);
  if (!Object.keys(expected).some(differs)) return undefined;
  if ("type" in line) {
    if (line.type === "rebate") return differs("forgone") ? "R2" : differs("everyone") ? "R1" : "R3";
    if (line.type === "share") return aboutShare(line, got as Answer & ShareReply, expected as ShareReply);
    if (line.type === "contest") {
      if (differs("chosen")) return aboutChoice(line, got.chosen);
      return line.rule === "auction" ? "O10" : "O14";
    }
    if (line.type === "order") return got.accepted ? aboutRefusal(line) : "O5";
    if (line.type === "move") return "O6";
    if (line.type === "depart") return "G3";
    return differs("room") || (expected as Answer).room === 0 ? "G1" : "G2";
  }
  if (differs("go"))
    return mechanism === sparcas || mechanism === paper
      ? aboutMoves(line, got.go as boolean[], expected as Outcome)
      : "V1";
  if (mechanism !== sparcas) return "V1";
  return line.bidders.some(({ owner }) => owner !== undefined) ? "A8" : "A7";
}
