// Mechanisms that once got a false proof, a wrong answer or a crash.
import { join } from "node:path";
import { expect, test } from "vitest";
import { decide } from "../../kernel/index.js";
import { loadModule } from "../../models/user-mechanism/load.js";
import { verify } from "../../properties/index.js";
import { ROOT, sparcas } from "../support/command.js";
import { mutant } from "../support/mutant.js";
import { read } from "../support/transcripts.js";

const FOLDER = "test/fixtures/mechanisms";
const run = (args, input, main) =>
  sparcas(args, { cwd: join(ROOT, FOLDER), input: input && read(`${FOLDER}/${input}`), main });
const claimsOf = async (args) => JSON.parse((await run(`verify ${args} --json`)).stdout).claims;

test.each([
  ["hybrid.ts --claim truthful", 9],
  ["convoy.ts --claim fleet-truthful", 3],
  ["fills-ring.ts --slots 3 --claim deadlock-free", 3],
  ["doubling.ts --slots 3 --claim individually-rational", 3],
])("verify %s is refuted on %i slots", async (args, slots) =>
  expect(await claimsOf(args)).toMatchObject([
    { verdict: "refuted", counterexample: { auction: { slots } } },
  ]),
);

test("with sampling off, the library proves hybrid only for the size that it lists", async () => {
  const hybrid = await loadModule(join(ROOT, FOLDER, "hybrid.ts"));
  const { claims } = await verify(hybrid, { claims: ["truthful"], slots: [3], samples: 0 });
  expect(claims).toMatchObject([{ verdict: "proved", covers: { slots: [3] } }]);
  const paid = read(`${FOLDER}/hybrid.jsonl`)
    .trim()
    .split("\n")
    .map((line) => decide(JSON.parse(line), hybrid).pay);
  expect(paid).toEqual([[10], [0], [0]]);
});

test.each([8, 14, 22])("a kernel whose worth stops after %i bidders has nothing proved", async (most) => {
  const { main } = mutant("kernel/best.js", [
    "fold(go.length, money.zero",
    `fold(Math.min(${most}, go.length), money.zero`,
  ]);
  const { stdout } = await run(
    "verify --slots 3 --samples 0 --runs 0 --claim truthful --claim gridlock-free --json",
    undefined,
    main,
  );
  expect(JSON.parse(stdout).claims.map(({ verdict }) => verdict)).toEqual(["undecided", "undecided"]);
});

test("negative keys break ties", async () =>
  expect((await run("decide --mechanism fcfs.ts", "fcfs.jsonl")).stdout).toBe(
    '{"go":[true,false],"pay":[0,0]}\n{"go":[false,true],"pay":[0,0]}\n',
  ));

test.each([
  [
    "decide --mechanism throughput.ts",
    /line 4: overflow: a sum inside money.bestOf reaches 2\^53/,
    "throughput.jsonl",
  ],
  [
    "verify micro.ts --slots 3 --claim non-negative-surplus",
    /overflow: with valid bids the payments of one auction add up/,
  ],
  ["verify lottery.ts", /lottery.ts, line 6: overflow: .* with valid ids/],
])("%s names the overflow in one line", async (args, message, input) => {
  const { code, stderr } = await run(args, input);
  expect(stderr.split("\n").filter((line) => /^(?!\[|refuted|proved)./.test(line))).toEqual([
    expect.stringMatching(message),
  ]);
  expect(code).toBe(2);
});

test("balanced books with a deficit get a remark", async () =>
  expect(await claimsOf("groves.ts --slots 3 --claim budget-balanced")).toMatchObject([
    { verdict: "proved", scope: expect.stringContaining("the rebates then charge the other robots") },
  ]));

test("a slow claim keeps no other's verdict waiting", async () => {
  const { stdout, stderr, code } = await run(
    "verify greedy.ts --slots 3 --claim gridlock-free --claim efficient --time-limit 40",
  );
  expect(stderr.match(/^[a-z]+ +[a-z-]+$/gm)[0]).toBe("refuted    efficient");
  expect(stdout).toMatch(/gridlock-free +undecided/);
  expect(code).toBe(1);
});
