import type { AgvId } from "vda-5050-lib";
import { InputError } from "../../models/io/input-error.js";
import { parseNumber, parseTable } from "../../models/io/csv.js";

/** Returns `name` if it is one level of an MQTT topic and nothing more: no separator, wildcard or broker's sign. */
export function topicLevel(place: string, name: string): string {
  if (/^(?!\$)[^/+#\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]{1,100}$/u.test(name)) return name;
  throw new InputError(
    `${place}: expected 1 to 100 characters, with no / + #, control character or leading $, got ${JSON.stringify(name.slice(0, 101))}`,
  );
}

export const agvName = ({ manufacturer, serialNumber }: AgvId): string => `${manufacturer}/${serialNumber}`;

export const defaultIdentity = (robot: number): AgvId => ({
  manufacturer: "sparcas",
  serialNumber: String(robot),
});

/** Reads CSV with the columns `id`, `manufacturer` and `serialNumber`: which vehicle does each job. */
export function parseIdentities(
  text: string,
  source: string,
  warn?: (message: string) => void,
): Map<number, AgvId> {
  const identities = new Map<number, AgvId>();
  const lineOf = new Map<string, number>();
  for (const { line, cells } of parseTable(text, source, ["id", "manufacturer", "serialnumber"]).rows) {
    const place = `${source}, line ${line}`;
    const id = parseNumber(cells.get("id") ?? "", `${place}, id`);
    const manufacturer = topicLevel(`${place}, manufacturer`, cells.get("manufacturer")?.normalize() ?? "");
    const serialNumber = cells.get("serialnumber") ?? "";
    if (!/^[\w.:-]{1,100}$/.test(serialNumber))
      throw new InputError(
        `${place}, serialNumber: expected 1 to 100 of A-Z a-z 0-9 _ . : -, got ${JSON.stringify(serialNumber.slice(0, 101))}`,
      );
    const identity = { manufacturer, serialNumber };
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
