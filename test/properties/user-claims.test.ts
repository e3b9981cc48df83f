import { expect, test } from "vitest";
import { sparcas } from "../../kernel/index.js";
import { recordedOnce } from "../../models/user-mechanism/purity-check.js";
import { watched } from "../../models/user-mechanism/watched-copy.js";
import { verify } from "../../properties/index.js";
import { check, claimWith } from "../support/claims.js";
import { scratch, sparcas as command } from "../support/command.js";

test.each([
  ["a plain truth value", claimWith("return true;"), "the result must be a truth value from the arithmetic"],
  ["no result", claimWith(""), "but is undefined"],
  ["&&", claimWith("return run(values).go[0] && money.truth(true);"), "line 4 branches on a symbolic value"],
  [
    "every",
    claimWith("return money.truth(run(values).go.every((it) => it));"),
    "branches on a symbolic value",
  ],
  [">=", claimWith("return money.truth(run(values).pays >= 0);"), "as a JavaScript number"],
  ["===", claimWith("return money.truth(values[0] !== 7 ** 9);"), "looks at a symbolic value"],
  ["state", claimWith("return money.truth(++n < 1e9);", "robot", "let n = 0;"), "it changes n"],
  [
    "code from text",
    claimWith('return Function("it", "return it")(money.truth(true));'),
    "cannot be watched",
  ],
  ["an error at loading", claimWith("", "robot", "[][0].absent;"), /cannot load .*claims\.ts, line 3\)$/],
  ["too many bids", claimWith("return run([...values, ...lies]).go[0];"), "argument 1 of run"],
  [
    "an unknown subject",
    claimWith("", "fleet"),
    'about: expected one of robot, owner, exit, moves, order, books, got "fleet"',
  ],
  ["a built-in name", claimWith("").replace('"mine"', '"truthful"'), "another claim has that name"],
  ["no claim", "export default [];", "expected a claim, or a list of claims"],
])("a claim with %s is refused", (_, text, message) => expect(check(text)).rejects.toThrow(message));

test("the library holds a claim to the same rules", async () => {
  const holds = ({ money, values }) => money.truth(values[0] !== 7 ** 9);
  const claims = [{ name: "mine", sentence: "", about: "robot", holds }];
  await expect(verify(sparcas, { claims })).rejects.toThrow("looks at a symbolic value");
});

test.each([
  ["as it runs", claimWith("for (;;);"), /mine +undecided +it was still open at the time limit/],
  ["as it loads", claimWith("", "robot", "while (true);"), /^$/],
])("--time-limit ends a claim that loops %s", async (_, text, output) => {
  const cwd = scratch({ "claims.ts": text });
  const { code, stdout, stderr } = await command("verify --claims claims.ts --time-limit 4", { cwd });
  expect(code).toBe(3);
  // On a busy machine the limit may come during loading.
  if (!stderr.includes("while your code was loading")) expect(stdout).toMatch(output);
});

const quickly = { sampleOnly: true, samples: 1 };
const BEFORE = `import { isDeepStrictEqual } from "node:util";
const RARE = new Set([3 ** 19]), isRare = RARE.has.bind(RARE);`;
const unless = (test) => `return money.truth(!(${test}));`;

test.each([
  ["a Set of bids", "moves", unless("new Set(scene.bids).size < scene.bids.length")],
  ["Object.is under another name", "robot", `const { is } = Object; ${unless("is(values[0], 7 ** 9)")}`],
  ["indexOf through call", "owner", unless("[].indexOf.call(values, run(lies).pays) === 1")],
  [
    "two rare values at once",
    "exit",
    `const { is } = Object; ${unless("is(values[0], 7 ** 9) && is(lies[0], -(3 ** 9))")}`,
  ],
  ["a WeakSet", "order", `try { new WeakSet(scene.ids); } catch { ${unless("true")} } ${unless("false")}`],
  ["a method with a computed name", "robot", unless('RARE["has"](values[0])')],
  ["a function that was bound at loading", "robot", unless("isRare(values[0])")],
  ["a deep comparison", "robot", unless("isDeepStrictEqual({ bid: values[0] }, { bid: 5 ** 9 })")],
  ["a look at the scene", "moves", unless("!Object.isFrozen(scene.bids)")],
])("a claim that tells integers from terms by %s is refused", (_, about, body) =>
  expect(check(claimWith(body, about, BEFORE), quickly)).rejects.toThrow(
    /differs? between integers and terms/,
  ),
);

test("a claim about the books that is given as an object is held against integers too", async () => {
  const { is } = Object;
  const holds = (money, { books, revenue }) => money.truth(!is(books.held, revenue));
  const claims = [{ name: "mine", sentence: "", about: "books", holds }];
  await expect(verify(sparcas, { claims, ...quickly })).rejects.toThrow("differs between integers and terms");
});

test.each([
  ["a TypeError", "return scene.absent[0];", /it throws: Cannot read .*claims\.ts, line 4\)$/],
  ["a string", 'throw "oops";', /it throws: oops \(.*claims\.ts, line 4\)$/],
  [
    "a missing rival",
    "return money.atLeast(scene.rivals[0], money.zero);",
    /claims\.ts, line 4\); there are 0 rivals/,
  ],
])("the error for %s names the claim's file and line", (_, body, message) =>
  expect(check(claimWith(body), quickly)).rejects.toThrow(message),
);

test("a mechanism that puts bids in a Set is refused", async () => {
  const pay = (money, { bids }) => money.whole(new Set([bids[0], 7 ** 9]).size - 2);
  await expect(verify({ ...sparcas, pay }, { claims: ["truthful"], ...quickly })).rejects.toThrow(
    /looks at a symbolic value.*user-claims\.test\.ts, line/,
  );
});

test.each([
  ["state", "let n = 0;", "n++", "its memory under inputs, and updates it in next"],
  ["chance", "", "Math.random()", 'chance under inputs, with value: "random"'],
  ["the clock", "", "Date.now()", 'under inputs, with value: "random" for chance and next for memory'],
])("the message about %s names the remedy", (_, before, use, remedy) =>
  expect(check(claimWith(`return money.truth(${use} >= 0);`, "robot", before), quickly)).rejects.toThrow(
    remedy,
  ),
);

test("the watch looks into no list, so a mechanism keeps its one recording for every shape", () => {
  const pay = (money, { plan, bids }, go, payer) => money.bestWorth(plan, money.silence(bids, payer));
  const { code, unread } = watched({ pay });
  expect(unread).toBeUndefined();
  expect(recordedOnce({ ...sparcas, ...code })).toBeDefined();
});
