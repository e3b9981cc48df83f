// A `decide` program with one fault, named by its argument.
import { createInterface } from "node:readline";
import { sparcas } from "../../dist/kernel/index.js";
import { answer } from "../../dist/models/io/protocol.js";

const fault = process.argv[2];
const rightly = (line) => answer(JSON.stringify(line), sparcas);
const eachBidder = (change) => (line) => rightly({ ...line, bidders: line.bidders?.map(change) });

const eachRobot = (change) => (line) =>
  rightly({ ...line, robots: line.robots.map((robot, r) => change(robot, r, line)) });
const underTrade = (wrongly) => (line) => (line.rule === "trade" ? wrongly(line) : rightly(line));
const onShare = (wrongly) => (line) => (line.type === "share" ? wrongly(line) : rightly(line));
const isRival = ({ robots }, r) => r > 0 && (robots[r].owner ?? r) !== robots[0].owner;

const faults = {
  "list-order": eachBidder((bidder, i) => ({ ...bidder, id: 99 - i })),
  floats: eachBidder((bidder) => ({ ...bidder, bid: Math.fround(bidder.bid) })),
  "zero-stands": eachBidder((bidder) => ({ ...bidder, barred: bidder.barred || bidder.bid === 0 })),
  "no-bars": eachBidder((bidder) => ({ ...bidder, barred: undefined })),
  "no-owners": eachBidder((bidder) => ({ ...bidder, owner: undefined })),
  "no-room": (line) => rightly({ ...line, room: undefined }),
  "auctions-only": (line) => (line.type ? { error: "no slots" } : rightly(line)),
  "short-probe": (line) =>
    rightly(
      line.lanes ? { ...line, lanes: line.lanes.map((it, l) => (l > 99 ? { ...it, free: 2 } : it)) } : line,
    ),
  "lost-remainder": (line) => (line.type === "rebate" ? { ...rightly(line), held: 0 } : rightly(line)),
  "remainder-held": onShare((line) => {
    const { remainders, held, ...rest } = rightly(line);
    return { ...rest, remainders: remainders.map(() => 0), held: remainders.reduce((a, b) => a + b, held) };
  }),
  "held-shared": onShare((line) => {
    const reply = rightly(line);
    const each = line.fleet && Math.floor(line.held / line.fleet);
    return { ...reply, everyone: reply.everyone + each, held: reply.held - each * line.fleet };
  }),
  "share-among-all": onShare((line) =>
    rightly({
      ...line,
      rings: line.rings.map((it) => (it.excluded < line.fleet ? { ...it, excluded: 0 } : it)),
    }),
  ),
  "share-as-rebate": onShare((line) => rightly({ ...line, type: "rebate" })),
  "share-crashes": onShare(() => process.exit(1)),
  "share-is-noise": onShare(() => "what is that?"),
  "first-price"(line) {
    const reply = rightly(line);
    const bid = line.robots[0].weight * (line.options[reply.chosen]?.saves ?? 0);
    return line.rule === "auction" ? { ...reply, pay: reply.pay.with(0, bid) } : reply;
  },
  "last-of-equals"(line) {
    const reply = rightly({ ...line, options: line.options.toReversed() });
    return reply.chosen === null ? reply : { ...reply, chosen: line.options.length - 1 - reply.chosen };
  },
  "none-is-minus-one": (line) => ({ ...rightly(line), chosen: rightly(line).chosen ?? -1 }),
  "owners-ignored": eachRobot(({ weight }) => ({ weight })),
  "owners-in-any-case": eachRobot((robot) => ({ ...robot, owner: robot.owner?.toLowerCase() })),
  "no-owner-is-one": eachRobot((robot) => ({ owner: "nobody", ...robot })),
  "float-weights": eachRobot((robot) => ({ ...robot, weight: Math.fround(robot.weight) })),
  "payments-of-32-bits": (line) => ({ ...rightly(line), pay: rightly(line).pay.map((due) => due >>> 0) }),
  "both-asked": underTrade(
    eachRobot((robot, r, line) => (isRival(line, r) ? { weight: robot.weight } : robot)),
  ),
  "below-the-price": underTrade(
    eachRobot((robot, r, line) =>
      isRival(line, r) && robot.weight === line.price ? { ...robot, weight: robot.weight + 1 } : robot,
    ),
  ),
  "rivals-unpaid": underTrade((line) => ({ ...rightly(line), gets: line.robots.map(() => 0) })),
  "no-conflicts": (line) => rightly({ ...line, conflicts: [] }),
  "takes-back": (line) =>
    rightly({ ...line, robots: line.robots.filter(({ id }) => !line.proposal?.some((it) => it.id === id)) }),
  "whoever-asks": (line) =>
    line.type === "move" ? { go: line.robots.map((it) => it.released < it.legs.length) } : rightly(line),
  "one-at-a-time": (line) => (line.proposal?.length > 1 ? { accepted: false } : rightly(line)),
  "any-turns": (line) =>
    line.proposal?.some(({ legs }) => legs.length > 1 && legs[0].turn === legs[1].turn)
      ? { accepted: true }
      : rightly(line),
  crash(line) {
    if (line.bidders?.length > 1) throw new Error("two robots!");
    return rightly(line);
  },
};

let kept = "";
for await (const text of createInterface({ input: process.stdin })) {
  if (!text.trim() && fault === "stops-at-blank") process.exit();
  if (!text.trim() && fault !== "answers-blank") continue;
  let reply = answer(fault === "true-is-one" ? text.replace('"bid":true', '"bid":1') : text, sparcas);
  if (reply.error && fault === "lenient") reply = { go: [], pay: [] };
  else if (!reply.error && faults[fault]) reply = faults[fault](JSON.parse(text));
  if (fault === "noise") console.log("thinking...");
  if (fault === "twice") console.log(JSON.stringify(reply));
  if (fault === "hang") await new Promise((resolve) => setTimeout(resolve, 60_000));
  if (fault === "buffer") kept += `${JSON.stringify(reply)}\n`;
  else console.log(JSON.stringify(reply));
}
process.stdout.write(kept);
