// One copy of the built package, on its own thread: its answers, and then its verdicts with sampling off.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parentPort, workerData } from "node:worker_threads";

const { dist, lines, expected } = workerData;
const load = (file) => import(pathToFileURL(join(dist, file)));
const { sparcas } = await load("kernel/index.js");
const arithmetics = await load("kernel/arithmetic.js");
const { answer } = await load("models/io/protocol.js");
const { seeded } = await load("models/math/random.js");
const { randomRun } = await load("properties/as-built/random-runs.js");

function storyOf(seed) {
  const run = randomRun(seeded(seed));
  run.finish();
  return JSON.stringify([run.told(), run.faults]);
}

function answerTo(line) {
  try {
    if (typeof line === "number") return storyOf(line);
    if (Array.isArray(line)) return `${arithmetics[line[0]][line[1]](...line.slice(2))}`;
    const reply = answer(line, sparcas);
    return "error" in reply ? "refused" : JSON.stringify(reply);
  } catch {
    return "thrown";
  }
}

if (!expected) parentPort.postMessage({ result: lines.map(answerTo) });
else if (workerData.stage === "answers")
  parentPort.postMessage({ result: lines.find((line, i) => answerTo(line) !== expected[i]) ?? "same" });
else {
  const [{ Verification }, { Prover }, { Scheduler }] = await Promise.all(
    ["verification", "proof/prover", "proof/scheduler"].map((name) => load(`properties/${name}.js`)),
  );
  // Most queries are the same for every mutant, so the parent solves them and remembers.
  const asked = [];
  parentPort.on("message", ({ index, solved }) => asked[index](solved));
  const check = (query) =>
    new Promise((resolve) => parentPort.postMessage({ query, index: asked.push(resolve) - 1 }));
  const onVerdict = ({ verdict }) => verdict === "proved" || parentPort.postMessage({ result: "not proved" });
  const { claims } = workerData;
  /** Ends at a failed lemma, which leaves its claims undecided. Skipping lemmas can only let a mutant pass. */
  class Impatient extends Prover {
    async gapIn(topic, lemmas) {
      const gap = claims && topic === "contract" ? undefined : await super.gapIn(topic, lemmas);
      if (gap) parentPort.postMessage({ result: "not proved" });
      return gap;
    }
  }
  const verification = new Verification(sparcas, { claims, samples: 0, runs: 0, onVerdict });
  await verification.run(new Impatient({ check }, new Scheduler()));
  parentPort.postMessage({ result: "proved" });
}
