import { InputError } from "../../models/io/input-error.js";
import { warn } from "../../models/io/warn.js";
import { formatNetwork } from "../../models/network/network-file.js";
import { Exit } from "../shared/exit.js";
import { checkOutputs, writeWhole } from "../shared/files.js";
import type { AsBuiltFlags } from "../shared/floor-input.js";
import { readLayout } from "../shared/network.js";
import { drawLayout } from "./drawing.js";
import { layoutText, reportOf } from "./report.js";

export interface LayoutFlags extends AsBuiltFlags {
  readonly robots?: number;
  readonly file: string;
  readonly svg?: string;
  readonly save?: string;
  readonly json?: boolean;
}

export async function showLayout(flags: LayoutFlags): Promise<Exit> {
  const { file, svg, save, json } = flags;
  if (flags.robots !== undefined) throw new InputError("--robots goes with --as-built");
  checkOutputs([svg, save], [file]);
  const reading = await readLayout(file, flags);
  const report = reportOf(reading);
  if (svg !== undefined) writeWhole(svg, [file], (write) => write(drawLayout(reading, file)));
  if (save !== undefined) writeWhole(save, [file], (write) => write(formatNetwork(reading.network)));
  console.log(json ? JSON.stringify(report) : layoutText(report, file));
  report.warnings.forEach(warn);
  return Exit.held;
}
