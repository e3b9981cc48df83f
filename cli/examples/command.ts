import { lazily, type Declare } from "../shared/declare.js";

export function declareExamples(command: Declare): void {
  command(
    "examples",
    "copy the manual's example files into a folder; files that exist are kept",
    "sparcas examples",
    "sparcas examples try-sparcas",
  )
    .argument("[dir]", "the folder, which is made if it is missing", "examples")
    .option("--json", "print the files that were copied and kept as one JSON object")
    .action(lazily(async () => (await import("./copy.js")).copyExamples));
}
