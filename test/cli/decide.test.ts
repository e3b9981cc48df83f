import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { expect, test } from "vitest";
import { MAIN, sparcas } from "../support/command.js";

const LINE =
  '{"slots":4,"bidders":[{"id":1,"move":"circle","slot":0,"bid":1},{"id":2,"move":"enter","slot":1,"bid":10},{"id":3,"move":"enter","slot":0,"bid":2}]}';
const ANSWER = '{"go":[false,true,false],"pay":[0,3,0]}';

test("each line is answered before the next is sent", async () => {
  const child = spawn(process.execPath, [MAIN, "decide"]);
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  for (let i = 0; i < 3; i++) {
    child.stdin.write(`${LINE}\n`);
    expect((await answers.next()).value).toBe(ANSWER);
  }
  child.stdin.end();
  expect(await once(child, "close")).toEqual([0, null]);
});

test("an invalid line gets an error, reading goes on, and the exit is 2", async () => {
  const bad = [
    "{oops",
    "[]",
    LINE.replace('"bid":10', '"bid":"10"'),
    LINE.replace('"bid":1}', '"bid":1,"bared":true}'),
    LINE.replace(":10", ":1e13"),
    "x".repeat(2e6),
  ];
  const { code, stdout, stderr } = await sparcas("decide --mechanism paper", {
    input: [...bad, LINE].join("\n"),
  });
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toEqual([
    { error: expect.stringContaining("broken JSON") },
    { error: "expected object, got []" },
    { error: 'bidders[1].bid: expected number, got "10"' },
    { error: "bidders[0].bared: unexpected key" },
    { error: expect.stringContaining("bidders[1].bid: expected a whole number from 0 to 1000000000000") },
    { error: expect.stringContaining("longer than") },
    { go: [false, true, false], pay: [2, 3, 0] },
  ]);
  expect(stderr).toContain("line 3: bidders[1].bid");
  expect(code).toBe(2);
});

test.each(["utf8", "utf16le"])(
  "%s with a byte-order mark, CRLF and blank lines is read as it is meant",
  async (encoding) =>
    expect(await sparcas("decide", { input: Buffer.from(`\ufeff${LINE}\r\n\r\n${LINE}`, encoding) })).toEqual(
      {
        code: 0,
        stdout: `${ANSWER}\n${ANSWER}\n`,
        stderr: "",
      },
    ),
);
