// MovingAI's scenarios, as jobs.
import { InputError } from "../io/input-error.js";
import type { Point } from "../math/geometry.js";
import { isJobsHeader } from "../simulation/job-table.js";
import type { JobLine } from "../simulation/jobs-file.js";
import { CLASS_WEIGHTS, MAX_ROBOTS } from "../simulation/jobs.js";
import type { GridMap } from "./formats/grid-map.js";
import type { Reading } from "./read.js";

/** A row ends with the map's width and height, the start's x and y, the goal's, and a distance of no use here. */
const NUMBERS = 7;
const ENDS = ["start", "goal"];
const TITLE_ROWS = 20;

/** The format has tabs or spaces between its fields; a spreadsheet may have saved it with others. */
function fieldsOf(row: string): string[] {
  const delimiter = ["\t", ";", ","].find((it) => row.split(it).length > NUMBERS) ?? /\s+/;
  const fields = row.split(delimiter).map((field) => field.replaceAll('"', "").trim());
  return fields.slice(0, fields.findLastIndex((field) => field !== "") + 1);
}

const isVersion = (fields: readonly string[]): boolean => /^version\b/i.test(fields[0] ?? "");
const isTrip = (fields: readonly string[]): boolean =>
  fields.length > NUMBERS + 1 && fields.slice(-NUMBERS, -1).every((field) => /^-?\d+$/.test(field));

/** A title row may stand above the version, which some writers leave out. */
export function isScenario(text: string): boolean {
  const rows = text
    .trimStart()
    .slice(0, 10_000)
    .split(/[\r\n]+/)
    .slice(0, TITLE_ROWS);
  return (
    !rows.some((row) => isJobsHeader(row.replaceAll('"', "").split(/[,;\t|]/))) &&
    rows.map(fieldsOf).some((fields) => isVersion(fields) || isTrip(fields))
  );
}

/** Each row's start and goal, which are free squares of the map. */
export function scenarioTrips(
  text: string,
  floor: GridMap | undefined,
  source: string,
): { ends: Point[]; line: number }[] {
  if (!floor) throw new InputError(`${source}: a MovingAI scenario needs its map as the layout`);
  const lines = text.split(/\r\n?|\n/);
  if (
    lines.length > MAX_ROBOTS + TITLE_ROWS &&
    lines.filter((row) => row.trim()).length > MAX_ROBOTS + TITLE_ROWS
  )
    throw new InputError(`${source}: expected 1 to ${MAX_ROBOTS} jobs, got more; split the file`);
  const all = lines
    .map((row, i) => ({ fields: fieldsOf(row.replace(/\cZ$/, "")), line: i + 1 }))
    .filter(({ fields }) => fields.length > 0);
  // What stands above the first row of full length is a title or the version.
  const first = all.findIndex(({ fields }) => isVersion(fields) || fields.length > NUMBERS + 1);
  const rows = all.slice(Math.max(0, first)).filter(({ fields }, i) => i > 0 || !isVersion(fields));
  if (rows.length === 0 || rows.length > MAX_ROBOTS)
    throw new InputError(`${source}: expected 1 to ${MAX_ROBOTS} jobs, got ${rows.length}`);
  return rows.map(({ fields, line }) => {
    const place = `${source}, line ${line}`;
    if (!isTrip(fields))
      throw new InputError(
        `${place}: expected bucket, map, width, height, start x, start y, goal x, goal y and distance`,
      );
    const [width, height, ...squares] = fields.slice(-NUMBERS, -1).map(Number);
    if (width !== floor.width || height !== floor.height)
      throw new InputError(
        `${place}: it is for a map of ${width}x${height}, and this one is ${floor.width}x${floor.height}`,
      );
    const ends = ENDS.map((what, k) => {
      const [x, y] = squares.slice(2 * k);
      if (!floor.isFree(x, y))
        throw new InputError(`${place}: the ${what} (${x}, ${y}) is no free square of the map`);
      return { x, y };
    });
    return { ends, line };
  });
}

/** Each trip runs between the docks nearest its two squares, and starts at once, in the regular class. */
export function parseScenario(
  text: string,
  { floor, catchment, network }: Pick<Reading, "floor" | "catchment" | "network">,
  source: string,
  warn?: (message: string) => void,
): JobLine[] {
  let [moved, furthest] = [0, 0];
  const jobs = scenarioTrips(text, floor, source).map(({ ends, line }, i) => {
    const docks = ends.map(({ x, y }, k) => {
      const square = y * (floor as GridMap).width + x;
      const [dock = -1, steps = 0] = [catchment?.nearest[square], catchment?.steps[square]];
      if (dock < 0)
        throw new InputError(
          `${source}, line ${line}: the ${ENDS[k]} (${x}, ${y}) is walled off from every road`,
        );
      moved += Math.sign(steps);
      furthest = Math.max(furthest, steps);
      return dock;
    });
    const [from, to] = docks.map((dock) => network.docks[dock].cell);
    return { job: { id: i + 1, from, to, start: 0, weight: CLASS_WEIGHTS.regular }, line, docks };
  });
  if (moved > 0)
    warn?.(
      `${source}: ${moved} of the ${2 * jobs.length} starts and goals are not on a lane; each takes the nearest dock, at most ${furthest} squares away`,
    );
  return jobs;
}
