import { expect, test } from "vitest";
import { claims as ringClaims } from "../../properties/index.js";
import { networkClaims } from "../../properties/network/claims.js";
import { scratch, sparcas } from "../support/command.js";
import { BLOCKS, read, runTranscript } from "../support/transcripts.js";

// The claims about sites as built do not read the mechanism, so they are checked only for `paper`.
const ofMechanism = [...ringClaims, ...networkClaims].map(({ name }) => `--claim ${name}`).join(" ");
const documented = [
  ...read("docs/guides/write-a-mechanism.md").matchAll(/^\| `([a-z-]+\.ts)` +\| (.*)\|$/gm),
].map(([, file, claims]) => [
  `examples/mechanisms/${file} --slots 3 ${ofMechanism}`,
  claims.match(/(?<=`)[a-z][a-z-]+/g) ?? [],
]);

test("the manual lists six examples", () => expect(documented).toHaveLength(6));

test.each([
  ...documented,
  ["paper", ["fleet-truthful", "individually-rational", "gridlock-free", "entry-exit-robust"]],
])("verify %s", async (args, refuted) => {
  const { claims } = JSON.parse((await sparcas(`verify ${args} --json`)).stdout);
  const others = claims.filter(({ name }) => !refuted.includes(name) && name !== "network-collision-free");
  expect(claims.filter(({ verdict }) => verdict === "refuted").map(({ name }) => name)).toEqual(refuted);
  expect(others.filter(({ verdict }) => verdict !== "proved")).toEqual([]);
  expect(claims.filter(({ verdict }) => verdict === "undecided")).toEqual([]);
});

test.each(BLOCKS.filter(({ info, text }) => info === "console slow" && text.startsWith("$ sparcas verify ")))(
  "$title",
  ({ text }) => runTranscript(text),
);

test("a shard of six slots is proved, and says that it is partial", async () => {
  const { code, stdout } = await sparcas(
    "verify --slots 6 --shard 7/1000000 --claim truthful --claim deadlock-free",
  );
  expect(stdout).toMatch(/^sparcas: 2 proved\. This report is partial/);
  expect(code).toBe(0);
});

test("the command that verify prints replays the gridlock", async () => {
  const cwd = scratch();
  const found = await sparcas("verify naive --grid 16 --claim gridlock-free --runs 2 --save jam", { cwd });
  const replay = await sparcas(/sparcas (simulate .*)/.exec(found.stdout)[1], { cwd });
  const cycle = (text) => text.match(/^ +\d+ +x\d+y\d+ +robot \d+$/gm);
  expect([found.code, replay.code]).toEqual([1, 1]);
  expect(cycle(replay.stdout)).toHaveLength(4);
  expect(cycle(replay.stdout)).toEqual(cycle(found.stdout));
});
