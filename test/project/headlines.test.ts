// The README repeats a few figures, which must be those that the scripts have written.
import { expect, test } from "vitest";
import { SCALES } from "../../models/experiments/sites.js";
import { read } from "../support/transcripts.js";

/** A cell of the first table after `mark`, by the first cells of its row and the head of its column. */
function cell(page, mark, row, column) {
  const [head, ...rows] = /^(\|.*\n)+/m
    .exec(read(page).split(mark)[1])[0]
    .split("\n")
    .map((line) =>
      line
        .split("|")
        .slice(1, -1)
        .map((text) => text.trim()),
    );
  return rows.find((cells) => row.every((text, i) => cells[i] === text))[head.indexOf(column)];
}

/** The answer to one question of the experiment on sites as built. */
const answer = (question) => read("docs/results/sites.md").split(`${question}** `)[1].split("\n")[0];

/** The least and the greatest mean in an answer. */
function span(question) {
  const means = answer(question)
    .match(/[\d.]+%?(?= ±)/g)
    .sort((a, b) => parseFloat(a) - parseFloat(b));
  return `${means[0]} to ${means.at(-1)}`;
}

test("the README's figures are the generated ones, and it has no others", () => {
  const figure = (part, ...where) => cell("docs/results/figures.md", `<!-- ${part} -->`, ...where);
  const locked = (rule) => figure("gridlock", ["16x16, 200 robots"], `\`${rule}\``);
  const trip = (robots) => figure("crowds", [robots], "mean");
  const saved = (robots) =>
    cell("docs/results/paper-experiments.md", "the share that the auction saves", [robots], "saved")
      .split(" ± ")
      .map(parseFloat);
  const [saving, interval] = saved("1,500");
  const tradeShare = /From ([\d.]+ to [\d.]+),/.exec(answer("two owners, as a share of `first-come`?"))[1];
  const liesGain = ["auction", "trade"].some(
    (rule) => !/none gains/.test(answer(`weights under \`${rule}\`?`)),
  );
  const phrases = [
    `16x16 grid, 200 robots end in a deadlock in ${locked("paper")} runs under the paper's rule`,
    `and in ${locked("sparcas").replace(/^0 of.*/, "none")} under ours`,
    `On 100x100, trips take ${trip("500")} times their shortest length with 500 robots`,
    `and ${trip("3,000")} times with 3,000`,
    `saves ${saved("500")[0]}% of value-weighted waiting with 500 robots on 100x100`,
    `and ${Math.abs(saving) < interval ? "nothing measurable" : `${saving}%`} with 1,500`,
    `value-weighted delay is ${span("weighted delay, against `first-come`?")} below that of first come`,
    `does ${span("against `route-lock`?")} times the jobs`,
    `costs two owners ${tradeShare} of what first come`,
    `by ${SCALES[0]} to ${SCALES.at(-1)} for a whole shift gains ${liesGain ? "" : "nothing measurable "}under`,
  ];
  const section = read("README.md").split("## Figures")[1].split("\n## ")[0].replace(/\s+/g, " ");
  for (const phrase of phrases) expect(section).toContain(phrase);
  expect(phrases.reduce((rest, phrase) => rest.replace(phrase, ""), section)).not.toMatch(/\d/);
});
