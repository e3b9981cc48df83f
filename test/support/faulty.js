// A `decide` program with one fault, named by its argument.
import { createInterface } from "node:readline";
import { sparcas } from "../../dist/kernel/index.js";
import { answer } from "../../dist/models/io/protocol.js";

const fault = process.argv[2];
const rightly = (line) => answer(JSON.stringify(line), sparcas);
const eachBidder = (change) => (line) => rightly({ ...line, bidders: line.bidders?.map(change) });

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
