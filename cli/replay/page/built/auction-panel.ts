import { figure } from "../../../../models/io/figure.js";
import type { OrderAuction } from "../../../../models/as-built/order/auction.js";
import { explainOrder } from "../../built/explain.js";
import { byId, element, note, swatch } from "../dom.js";
import type { BuiltScene } from "./scene.js";

function auctionOf({ replay, colourOf }: BuiltScene, auction: OrderAuction, isAgain: boolean): HTMLElement {
  const nameOf = (id: number): string => replay.nameOf(replay.indexOf(id));
  const { question, outcome, payments } = explainOrder(auction, nameOf, isAgain);
  const robot = (id: number): (Node | string)[] => [
    swatch(colourOf(replay.indexOf(id))),
    element("bdi", {}, nameOf(id)),
  ];
  const cell = (...children: (Node | string)[]): HTMLElement => element("td", {}, ...children);
  const heads = [
    "who would yield",
    "steps lost",
    "its bid",
    "steps saved",
    `bid of robot ${nameOf(auction.robot)}`,
  ];
  const rows = auction.offers.map(({ yielder, costs, counterBid, saves, bid }, i) =>
    element(
      "tr",
      { className: i === auction.chosen ? "chosen" : "" },
      cell(...robot(yielder)),
      ...[costs, counterBid, saves, bid].map((number) => cell(figure(number))),
    ),
  );
  const head = element("thead", {}, element("tr", {}, ...heads.map((text) => element("th", {}, text))));
  return element(
    "article",
    {},
    element("p", {}, question),
    element("table", {}, head, element("tbody", {}, ...rows)),
    element("p", {}, outcome),
    ...payments.map((text) => element("p", { className: "money" }, text)),
  );
}

/** Shows the auctions of the latest step that had any, so that they can be read while the run plays. */
export function showAuctions(scene: BuiltScene): void {
  const { replay, step, auctions, chosen } = scene;
  const { traffic = "auction" } = replay.facts;
  const latest = auctions.findLast(({ t }) => t <= step)?.t;
  const held = auctions
    .filter(({ t }) => t === latest)
    .map(({ auction }, k, all) => auctionOf(scene, auction, all[k - 1]?.auction.robot === auction.robot));
  const whose = chosen === undefined ? "" : ` with robot ${replay.nameOf(chosen)}`;
  const none =
    traffic === "auction"
      ? `There has been no auction${whose} so far.`
      : `With --traffic ${traffic} there are no auctions.`;
  const bids =
    "A simulated robot bids its job's weight for each step. What is paid is shared among the robots whose owners did not bid.";
  byId("auction-title").textContent =
    latest === undefined
      ? "Auctions"
      : `${held.length > 1 ? `${held.length} auctions` : "Auction"} at step ${figure(latest)}`;
  byId("auction").replaceChildren(...held, note(held.length > 0 ? bids : none));
  byId("close").hidden = chosen === undefined;
  byId<HTMLButtonElement>("earlier").disabled = !auctions.some(({ t }) => t < step);
  byId<HTMLButtonElement>("later").disabled = !auctions.some(({ t }) => t > step);
}
