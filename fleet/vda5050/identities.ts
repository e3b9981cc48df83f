import { requireSpeed, type Vehicle } from "../../models/as-built/floor/vehicles.js";
import { InputError } from "../../models/io/input-error.js";
import { parseNumber, parseCsv } from "../../models/io/csv.js";
import { VARIANTS } from "../../models/io/vda5050-choices.js";
import type { VehicleId } from "../floor/roster.js";
import { oneOf, parseOmitted, parseVersion, type Dialect } from "./dialect.js";

/** A line of the vehicles file. */
export interface Identity extends VehicleId, Pick<Vehicle, "speed" | "length" | "width" | "home"> {
  /** Where it differs from the site's. */
  readonly dialect?: Partial<Dialect>;
  readonly owner?: string;
  /** The graph or vehicle type whose edges it keeps to. */
  readonly fleet?: string;
}

/** The characters of 6.3. */
export const SERIAL_NUMBER = /^[\w.:-]{1,100}$/;
const COLUMNS = ["id", "manufacturer", "serialnumber", "version", "dialect", "omit", "owner", "fleet"];
const AS_BUILT_COLUMNS = ["speed", "length", "width", "home"];

/** Returns `name` if it is one level of an MQTT topic and nothing more: no separator, wildcard or broker's sign. */
export function topicLevel(place: string, name: string): string {
  if (/^(?!\$)[^/+#\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]{1,100}$/u.test(name)) return name;
  throw new InputError(
    `${place}: expected 1 to 100 characters, with no / + #, control character or leading $, got ${JSON.stringify(name.slice(0, 101))}`,
  );
}

export const agvName = ({ manufacturer, serialNumber }: VehicleId): string =>
  `${manufacturer}/${serialNumber}`;

/** The number in a cell, if the cell is not empty. */
function measure(
  place: string,
  cells: ReadonlyMap<string, string | undefined>,
  column: string,
): number | undefined {
  const cell = cells.get(column);
  const value = cell ? parseNumber(cell, `${place}, ${column}`) : undefined;
  if (value === undefined || value > 0) return value;
  throw new InputError(`${place}, ${column}: expected a number above 0, got ${value}`);
}

/** A vehicle from its cells in the vehicles file, whose keys are in lower case. */
export function identityOf(place: string, cells: ReadonlyMap<string, string | undefined>): Identity {
  const manufacturer = topicLevel(`${place}, manufacturer`, cells.get("manufacturer")?.normalize() ?? "");
  const serialNumber = cells.get("serialnumber") ?? "";
  if (!SERIAL_NUMBER.test(serialNumber))
    throw new InputError(
      `${place}, serialNumber: expected 1 to 100 of A-Z a-z 0-9 _ . : -, got ${JSON.stringify(serialNumber.slice(0, 101))}`,
    );
  const [version, variant, omit, owner, fleet] = COLUMNS.slice(3).map((column) => cells.get(column));
  const dialect = {
    ...(version && { vdaVersion: parseVersion(`${place}, version`, version) }),
    ...(variant && { variant: oneOf(`${place}, dialect`, VARIANTS, variant) }),
    ...(omit && { omit: parseOmitted(`${place}, omit`, omit) }),
  };
  const [speed, length, width] = ["speed", "length", "width"].map((column) => measure(place, cells, column));
  const home = cells.get("home");
  return {
    manufacturer,
    serialNumber,
    ...(Object.keys(dialect).length > 0 && { dialect }),
    ...(owner && { owner: owner.normalize() }),
    ...(fleet && { fleet }),
    ...(speed && { speed: requireSpeed(speed, `${place}, speed`) }),
    ...(length && { length }),
    ...(width && { width }),
    ...(home && { home }),
  };
}

/** A heading as people write it, such as `Serial Number` or `speed (m/s)`. One with another unit is left as it is. */
function columnOf(heading: string): string {
  const name = heading
    .replace(/^(speed)\s*[([]m\/s[)\]]$|^(length|width)\s*[([]m[)\]]$/, "$1$2")
    .replace(/[\s_-]/g, "");
  return [...COLUMNS, ...AS_BUILT_COLUMNS].includes(name) ? name : heading;
}

/** Reads CSV with the columns `id`, `manufacturer` and `serialNumber`: which vehicle does each job. */
export function parseIdentities(
  text: string,
  source: string,
  warn?: (message: string) => void,
  asBuilt = false,
): Map<number, Identity> {
  const identities = new Map<number, Identity>();
  const lineOf = new Map<string, number>();
  const { columns, rows } = parseCsv(text, source, COLUMNS.slice(0, 3), {
    rename: (headings) => headings.map(columnOf),
  });
  if (asBuilt && rows.length === 0)
    throw new InputError(`${source}: expected a line for each vehicle, and there is none`);
  const misread = columns.find((name) => /^(speed|length|width)[\s_([]/.test(name));
  if (asBuilt && misread)
    throw new InputError(
      `${source}: the column ${JSON.stringify(misread)} would not be obeyed; expected speed in metres a second, and length and width in metres, under those names`,
    );
  const used = asBuilt ? [...COLUMNS, ...AS_BUILT_COLUMNS] : COLUMNS;
  const expected = `${used.slice(3, -1).join(", ")} or ${used.at(-1)}`;
  for (const name of columns.filter((column) => !used.includes(column)))
    warn?.(`${source}: the column ${JSON.stringify(name)} is not used; expected ${expected}`);
  for (const { line, cells } of rows) {
    const place = `${source}, line ${line}`;
    const id = parseNumber(cells.get("id") ?? "", `${place}, id`);
    const identity = identityOf(place, new Map([...cells].filter(([column]) => used.includes(column))));
    const { serialNumber } = identity;
    for (const key of [`id ${id}`, `vehicle ${agvName(identity)}`]) {
      if (lineOf.has(key)) throw new InputError(`${place}: ${key} is also on line ${lineOf.get(key)}`);
      lineOf.set(key, line);
    }
    if (lineOf.has(serialNumber))
      warn?.(
        `${place}: serial number ${serialNumber} is also on line ${lineOf.get(serialNumber)}, so an ACL must tell them apart by manufacturer`,
      );
    lineOf.set(serialNumber, line);
    identities.set(id, identity);
  }
  return identities;
}
