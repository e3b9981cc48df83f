// The ways in which vehicles differ in speaking VDA 5050. Section numbers in this folder are those of version 2.1.0.
import { InputError } from "../../models/io/input-error.js";
import { OPTIONAL_FIELDS, VARIANTS, VERSIONS } from "../../models/io/vda5050-choices.js";

export type OptionalField = (typeof OPTIONAL_FIELDS)[number];

/** How a site's vehicles speak, unless the vehicles file says otherwise of one. */
export interface Dialect {
  readonly interfaceName: string;
  /** The levels before the manufacturer, in place of the interface and the major version. */
  readonly topicPrefix?: string;
  readonly vdaVersion: `${(typeof VERSIONS)[number]}.0`;
  readonly variant?: (typeof VARIANTS)[number];
  readonly omit?: readonly OptionalField[];
}

export function oneOf<T extends string>(place: string, choices: readonly T[], word: string): T {
  const choice = choices.find((it) => it.toLowerCase() === word.toLowerCase());
  if (choice) return choice;
  throw new InputError(`${place}: expected ${choices.join(", ")}, got ${JSON.stringify(word.slice(0, 100))}`);
}

/** A spreadsheet saves 2.0 as 2, or 2.1 as 2,1, and the vehicles' own messages have a third number. */
export function parseVersion(place: string, text: string): Dialect["vdaVersion"] {
  const [major, minor = "0"] = text.split(/[.,]/);
  return `${oneOf(place, VERSIONS, /^\d([.,]\d+){0,2}$/.test(text) ? `${major}.${minor}` : text)}.0`;
}

export const parseOmitted = (place: string, text: string): OptionalField[] =>
  text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map((word) => oneOf(place, OPTIONAL_FIELDS, word));
