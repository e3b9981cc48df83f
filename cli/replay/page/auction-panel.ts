import { sum, integers, type Bidder } from "../../../kernel/index.js";
import { figure } from "../../../models/io/figure.js";
import { explain, slotWanted, type Explanation } from "../explain.js";
import type { Replay } from "../replay.js";
import type { Colouring } from "./colours.js";
import { byId, element, note, swatch } from "./dom.js";
import type { DrawnStep } from "./draw-robots.js";
import { ringDiagram } from "./ring-diagram.js";

const wish = (bidder: Bidder, slots: number): string =>
  bidder.move === "circle"
    ? `${bidder.slot} → ${slotWanted(bidder, slots)}`
    : `${bidder.move} ${bidder.slot}`;

function bidTable({ rows }: Explanation, slots: number, colouring: Colouring): HTMLElement {
  const head = ["robot", "wants", "bid", "moves", "pays"].map((name) => element("th", {}, name));
  const bodies = rows.map(({ bidder, moves, pays, why }) => {
    const owner = bidder.owner === undefined ? [] : [element("bdi", { className: "note" }, bidder.owner)];
    const facts = element(
      "tr",
      {},
      element("td", {}, swatch(colouring.colourOf(bidder.id)), `${bidder.id}`, ...owner),
      ...[wish(bidder, slots), figure(bidder.bid), moves ? "yes" : "no"].map((text) =>
        element("td", {}, text),
      ),
      element("td", { className: pays === 0 ? "" : "pays" }, figure(pays)),
    );
    const reason = element("tr", {}, element("td", { className: "why", colSpan: 5 }, why));
    return element("tbody", {}, facts, ...(why ? [reason] : []));
  });
  return element("table", {}, element("thead", {}, element("tr", {}, ...head)), ...bodies);
}

function contentOf(replay: Replay, { floor, moment, colouring, ring }: DrawnStep): Node[] {
  if (ring === undefined) return [note("Click a ring to see who bid what, who moved, who paid and why.")];
  const held = replay.auctionsAt(moment.t).find((it) => it.ring === ring);
  if (!held) return [note("No robot bid here at this step.")];
  const explanation = explain(held, replay.facts, (id) => moment.broken.has(id));
  const revenue = sum(integers, held.outcome.pay);
  const rebate = `The ${figure(revenue)} paid is shared among the robots whose owners did not bid here. If every owner bid here, it stays with the site.`;
  return [
    element(
      "figure",
      {},
      ringDiagram(replay.facts.network, floor, ring, explanation, colouring),
      element("figcaption", { className: "note" }, "Before the step"),
    ),
    element("p", {}, explanation.summary),
    bidTable(explanation, held.auction.slots, colouring),
    ...[explanation.footnote, revenue > 0 ? rebate : ""].filter(Boolean).map(note),
  ];
}

/** Shows the chosen ring's auction at the scene's step. */
export function showAuction(replay: Replay, scene: DrawnStep): void {
  const { ring, moment } = scene;
  byId("auction-title").textContent =
    ring === undefined ? "Auctions" : `Ring ${ring}, step ${figure(moment.t)}`;
  byId("auction").replaceChildren(...contentOf(replay, scene));
  byId("close").hidden = ring === undefined;
  byId<HTMLButtonElement>("earlier").disabled = !replay.contest(moment.t, -1, ring);
  byId<HTMLButtonElement>("later").disabled = !replay.contest(moment.t, 1, ring);
}
