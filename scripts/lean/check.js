// Checks one topic. Its folder in lean/ has the hand-written files, and its module here generates `Kernel.lean`.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const SOURCES = resolve(import.meta.dirname, "../../lean");
export const TOPICS = ["Auction", "Order", "Guard"];

/** Those that Lean's own library rests on. `sorry` and `native_decide` show up as others. */
const LEANS_AXIOMS = ["propext", "Classical.choice", "Quot.sound"];

function runLean(out, args) {
  const env = { ...process.env, LEAN_PATH: out };
  const { error, status, stdout, stderr } = spawnSync("lean", args, { cwd: out, env, encoding: "utf8" });
  if (error?.code === "ENOENT") {
    console.error("error: there is no lean on the path; docs/reference/lean.md says how to install it");
    process.exit(2);
  }
  if (error) throw error;
  return { isOk: status === 0, text: stdout + stderr };
}

/** The topic's modules, each after those that it imports. */
function inOrder(out, topic) {
  const ordered = new Set();
  const visit = (name) => {
    const text = readFileSync(join(out, topic, `${name}.lean`), "utf8");
    for (const [, imported] of text.matchAll(new RegExp(`^import ${topic}\\.(\\w+)`, "gm"))) visit(imported);
    ordered.add(name);
  };
  for (const file of readdirSync(join(out, topic))) visit(file.replace(/\.lean$/, ""));
  return ordered;
}

/** The names of the theorems in the topic's `Theorems.lean` if Lean accepts them all, and otherwise its `failure`. */
export async function checkTopic(topic, options) {
  const out = resolve(options.out);
  const { definitions } = await import(`./${topic.toLowerCase()}.js`);
  rmSync(join(out, topic), { recursive: true, force: true });
  mkdirSync(out, { recursive: true });
  cpSync(join(SOURCES, topic), join(out, topic), { recursive: true });
  writeFileSync(join(out, topic, "Kernel.lean"), await definitions(resolve(options.dist, "kernel")));
  for (const name of inOrder(out, topic)) {
    const { isOk, text } = runLean(out, ["-o", `${topic}/${name}.olean`, `${topic}/${name}.lean`]);
    if (!isOk) return { failure: text };
  }

  const statements = readFileSync(join(out, topic, "Theorems.lean"), "utf8");
  const theorems = [...statements.matchAll(/^theorem (\w+)/gm)].map(([, name]) => `${topic}.${name}`);
  if (theorems.length === 0) return { failure: "Theorems.lean states no theorem" };
  const questions = theorems.map((name) => `#print axioms ${name}\n`).join("");
  writeFileSync(join(out, topic, "Axioms.lean"), `import ${topic}.Theorems\n${questions}`);
  const { isOk, text } = runLean(out, [`${topic}/Axioms.lean`]);
  const used = [...text.matchAll(/axioms: \[([^\]]*)\]/g)].flatMap(([, list]) => list.split(/,\s*/));
  return isOk && used.every((axiom) => LEANS_AXIOMS.includes(axiom)) ? { theorems } : { failure: text };
}
