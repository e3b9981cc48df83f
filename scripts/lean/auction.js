// Generates the auction and its books for Lean, by running the built kernel on lists of unknown length.
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { examples } from "./auction-examples.js";
import { BOOL, define, INDEX, INT, listOf, recordOf } from "./auction-lists.js";
import { lean, named, printer } from "./printer.js";

const [NUMBERS, MOVES, GROUP] = [INT, BOOL, INDEX].map(listOf);
const GROUPS = listOf(GROUP);
const BOOKS = recordOf("Books", ["fleet", "everyone", "forgone", "held"]);
const BOOKED = recordOf("Booked", [...BOOKS.keys, "remainder"]);
const OUTCOME = { name: "Outcome", keys: ["go", "pay"] };

/** Truth values are `Bool` here, so that Lean can compute an auction. */
const scalars = {
  ...printer,
  atLeast: (a, b) => lean`decide (${a} ≥ ${b})`,
  truth: (value) => named({ true: "true", false: "false" }[value]),
  not: (a) => lean`!${a}`,
  and: (a, b) => lean`${a} && ${b}`,
  or: (a, b) => lean`${a} || ${b}`,
};

async function load(dir) {
  const urls = ["arithmetic", "mechanisms", "decide", "rebate"].map((it) =>
    pathToFileURL(join(dir, `${it}.js`)),
  );
  return Object.assign({}, ...(await Promise.all(urls.map((url) => import(url)))));
}

/** A copy of the kernel that differs only in its `fold`. */
async function loadWithPrintingFold(kernelDir) {
  const copy = mkdtempSync(join(tmpdir(), "sparcas-lean-"));
  const [loops, lists] = [
    pathToFileURL(join(kernelDir, "loops.js")),
    import.meta.resolve("./auction-lists.js"),
  ];
  try {
    cpSync(kernelDir, copy, { recursive: true });
    writeFileSync(join(copy, "package.json"), `{ "type": "module" }`);
    writeFileSync(join(copy, "loops.js"), `export * from "${loops}";\nexport { fold } from "${lists}";\n`);
    return await load(copy);
  } finally {
    rmSync(copy, { recursive: true });
  }
}

function printKernel({ arithmeticOf, sparcas, settle, startStep, bookRevenue }) {
  const texts = [];
  const add = (...args) => {
    const { text, call } = define(...args);
    texts.push(text);
    return call;
  };
  const ring = { sets: GROUPS, bids: NUMBERS, ids: NUMBERS };
  const bidding = (plan, bids, ids) => ({ plan, bids, ids, inputs: {} });

  const inline = arithmeticOf(scalars);
  const money = {
    ...inline,
    worth: add("worth", { go: MOVES, bids: NUMBERS }, INT, inline.worth),
    silence: add("silence", { bids: NUMBERS, group: GROUP }, NUMBERS, inline.silence),
    bestWorth: add("bestWorth", { sets: GROUPS, bids: NUMBERS }, INT, inline.bestWorth),
    bestOf: add("bestOf", ring, MOVES, inline.bestOf),
  };
  const allocate = add("allocate", ring, MOVES, (sets, bids, ids) =>
    sparcas.allocate(money, bidding(sets, bids, ids)),
  );
  const pay = add("pay", { ...ring, go: MOVES, payer: GROUP }, INT, (sets, bids, ids, go, payer) =>
    sparcas.pay(money, bidding(sets, bids, ids), go, payer),
  );
  const mechanism = {
    ...sparcas,
    allocate: (_, { plan, bids, ids }) => allocate(plan, bids, ids),
    pay: (_, { plan, bids, ids }, go, payer) => pay(plan, bids, ids, go, payer),
  };
  add("settle", { ...ring, agents: GROUPS }, OUTCOME, (sets, bids, ids, agents) =>
    settle(money, mechanism, bidding(sets, bids, ids), agents),
  );
  add("startStep", { fleet: INT, held: INT }, BOOKS, (...args) => startStep(money, ...args));
  add("bookRevenue", { books: BOOKS, revenue: INT, excluded: INT }, BOOKED, (...args) =>
    bookRevenue(money, ...args),
  );
  return texts;
}

export async function definitions(kernelDir) {
  return [
    "-- Generated from the built kernel by scripts/lean/auction.js.",
    "import Auction.Types",
    "set_option linter.unusedVariables false",
    "namespace Auction\n",
    ...printKernel(await loadWithPrintingFold(kernelDir)),
    ...examples(await load(kernelDir)),
    "end Auction\n",
  ].join("\n");
}
