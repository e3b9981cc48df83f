import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decide, MAX_BID, paper, sparcas } from "../../kernel/index.js";
import { loadModule } from "../../models/user-mechanism/load.js";
import { screened } from "../../models/user-mechanism/purity-check.js";
import { auctions, verify } from "../../properties/index.js";
import { scratch, sparcas as command } from "../support/command.js";

const VCG = "sparcas.pay(money, bidding, go, payer)";
const moduleWith = (members, before = "") =>
  `import { sparcas } from "sparcas";\n${before}\nexport default { ...sparcas, name: "mine", ${members} };`;
const paying = (body, before) =>
  moduleWith(`pay(money, bidding, go, payer) { const bid = bidding.bids[payer[0]]; ${body} }`, before);
const load = (text, others = {}, name = "mine.ts") =>
  loadModule(join(scratch({ [name]: text, ...others }), name));

test.each([sparcas, paper])("the recording of $name decides as its code does", (mechanism) => {
  const recorded = screened({ ...mechanism });
  fc.assert(
    fc.property(
      auctions(),
      (auction) => void expect(decide(auction, recorded)).toEqual(decide(auction, mechanism)),
    ),
  );
});

describe("a module that breaks a rule gets a clear error", () => {
  test.each([
    [
      "if on a comparison",
      paying(`if (money.atLeast(bid, money.zero)) return ${VCG}; return bid;`),
      "branches on a symbolic value",
    ],
    ["?: on who moves", paying(`return go[payer[0]] ? ${VCG} : money.zero;`), "branches on a symbolic value"],
    [
      "&& on truth values",
      paying(`return money.choose(go[0] && go[payer[0]], bid, money.zero);`),
      "branches on a symbolic value",
    ],
    ["> on a bid", paying(`return bid > 5 ? bid : ${VCG};`), "as a JavaScript number"],
    [
      "=== on a rare bid",
      paying(`return bid === RARE ? money.zero : ${VCG};`, "const RARE = 987654;"),
      "it would differ between integers and terms",
    ],
    ["typeof", paying(`return typeof bid === "number" ? bid : ${VCG};`), "line 3 looks at a symbolic value"],
    [
      "a breach that it catches",
      paying(`let n = 0; try { n = +bid; } catch {} return n === 7 ** 9 ? bid : ${VCG};`),
      "as a JavaScript number",
    ],
    [
      "a test of the prototype",
      paying(`return Object.getPrototypeOf(bid) === Number.prototype && bid === 7 ** 9 ? bid : ${VCG};`),
      "looks at a symbolic value",
    ],
    ["a plain number", paying("return 0;"), "the result must be a number from the arithmetic"],
    ["a plain argument", paying("return money.add(bid, 1);"), "argument 2 of money.add"],
    ["a fraction", paying("return money.whole(0.5);"), "must be a whole number"],
    ["overflow", paying("return money.times(bid, bid);"), "2^53"],
    [
      "a late counter",
      paying(`return ++calls > 1e12 ? bid : ${VCG};`, "let calls = 0;"),
      "line 3 keeps state: it changes calls",
    ],
    [
      "=== on a computed bid",
      paying(`return bid === 3 * BASE ? money.zero : ${VCG};`, "const BASE = 200001;"),
      "line 3 looks at",
    ],
    [
      "a search among the bids",
      paying(`return bidding.bids.includes(7 ** 9) ? bid : ${VCG};`),
      "line 3 looks at",
    ],
    [
      "a counter in a closure",
      paying(`return tick() > 1e12 ? bid : ${VCG};`, "const tick = ((n) => () => n++)(0);"),
      "it changes n",
    ],
    [
      "a counter behind an alias",
      paying(
        `bump(stats.all); return ${VCG};`,
        "const stats = { all: { n: 0 } }; function bump(s) { s.n++; }",
      ),
      "it changes s",
    ],
    [
      "a counter in an instance",
      paying(`log.note(); return ${VCG};`, "const log = new (class { n = 0; note() { this.n += 1; } })();"),
      "it changes this",
    ],
    ["a list that grows", paying(`seen.push(1); return ${VCG};`, "const seen = [];"), "it changes seen"],
    ["state on this", paying(`this.n = 1; return ${VCG};`), "it changes this"],
    ["chance", paying(`return Math.random() < 1e-12 ? bid : ${VCG};`), "it uses chance"],
    ["the clock", paying(`return Date.now() < 0 ? bid : ${VCG};`), "it uses Date"],
    ["sorting the bids", paying(`bidding.bids.reverse(); return ${VCG};`), "changes its arguments"],
    ["a plan with a Set", moduleWith("plan: (shape) => new Set(sparcas.plan(shape))"), "plain JSON data"],
    ["a bidder twice in a set", moduleWith("plan: () => [[0, 0]]"), "indices in rising order"],
    ["too few moves", moduleWith("allocate: () => []"), "a truth value for each bidder"],
    ["a throw", paying('throw new Error("oops");'), "in pay: it throws: oops"],
    ["a syntax error", "export default {", "cannot load"],
    ["a missing import", 'import "./gone.js";', "gone.js"],
    ["no export", "const a = 1;", "default export"],
    ["no plan", 'export default { name: "x", pay() {} };', "plan is not a function"],
  ])("%s", async (_, text, message) => {
    await expect(load(text)).rejects.toMatchObject({
      _tag: "InputError",
      message: expect.stringContaining(message),
    });
  });

  test("state in a second file", async () => {
    const others = { "count.ts": "let n = 0;\nexport const count = (): number => n++;" };
    await expect(
      load(paying(`count(); return ${VCG};`, 'import { count } from "./count.js";'), others),
    ).rejects.toThrow("count.ts, line 2");
  });

  const BASE = 200001;
  let calls = 0;
  const helpers = { isRare: (bid) => bid === 3 * BASE };
  test.each([
    ["branches", (money, { bids: [bid] }) => (money.atLeast(bid, money.whole(777)) ? bid : money.zero)],
    ["differ between integers and terms", (money, { bids: [bid] }) => (bid === 777 ? bid : money.zero)],
    ["looks at a symbolic value", (money, { bids: [bid] }) => (helpers.isRare(bid) ? bid : money.zero)],
    ["it changes calls", (money, { bids: [bid] }) => (++calls > 1e12 ? bid : money.zero)],
  ])("the library, which is given no file, also says: %s", async (message, pay) => {
    await expect(verify({ ...sparcas, pay }, { slots: [3] })).rejects.toThrow(message);
  });

  test("code that cannot be watched is never proved", async () => {
    const pay = ((money, bidding, go, payer) => sparcas.pay(money, bidding, go, payer)).bind(null);
    const [claim] = (await verify({ ...sparcas, pay }, { claims: ["truthful"], samples: 1 })).claims;
    expect(claim).toMatchObject({ verdict: "tested", scope: expect.stringContaining("a bound function") });
  });

  test("the library catches a shape that is passed round the plan", async () => {
    let slots = 0;
    const mechanism = {
      ...sparcas,
      plan: (shape) => ((slots = shape.slots), sparcas.plan(shape)),
      pay: (money, ...rest) => (slots === 4 ? money.zero : sparcas.pay(money, ...rest)),
    };
    await expect(verify(mechanism, { claims: ["truthful"] })).rejects.toThrow("keeps state");
  });
});

