import { within } from "../../models/io/input-error.js";
import { Exit } from "../shared/exit.js";
import { checkOutputs, writeWhole } from "../shared/files.js";
import { loadFloor } from "../shared/floor-input.js";
import { askManager, floorRows } from "../shared/manager-floor.js";
import { drawFloor } from "./floor-drawing.js";
import { examine, floorReport } from "./floor-report.js";
import { floorText } from "./floor-text.js";
import type { LayoutFlags } from "./show.js";

export async function showFloor(flags: LayoutFlags): Promise<Exit> {
  const { file, svg, json } = flags;
  checkOutputs([svg], [file, flags.vehicles]);
  const site = await loadFloor(file, flags, { quiet: true });
  const study = within(file, () => examine(site, flags));
  const report = floorReport(study, await askManager(file, flags, site));
  if (svg !== undefined) writeWhole(svg, [file], (write) => write(drawFloor(study, report, file)));
  console.log(json ? JSON.stringify(report) : floorText(report, file, floorRows(site.floor, report.manager)));
  return Exit.held;
}
