// Holds the verifier's verdicts on random mechanisms and claims against brute force. Sampling is off, so that
// only the proofs speak.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { program } from "commander";
import { loadClaims } from "../../dist/cli/verify/claims-file.js";
import { seeded } from "../../dist/models/math/random.js";
import { loadModule } from "../../dist/models/user-mechanism/load.js";
import { verify } from "../../dist/properties/index.js";
import { table, writeFigures } from "../manual.js";
import { counterexampleOn, holdsIn } from "./brute-force.js";
import { randomClaim, randomMechanism } from "./cases.js";

const options = program
  .option("--cases <n>", "how many pairs of a mechanism and a claim", Number, 100)
  .option("--seed <s>", "of the first pair; each further one takes the next", Number, 1)
  .parse()
  .opts();

const folder = mkdtempSync(join(tmpdir(), "sparcas-cross-check-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

/** The value as plain JavaScript, and as `load` gives it. Odd seeds take the library's way, and even ones the command's. */
async function moduleOf(name, text, seed, load) {
  const write = (path, kernel) => {
    writeFileSync(path, `import { largestSets, sparcas, sum } from "${kernel}";\nexport default ${text};\n`);
    return path;
  };
  const kernel = new URL("../../dist/kernel/index.js", import.meta.url);
  const plain = (await import(pathToFileURL(write(join(folder, `${name}-${seed}.mjs`), kernel)))).default;
  const isLoaded = seed % 2 === 0 && typeof plain !== "string";
  return [plain, isLoaded ? await load(write(join(folder, `${name}-${seed}.ts`), "sparcas/kernel")) : plain];
}

/** Whether the verifier's own counterexample is one on plain integers. */
function replays(claim, mechanism, { auction, alternative, robots, values, lies }) {
  const indexOf = (id) => auction.bidders.findIndex((it) => it.id === id);
  if (values) {
    const bidders = auction.bidders.map((it) => ({ ...it, bid: values[robots.indexOf(it.id)] ?? it.bid }));
    return !holdsIn(claim, mechanism, { ...auction, bidders }, robots.map(indexOf), lies);
  }
  const agent = robots?.length ? robots.map(indexOf).sort((a, b) => a - b) : [0];
  // A claim may run the lie first.
  const other = alternative?.auction ?? auction;
  const bidsIn = ({ bidders }) => agent.map((i) => bidders[i].bid);
  return [
    [auction, other],
    [other, auction],
  ].some(([honest, lying]) => !holdsIn(claim, mechanism, honest, agent, bidsIn(lying)));
}

const tally = { wrong: 0 };
for (let seed = options.seed; seed < options.seed + options.cases; seed++) {
  const random = seeded(seed);
  const [drawn, claim] = [randomMechanism(random), randomClaim(random)];
  const loading = { verifying: { deadline: Infinity } };
  const [mechanism, verified] = await moduleOf("mechanism", drawn.text, seed, (path) =>
    loadModule(path, undefined, loading),
  );
  const [, asked] = await moduleOf(
    "claim",
    claim.text,
    seed,
    async (path) => (await loadClaims(path, loading))[0],
  );
  const { verdict, covers, counterexample, scope } = await verify(verified, {
    claims: [asked],
    slots: [3],
    samples: 0,
    workers: 1,
  }).then(
    ({ claims }) => claims[0],
    (error) => {
      if ((drawn.byIdentity || claim.byIdentity) && /between integers and terms/.test(error.message))
        return { verdict: "refused for comparing by identity" };
      throw error;
    },
  );

  const ranges = [drawn.bids, claim.bids].filter(Boolean);
  const failures = [...new Set([3, 4, drawn.slots ?? 12])].flatMap((slots) =>
    (claim.about === "owner" ? [1, 2, 3, 4] : [1]).flatMap(
      (owners) => counterexampleOn(claim, mechanism, slots, owners, ranges) ?? [],
    ),
  );
  const covered = failures.find(({ slots }) => covers?.slots === "any" || covers?.slots.includes(slots));
  const isWrong = verdict === "refuted" ? !replays(claim, mechanism, counterexample) : covered !== undefined;
  const outside = failures.length > 0 ? ", and false at another size" : "";
  const kind =
    verdict !== "proved"
      ? verdict
      : covers.slots === "any"
        ? "proved for every size"
        : `proved for 3 slots${outside}`;
  const row = isWrong ? "wrong" : kind;
  tally[row] = (tally[row] ?? 0) + 1;
  console.error(`seed ${seed}: ${row}`);
  if (isWrong)
    console.log(
      `${verdict} (${scope})\n${drawn.text}\n${claim.text}\n${JSON.stringify(covered ?? counterexample)}`,
    );
}
const text = table(["verdict", "cases"], Object.entries(tally).sort());
if (process.argv.length === 2) await writeFigures("cross-check", text);
else console.log(text);
process.exitCode = tally.wrong ? 1 : 0;
