import { counted, figure } from "../../../../models/io/figure.js";
import { explainOrder, type ExplainedOption, type OrderExplanation } from "../../built/explain.js";
import type { Contestant } from "../../built/options.js";
import { shortName } from "../../words.js";
import { byId, element, note, swatch } from "../dom.js";
import type { BuiltScene } from "./scene.js";

type Content = (Node | string)[];

const cell = (...content: Content): HTMLElement => element("td", {}, ...content);

function table(className: string, heads: readonly string[], bodies: readonly HTMLElement[]): HTMLElement {
  const head = element("tr", {}, ...heads.map((text) => element("th", {}, text)));
  return element("table", { className }, element("thead", {}, head), ...bodies);
}

/** The robots' owners and weights, as far as the record has them. */
function robotTable(robots: readonly Contestant[], label: (id: number) => Content): HTMLElement[] {
  const hasOwners = robots.some(({ owner }) => owner !== undefined);
  const hasWeights = robots.some(({ weight }) => weight !== undefined);
  if (!hasOwners && !hasWeights) return [];
  const rows = robots.map(({ id, owner, weight = null }) =>
    element(
      "tr",
      {},
      cell(...label(id)),
      ...(hasOwners ? [cell(owner === undefined ? "-" : shortName(owner))] : []),
      ...(hasWeights ? [element("td", { className: "weight" }, figure(weight))] : []),
    ),
  );
  const heads = ["robot", ...(hasOwners ? ["owner"] : []), ...(hasWeights ? ["weight"] : [])];
  return [table("robots", heads, [element("tbody", {}, ...rows)])];
}

function gainCell({ bid, cost }: ExplainedOption): HTMLElement {
  if (cost === undefined) return cell("closed");
  return cell(figure(bid - cost).replace("-", "−"), note(`${figure(bid)} −\u00a0${figure(cost)}`));
}

function optionTable(
  { options }: OrderExplanation,
  chosen: number | null,
  label: (id: number) => Content,
): HTMLElement {
  const hasGains = options.some(({ cost, closed }) => cost !== undefined || closed);
  const heads = ["#", "who would yield, and steps lost", "steps saved", ...(hasGains ? ["gain"] : [])];
  const bodies = options.map((option, k) => {
    const { saves, losses, closed } = option;
    const yielders = losses.map(({ robot, steps }) =>
      element("p", {}, ...label(robot), ` loses ${figure(steps)}`),
    );
    const cells = [cell(`${k + 1}`), cell(...yielders), cell(figure(saves))];
    const row = element("tr", {}, ...cells, ...(hasGains ? [gainCell(option)] : []));
    const why = closed ? [element("tr", {}, element("td", { className: "why", colSpan: 4 }, closed))] : [];
    return element("tbody", { className: k === chosen ? "chosen" : closed ? "closed" : "" }, row, ...why);
  });
  return table("options", heads, bodies);
}

/** An article for each contest of step `t`, and then their notes, each once. */
function contestsAt({ replay, colourOf, auctions }: BuiltScene, t: number): HTMLElement[] {
  const nameOf = (id: number): string => shortName(replay.nameOf(replay.indexOf(id)));
  const label = (id: number): Content => [swatch(colourOf(replay.indexOf(id))), nameOf(id)];
  const held = auctions.filter((it) => it.t === t).map(({ auction }) => auction);
  const explained = held.map((it, k) => explainOrder(it, nameOf, held[k - 1]?.robot === it.robot));
  const articles = explained.map((explanation, k) =>
    element(
      "article",
      {},
      element("p", {}, explanation.question),
      optionTable(explanation, held[k].chosen, label),
      element("p", {}, explanation.outcome),
      ...explanation.payments.map((text) => element("p", { className: "money" }, text)),
      ...robotTable(explanation.robots, label),
    ),
  );
  return [...articles, ...[...new Set(explained.flatMap(({ notes }) => notes))].map(note)];
}

function whyNone({ replay, chosen }: BuiltScene): string {
  const { traffic = "auction", auctions } = replay.facts;
  if (auctions.length === 0 && traffic !== "auction" && traffic !== "trade")
    return `With --traffic ${traffic} there are no auctions.`;
  const whose = chosen === undefined ? "" : ` with robot ${shortName(replay.nameOf(chosen))}`;
  return `There has been no ${replay.contestNoun}${whose} so far.`;
}

/** Shows the contests of the latest step that had any, so that they can be read while the run plays. */
export function showAuctions(scene: BuiltScene): void {
  const { replay, step, auctions, chosen } = scene;
  const latest = auctions.findLast(({ t }) => t <= step)?.t;
  const count = auctions.filter(({ t }) => t === latest).length;
  const noun = replay.contestNoun;
  const title = noun === "auction" ? "Auction" : "Contest";
  byId("auction-title").textContent =
    latest === undefined
      ? `${title}s`
      : `${count > 1 ? counted(count, noun) : title} at step ${figure(latest)}`;
  byId("auction").replaceChildren(
    ...(latest === undefined ? [note(whyNone(scene))] : contestsAt(scene, latest)),
  );
  byId("close").hidden = chosen === undefined;
  byId<HTMLButtonElement>("earlier").disabled = !auctions.some(({ t }) => t < step);
  byId<HTMLButtonElement>("later").disabled = !auctions.some(({ t }) => t > step);
}
