import type { Auction, Bidder } from "../../kernel/index.js";
import { figure } from "../../models/io/figure.js";
import type {
  ClaimReport,
  Counterexample,
  FailedRun,
  Replay,
  Report,
  SettledContest,
} from "../../properties/index.js";
import { waitingText } from "../shared/summary-text.js";
import { indent, table, visible } from "../shared/table.js";

function wants({ move, slot, barred, exit }: Bidder, { slots, room }: Auction): string {
  const where = {
    enter: `enter slot ${slot}`,
    circle: `slot ${slot} -> ${(slot + 1) % slots}`,
    leave: `leave slot ${slot}`,
  };
  const limit = room && exit !== undefined ? `, exit ${exit} (room ${room[exit]})` : "";
  return `${where[move]}${limit}${barred ? ", barred" : ""}`;
}

export function auctionText(
  { auction, outcome, next }: Replay,
  marked: readonly number[] = [],
  asListed = false,
): string {
  const owned = auction.bidders.some(({ owner }) => owner !== undefined);
  const inputs = Object.keys(auction.bidders[0]?.inputs ?? {});
  const rows = auction.bidders
    .map((bidder, i) => ({ bidder, moves: outcome.go[i], pays: outcome.pay[i] }))
    .sort((a, b) => (asListed ? 0 : a.bidder.id - b.bidder.id))
    .map(({ bidder, moves, pays }) => [
      bidder.id,
      wants(bidder, auction),
      bidder.bid,
      ...inputs.map((name) => bidder.inputs?.[name] ?? ""),
      moves ? "yes" : "no",
      pays,
      ...(owned ? [bidder.owner ?? ""] : []),
      marked.includes(bidder.id) ? "<-" : "",
    ]);
  const head = ["robot", "wants", "bid", ...inputs, "moves", "pays", ...(owned ? ["owner"] : []), ""];
  const then = next ? `\n  and at the next step:\n${auctionText(next, marked)}` : "";
  const right = [2, ...inputs.map((_, k) => 3 + k), 4 + inputs.length];
  const shared = Object.entries(auction.inputs ?? {}).map(([name, value]) => `${name} = ${value}`);
  return (
    indent(
      [table([head, ...rows], { right }), ...(shared.length > 0 ? [`with ${shared.join(", ")}`] : [])].join(
        "\n",
      ),
    ) + then
  );
}

function contestText({ contest, settlement }: SettledContest, marked: readonly number[] = []): string {
  const { robots, options, price = 0 } = contest;
  const { chosen, pay, gets } = settlement;
  const steps = (robot: number): string[] =>
    options.map(({ saves, costs }) => (robot === 0 ? `saves ${saves}` : `loses ${costs[robot]}`));
  const rows = robots.map(({ weight, owner = "" }, robot) => [
    robot === 0 ? "1, newcomer" : robot + 1,
    owner,
    weight,
    ...steps(robot),
    pay[robot],
    gets[robot],
    marked.includes(robot + 1) ? "<-" : "",
  ]);
  const head = ["robot", "owner", "weight", ...options.map((_, k) => `option ${k + 1}`), "pays", "gets", ""];
  const result = chosen === null ? "The order stands" : `Option ${chosen + 1} is taken`;
  const right = [2, head.length - 3, head.length - 2];
  return indent(
    `${table([head, ...rows], { right })}\n${result}${price > 0 ? `, with the price at ${price}` : ""}.`,
  );
}

/** Gives the command that replays a run. */
export type ReplayCommand = (run: FailedRun) => string;

function runText(run: FailedRun, command: ReplayCommand): string[] {
  const waiting = run.waiting?.length ? [waitingText(run.waiting)] : [];
  return [
    ...waiting,
    indent(`jobs.csv:\n${indent(run.jobsFile.trimEnd().split("\n").map(visible).join("\n"))}`),
    indent(command(run)),
  ];
}

function explorationText({ path }: NonNullable<Counterexample["exploration"]>): string {
  const rows = path.map((state, step) => [step, state.map(({ cell }) => cell).join(" ") || "none"]);
  return indent(
    `${table([["step", "cells with a robot"], ...rows])}\n--json has the network and the robots' plans.`,
  );
}

function orderText({ edges, conflicts, events }: NonNullable<Counterexample["order"]>): string {
  const pairs = conflicts.map((pair) => pair.join(" with ")).join(", ");
  const floor = `Edges: ${edges.map(({ id, from, to }) => `${id} (${from} to ${to})`).join(", ")}.${pairs && ` In conflict: ${pairs}.`}`;
  return indent(`${floor}\n\n${events.map((event, k) => `${k + 1}. ${event}`).join("\n")}`);
}

function counterexampleText(
  claim: ClaimReport,
  example: Counterexample,
  mechanism: string,
  command: ReplayCommand,
): string {
  const {
    auction,
    outcome,
    alternative,
    further = [],
    change = "With the lie",
    robots,
    run,
    exploration,
  } = example;
  const asListed = change === "In another order";
  return [
    `refuted  ${claim.name}  (${mechanism}${auction ? `, ${auction.slots} slots` : ""})`,
    ...(auction && outcome ? [auctionText({ auction, outcome, next: example.next }, robots, asListed)] : []),
    ...(alternative ? [indent(`${change}:`), auctionText(alternative, robots, asListed)] : []),
    ...further.flatMap((replay) => [indent("And:"), auctionText(replay, robots)]),
    ...(example.contests ?? []).flatMap((it, k) => [
      ...(k > 0 ? [indent(`${change}:`)] : []),
      contestText(it, robots),
    ]),
    ...(example.order ? [orderText(example.order)] : []),
    indent(example.explanation),
    ...(run ? runText(run, command) : []),
    ...(exploration ? [explorationText(exploration)] : []),
  ].join("\n\n");
}

function samplingText({ claims, seed }: Report): string[] {
  const proved = claims.flatMap(({ verdict, sampled }) => (verdict === "proved" && sampled ? [sampled] : []));
  const [runs, contested] = (["runs", "contested"] as const).map((key) =>
    proved.reduce((total, it) => total + it[key], 0),
  );
  if (runs === 0) return [];
  return [`Also sampled on integers: ${figure(runs)} cases, ${figure(contested)} contested, seed ${seed}.`];
}

export function reportText(report: Report, command: ReplayCommand): string {
  const { claims, partial } = report;
  const mechanism = visible(report.mechanism);
  const verdicts = ["proved", "tested", "refuted", "undecided"].flatMap((verdict) => {
    const count = claims.filter((claim) => claim.verdict === verdict).length;
    return count > 0 ? [`${count} ${verdict}`] : [];
  });
  const nameWidth = Math.max(5, ...claims.map(({ name }) => name.length));
  const scopeWidth = Math.max(40, (process.stdout.columns || 110) - nameWidth - 14);
  const rows = claims.map(({ name, verdict, scope }) => [name, verdict, scope]);
  const examples = claims.flatMap((claim, k) => {
    const example = claim.counterexample;
    if (!example) return [];
    const twin = claims.slice(0, k).find(({ counterexample }) => counterexample === example);
    if (twin) return [`refuted  ${claim.name}  (${mechanism}): by the run shown for ${twin.name}`];
    return [counterexampleText(claim, example, mechanism, command)];
  });
  return [
    `${mechanism}: ${verdicts.join(", ")}${partial ? ". This report is partial: a claim holds only if every shard proves it." : ""}`,
    table([["claim", "verdict", "scope"], ...rows], { widths: [nameWidth, 9, scopeWidth] }),
    ...samplingText(report),
    ...examples,
  ].join("\n\n");
}
