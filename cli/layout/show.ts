import type { LayoutOptions } from "../../models/layouts/read.js";
import { formatNetwork } from "../../models/network/network-file.js";
import { checkOutputs, writeWhole } from "../shared/files.js";
import { readLayout } from "../shared/network.js";
import { warn } from "../../models/io/warn.js";
import { drawLayout } from "./drawing.js";
import { layoutText, reportOf } from "./report.js";

export interface LayoutFlags extends LayoutOptions {
  readonly svg?: string;
  readonly save?: string;
  readonly json?: boolean;
}

export async function showLayout(file: string, flags: LayoutFlags): Promise<void> {
  const { svg, save, json } = flags;
  checkOutputs([svg, save], [file]);
  const reading = await readLayout(file, flags);
  const report = reportOf(reading);
  if (svg !== undefined) writeWhole(svg, [file], (write) => write(drawLayout(reading, file)));
  if (save !== undefined) writeWhole(save, [file], (write) => write(formatNetwork(reading.network)));
  console.log(json ? JSON.stringify(report) : layoutText(report, file));
  report.warnings.forEach(warn);
}
