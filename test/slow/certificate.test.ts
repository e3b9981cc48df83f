import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { allClaims } from "../../properties/options.js";
import { execute, ROOT, scratch, sparcas } from "../support/command.js";

const sha256 = (path) => createHash("sha256").update(readFileSync(path)).digest("hex");

async function certified(...args) {
  const folder = scratch();
  await sparcas(["verify", ...args, "--samples", "0", "--runs", "0", "--smt2", folder]);
  const read = (file) => readFileSync(join(folder, file), "utf8");
  return { folder, read, manifest: JSON.parse(read("manifest.json")) };
}

test("the manifest ties every claim to its queries, and every query to a claim", async () => {
  const { folder, read, manifest } = await certified();
  expect(manifest.claims).toMatchObject(
    allClaims.map(({ name, sentence }) => ({ name, sentence, verdict: "proved" })),
  );
  const written = readdirSync(folder).filter((name) => name.endsWith(".smt2"));
  expect(manifest.queries.map(({ file }) => file)).toEqual(written.sort());
  const used = manifest.claims.flatMap(({ queries, attempts }) => [...queries, ...attempts]);
  expect(new Set(used)).toEqual(new Set(written));

  for (const query of manifest.queries) {
    expect(query.sha256).toBe(sha256(join(folder, query.file)));
    expect(read(query.file)).toContain(`; Statement: ${query.statement}\n`);
    expect(query.statement).toMatch(/ .* /);
    // A kind that the table of unknowns lacks is explained by its own name.
    expect(read(query.file)).not.toMatch(/^; \w+_N: \w+$/m);
  }
  const { queries, tested } = manifest.claims.find(({ name }) => name === "gridlock-free");
  for (const topic of ["contract", "lane-guard", "deadlock-free-every-size", "ring-of-12"])
    expect(queries.join(" ")).toContain(`${topic}-0`);
  expect(queries.join(" ")).not.toContain("truthful");
  expect(tested).toContain("the kernel's integers are exact");

  const { stdout } = await execute("bash", ["-c", "LC_ALL=C; sha256sum *.js | sha256sum"], {
    cwd: join(ROOT, "dist/kernel"),
  });
  expect(manifest.kernel.sha256).toBe(stdout.split(" ")[0]);
});

test("it has the digests of a user's files, and no proof for a claim that is refuted", async () => {
  const folder = scratch({
    "mine.ts":
      'import { sparcas } from "sparcas";\nimport { pay } from "./pay.ts";\nexport default { ...sparcas, name: "mine", pay };',
    "pay.ts": "export const pay = (money) => money.whole(1);",
    "claims.ts":
      'export default { name: "odd", sentence: "a\\n(assert false)", about: "robot", holds: ({ money, values }) => money.atLeast(values[0], money.zero) };',
  });
  const [mine, pay, claims] = ["mine.ts", "pay.ts", "claims.ts"].map((name) => join(folder, name));
  const { manifest, read } = await certified(mine, "--claims", claims, "--claim", "individually-rational");
  expect(Object.values(manifest.mechanism.files)).toEqual([mine, pay].map(sha256));
  expect(Object.values(manifest.ownClaims.files)).toEqual([sha256(claims)]);
  const [refuted, own] = manifest.claims;
  expect(refuted).toMatchObject({ verdict: "refuted", queries: [] });
  expect(own.queries.map(read)).toContainEqual(
    expect.stringMatching(/^; Statement: .*: a \(assert false\)$/m),
  );
});
