// Plants faults in the kernel, one at a time. With sampling off, none that changes an answer may end all `proved`.
import { createHash } from "node:crypto";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { program } from "commander";
import { seeded } from "../../dist/models/math/random.js";
import { Solver } from "../../dist/properties/proof/solver.js";
import { writeFigures } from "../manual.js";
import { lines as linesFor } from "./lines.js";
import { mutantsOf } from "./mutants.js";
import { tallyTable } from "./tally.js";

const options = program
  .option("--share <fraction>", "try only this share of the mutants, drawn by the seed", Number, 1)
  .option("--seed <s>", "for the share, and for the lengths at which loops are cut", Number, 1)
  .option("--only <pattern>", "try only the mutants whose description matches", (it) => new RegExp(it), /./)
  .option("--patience <seconds>", "after which a mutant counts as one that does not end", Number, 240)
  .parse()
  .opts();

const random = seeded(options.seed);
/** Short, among the numbers of bidders, and among the numbers of sets and lanes. */
const lengths = () => [1 + random(5), 6 + random(17), Math.round(23 * 2 ** (random(750) / 100))];
const sources = new Map(
  readdirSync("dist/kernel")
    .filter((name) => name.endsWith(".js"))
    .map((name) => [name, readFileSync(join("dist/kernel", name), "utf8")]),
);
const mutants = [...sources]
  .flatMap(([file, code]) => mutantsOf(file, code, lengths))
  .filter(({ name }) => random(10_000) < 10_000 * options.share && options.only.test(name));

const folder = mkdtempSync(join(tmpdir(), "sparcas-mutant-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(2));
symlinkSync(join(process.cwd(), "node_modules"), join(folder, "node_modules"), "junction");
/** A copy of the built package for each mutant that is tried at one time. */
const copies = Array.from({ length: Math.min(8, availableParallelism()) }, (_, k) => {
  for (const name of ["dist", "package.json"]) cpSync(name, join(folder, `${k}`, name), { recursive: true });
  return join(folder, `${k}`, "dist");
});

const solver = new Solver({ workers: copies.length, timeout: 60 });
const solved = new Map();
const lines = linesFor(options.seed);

/** The result of one stage of `trial.js`, or else "error" or "endless". */
async function trial(dist, workerData, seconds) {
  const worker = new Worker(new URL("trial.js", import.meta.url), {
    workerData: { dist, lines, ...workerData },
    resourceLimits: { maxOldGenerationSizeMb: 1024 },
  });
  let [isOpen, timer] = [true, undefined];
  const result = await new Promise((resolve) => {
    timer = setTimeout(resolve, 1000 * seconds, "endless");
    worker.on("error", () => resolve("error"));
    worker.on("message", async ({ result, query, index }) => {
      if (result) return resolve(result);
      const key = createHash("sha256").update(query).digest("base64");
      const answer = solved.get(key) ?? (await solver.check(query, "", () => isOpen));
      if (answer.status !== "unknown") solved.set(key, answer);
      worker.postMessage({ index, solved: answer });
    });
  });
  isOpen = false;
  clearTimeout(timer);
  await worker.terminate();
  return result;
}

const expected = await trial(copies[0], {}, 600);
const changedLine = (dist) => trial(dist, { expected, stage: "answers" }, options.patience / 4);

/** To save time, the claim that is likeliest to fail is first tried by itself. */
const LIKELIEST = {
  "feasible.js": "efficient",
  "guard.js": "gridlock-free",
  "contest.js": "as-built-trade-balanced",
  "right-of-way.js": "as-built-trade-balanced",
  "passing-order.js": "as-built-collision-free",
  "mutable-order-table.js": "as-built-collision-free",
};
async function verdictOn(dist, file, seconds = options.patience) {
  const first =
    file in LIKELIEST ? await trial(dist, { expected, claims: [LIKELIEST[file]] }, seconds) : "proved";
  return first === "proved" ? trial(dist, { expected }, seconds) : first;
}

// Otherwise every mutant would count as caught.
const control = [await changedLine(copies[0]), await verdictOn(copies[0], "guard.js", 600)];
if (control.join() !== "same,proved") throw new Error(`the kernel itself gives ${control.join(", ")}`);

const tally = {};
async function judge(dist, k, { file, kind, code, name }) {
  const path = join(dist, "kernel", file);
  writeFileSync(path, code);
  const changed = await changedLine(dist);
  const outcome = changed === "same" ? "same answers" : await verdictOn(dist, file);
  writeFileSync(path, sources.get(file));
  for (const row of [kind, "all"]) (tally[row] ??= {})[outcome] = (tally[row][outcome] ?? 0) + 1;
  console.error(`${k + 1}/${mutants.length} ${outcome}: ${name.slice(0, 200)}`);
  if (outcome === "proved")
    console.log(`FALSELY PROVED: ${name}\n  It answers this differently: ${String(changed).slice(0, 2000)}`);
}
const waiting = mutants.entries();
await Promise.all(
  copies.map(async (dist) => {
    for (const [k, mutant] of waiting) await judge(dist, k, mutant);
  }),
);
await solver.close();
const isWhole = process.argv.length === 2;
if (isWhole) await writeFigures("mutants", tallyTable(tally));
else console.log(tallyTable(tally));
process.exitCode = mutants.length === 0 || tally.all.proved ? 1 : 0;
