// Generates Lean definitions from the built kernel, and has Lean check the theorems in lean/ against them.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { program } from "commander";
import { checkTopic, TOPICS } from "./check.js";

const { args } = program
  .argument("[topics...]", `any of ${TOPICS.join(", ")} (default: all)`)
  .option("--dist <dir>", "the built package whose kernel is read", "dist")
  .option("--out <dir>", "where the generated and compiled files go", "lean/build")
  .option(
    "--faults",
    "also plant each topic's faults in a copy of the kernel, and expect Lean to refuse them",
  )
  .parse();
const options = program.opts();
const unknown = args.find((topic) => !TOPICS.includes(topic));
if (unknown) program.error(`error: unknown topic ${unknown}; expected ${TOPICS.join(", ")}`, { exitCode: 2 });

/** Whether Lean refuses the topic's theorems about a kernel with this fault. */
async function isRefused(topic, { file, before, after }) {
  const folder = mkdtempSync(join(tmpdir(), "sparcas-lean-"));
  try {
    const dist = join(folder, "dist");
    cpSync(options.dist, dist, { recursive: true, filter: (path) => !path.endsWith(".d.ts") });
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
    const parts = readFileSync(join(dist, "kernel", file), "utf8").split(before);
    if (parts.length !== 2) throw new Error(`${file} does not hold exactly one ${before}`);
    writeFileSync(join(dist, "kernel", file), parts.join(after));
    return "failure" in (await checkTopic(topic, { dist, out: join(folder, "build") }));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

for (const topic of args.length > 0 ? args : TOPICS) {
  const { theorems, failure } = await checkTopic(topic, options);
  console.log(failure ? `FAILED   ${topic}\n${failure}` : theorems.map((it) => `checked  ${it}`).join("\n"));
  if (failure) process.exitCode = 1;
  if (failure || !options.faults) continue;
  for (const fault of (await import(`./${topic.toLowerCase()}-faults.js`)).faults) {
    const isCaught = await isRefused(topic, fault);
    console.log(`${isCaught ? "refused " : "ACCEPTED"} ${topic}, with the fault: ${fault.name}`);
    if (!isCaught) process.exitCode = 1;
  }
}
