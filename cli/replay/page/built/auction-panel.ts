import { counted, figure } from "../../../../models/io/figure.js";
import { explainOrder, type ExplainedOption, type OrderExplanation } from "../../built/explain.js";
import type { Contestant } from "../../built/options.js";
import type { RecordedAuction } from "../../built/recording.js";
import type { BuiltReplay } from "../../built/replay.js";
import { robotName, stepName } from "../../built/sentences.js";
import { capital, shortName, signed } from "../../words.js";
import { byId, element, note, replaceIfChanged, swatch, table } from "../dom.js";
import type { BuiltScene } from "./scene.js";

type Content = (Node | string)[];

const cell = (...content: Content): HTMLElement => element("td", {}, ...content);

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
  return cell(signed(bid - cost), note(`${figure(bid)} −\u00a0${figure(cost)}`));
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

/** An article for each contest, and then their notes, each once. */
function articlesOf({ replay, colourOfBidder }: BuiltScene, held: readonly RecordedAuction[]): HTMLElement[] {
  const nameOf = (id: number): string => shortName(replay.nameOf(replay.indexOf(id)));
  const notes = new Set<string>();
  const articles = held.map(({ t, auction }, k) => {
    const explanation = explainOrder(auction, nameOf, held[k - 1]?.auction.robot === auction.robot);
    const label = (id: number): Content => {
      const bidder = explanation.robots.find((it) => it.id === id) ?? { id };
      return [swatch(colourOfBidder(bidder, t)), nameOf(id)];
    };
    for (const text of explanation.notes) notes.add(text);
    return element(
      "article",
      {},
      element("p", {}, explanation.question),
      optionTable(explanation, auction.chosen, label),
      element("p", {}, explanation.outcome),
      ...explanation.payments.map((text) => element("p", { className: "money" }, text)),
      ...robotTable(explanation.robots, label),
    );
  });
  return [...articles, ...[...notes].map(note)];
}

const holdsContests = ({ facts: { traffic = "auction", auctions } }: BuiltReplay): boolean =>
  auctions.length > 0 || traffic === "auction" || traffic === "trade";

function whyNone({ replay, chosen, step }: BuiltScene): string {
  const noun = replay.contestNoun;
  if (!holdsContests(replay)) return `With --traffic ${replay.facts.traffic} there are no auctions.`;
  if (chosen === undefined)
    return `Choose a robot that waits, to see the ${noun} that decided its wait, if one did.`;
  if (!replay.waits(chosen, step)) return `${capital(robotName(replay, chosen))} waits for nobody.`;
  const { state, cause = "unknown" } = replay.activityOf(chosen, step) ?? {};
  if (cause === "yielded" || cause === "not-taken")
    return `There is no record of the ${noun} that decided this wait.`;
  const isUnknown = state === "waiting" && cause === "unknown";
  return isUnknown ? `There is no record of what decided this wait.` : `No ${noun} decided this wait.`;
}

/**
 * Shows the contest that decided the chosen robot's wait. Those of the step itself are shown only if the user went there
 * for them, or has paused and reads about no wait, since they would be taken for its cause.
 */
export function showAuctions(
  scene: BuiltScene,
  { isPlaying, isSought }: Record<"isPlaying" | "isSought", boolean>,
): void {
  const { replay, step, auctions, chosen, points } = scene;
  const noun = replay.contestNoun;
  const contest = chosen === undefined || isSought ? undefined : replay.activityOf(chosen, step)?.contest;
  const showsWait = (chosen === undefined ? [...points.keys()] : [chosen]).some((it) =>
    replay.waits(it, step),
  );
  const ofStep = isSought || !(isPlaying || showsWait) ? auctions.filter(({ t }) => t === step) : [];
  const shown = contest === undefined ? ofStep : [replay.facts.auctions[contest]];
  const heldAt = shown.length > 0 ? stepName(replay, shown[0].t) : "";
  byId("auction-title").textContent =
    contest !== undefined
      ? `The ${noun} at ${heldAt}, which decided this wait`
      : capital(
          shown.length === 0
            ? `${noun}s`
            : `${shown.length > 1 ? counted(shown.length, noun) : noun} at ${heldAt}`,
        );
  replaceIfChanged(
    byId("auction"),
    ...(shown.length > 0 ? articlesOf(scene, shown) : [note(whyNone(scene))]),
  );
  byId<HTMLButtonElement>("earlier").disabled = !auctions.some(({ t }) => t < step);
  byId<HTMLButtonElement>("later").disabled = !auctions.some(({ t }) => t > step);
}
