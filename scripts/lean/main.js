// Generates Lean definitions from the built kernel, and has Lean check the theorems in lean/ against them.
import { program } from "commander";
import { checkTopic, TOPICS } from "./check.js";

const { args } = program
  .argument("[topics...]", `any of ${TOPICS.join(", ")} (default: all)`)
  .option("--dist <dir>", "the built package whose kernel is read", "dist")
  .option("--out <dir>", "where the generated and compiled files go", "lean/build")
  .parse();
const unknown = args.find((topic) => !TOPICS.includes(topic));
if (unknown) program.error(`error: unknown topic ${unknown}; expected ${TOPICS.join(", ")}`, { exitCode: 2 });

for (const topic of args.length > 0 ? args : TOPICS) {
  const { theorems, failure } = await checkTopic(topic, program.opts());
  console.log(failure ? `FAILED  ${topic}\n${failure}` : theorems.map((it) => `checked  ${it}`).join("\n"));
  if (failure) process.exitCode = 1;
}
