import { once } from "node:events";
import { linesOf } from "../../models/io/lines.js";
import { answer } from "../../models/io/protocol.js";
import { clipped, visible } from "../../models/io/warn.js";
import { print } from "../shared/terminal.js";
import { Exit } from "../shared/exit.js";
import { seeded } from "../../models/math/random.js";
import { loadMechanismWithInputs } from "../../models/mechanism-by-name.js";

interface DecideFlags {
  readonly mechanism: string;
  readonly seed?: number;
}

const MAX_LINE = 1_000_000;

export async function decideLines(flags: DecideFlags): Promise<Exit> {
  const mechanism = await loadMechanismWithInputs(flags.mechanism);
  const draw = seeded(flags.seed ?? 1);
  let exit: Exit = Exit.held;
  let number = 0;
  for await (const line of linesOf(process.stdin, MAX_LINE)) {
    number++;
    if (line?.trim() === "") continue;
    const reply =
      line === null
        ? { error: `the line is longer than ${MAX_LINE} characters` }
        : answer(line, mechanism, draw);
    if ("error" in reply) {
      console.error(`error: line ${number}: ${visible(clipped(reply.error))}`);
      exit = Exit.badInput;
    }
    if (!print(`${JSON.stringify(reply)}\n`)) await once(process.stdout, "drain");
  }
  return exit;
}