const alone = { slots: 3, bidders: [{ id: 1, move: "enter", slot: 0, bid: MAX_BID }] };

test.each([
  [
    "local state and a helper",
    "mine.ts",
    paying(
      "let total = money.zero; for (const i of listed(payer)) total = money.add(total, bidding.bids[i]); return total;",
      "function listed(g: number[]) { const all = []; g.forEach((i) => all.push(i)); return all; }",
    ),
  ],
  [
    "a namespace import and a named export",
    "mine.mjs",
    'import * as kernel from "sparcas/kernel"; export const mine = { ...kernel.sparcas, pay: (money, { bids }) => bids[0] };',
  ],
  [
    "a table filled at loading, and a closure within a call",
    "mine.js",
    paying(
      "let total; payer.forEach((i) => { total = total === undefined ? bidding.bids[i] : money.add(total, bidding.bids[i]); }); return T.a?.toFixed().includes(0) ? total : bid;",
      'const T = {}; ["a"].forEach((k) => { T[k] = 0; });',
    ),
  ],
  [
    "CommonJS",
    "mine.cjs",
    'module.exports = { ...require("sparcas").sparcas, pay: (money, { bids }) => bids[0] };',
  ],
  [
    "a class",
    "mine.js",
    'import { sparcas } from "sparcas"; export default new (class { constructor() { this.name = "c"; } plan = sparcas.plan; allocate = sparcas.allocate; pay(money, { bids }) { return bids[0]; } })();',
  ],
  ["a name in capitals", "MINE.TS", paying("return bid as typeof bid;")],
  ["a byte-order mark and CRLF", "mine.ts", `\ufeff${paying("return bid;").replaceAll("\n", "\r\n")}`],
])("a module with %s loads", async (_, name, text) =>
  expect(decide(alone, await load(text, {}, name)).pay).toEqual([MAX_BID]),
);

test("a mechanism that looks at the number of bidders gets no proof for every size", async () => {
  const mechanism = await load(
    paying(`try { if (bidding.bids.length > 16) return bid; } catch {} return ${VCG};`),
  );
  const check = async (samples) =>
    (await verify(mechanism, { slots: [3], claims: ["truthful"], samples })).claims[0];
  expect(await check(0)).toMatchObject({ verdict: "proved", scope: "all 2,318 shapes of 3 slots (Z3)" });
  expect((await check(500)).counterexample.auction.bidders.length).toBeGreaterThan(16);
});

test("a fault at one rare bid, which sampling would miss, is refuted", async () => {
  const rare = "money.whole(123456789)";
  const mechanism = await load(
    paying(
      `return money.choose(money.and(money.atLeast(bid, ${rare}), money.atLeast(${rare}, bid)), money.zero, ${VCG});`,
    ),
  );
  const [{ counterexample }] = (await verify(mechanism, { slots: [3], claims: ["truthful"], samples: 20 }))
    .claims;
  expect(counterexample.alternative.auction.bidders.map(({ bid }) => bid)).toContain(123456789);
});

test("a module's logs and stray members are shown on standard error", async () => {
  const cwd = scratch({ "mine.ts": moduleWith("payment() {}", 'console.log("hello");') });
  const { stdout, stderr } = await command("decide --mechanism mine.ts", {
    cwd,
    input: JSON.stringify(alone),
  });
  expect(stdout).toBe('{"go":[true],"pay":[0]}\n');
  expect(stderr).toMatch(/^hello\nwarning: mine.ts: payment is no part of the interface/);
});

test("decide and simulate take the same path", async () => {
  const flag = "--mechanism examples/mechanisms/reserve-price.ts";
  expect((await command(`decide ${flag}`, { input: JSON.stringify(alone) })).stdout).toBe(
    '{"go":[true],"pay":[5]}\n',
  );
  const summary = JSON.parse((await command(`simulate --grid 16 --robots 30 --json ${flag}`)).stdout);
  expect(summary).toMatchObject({ mechanism: "reserve-price", arrived: 30 });
});
