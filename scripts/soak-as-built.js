// Usage: npm run soak:as-built [-- RUNS [FIRST_SEED]]
// Runs robots on random sites as built, and fails if any run collides, locks or leaves a job undone.
import { faultOf, randomRun } from "./random-site.js";

const [runs = 10_000, first = 1] = process.argv.slice(2).map(Number);
if (!(Number.isInteger(runs) && runs > 0 && Number.isInteger(first) && first >= 0)) {
  console.error("usage: npm run soak:as-built [-- RUNS [FIRST_SEED]]");
  process.exit(2);
}
let faults = 0;
for (let seed = first; seed < first + runs; seed++) {
  const fault = faultOf(randomRun(seed, undefined, seed % 3 === 0));
  if (fault === undefined) continue;
  faults++;
  console.log(`seed ${seed}: ${fault}`);
}
console.log(`${runs} runs from seed ${first}: ${faults} with a collision, a deadlock or a job left undone`);
process.exitCode = faults > 0 ? 1 : 0;
