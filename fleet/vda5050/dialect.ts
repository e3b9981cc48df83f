// The ways in which vehicles differ in speaking VDA 5050. Section numbers in this folder are those of version 2.1.0.
import { InputError } from "../../models/io/input-error.js";
import { OPTIONAL_FIELDS, VARIANTS, VERSIONS } from "../../models/io/vda5050-choices.js";

export type OptionalField = (typeof OPTIONAL_FIELDS)[number];

/** How a site's vehicles speak, unless the vehicles file says otherwise of one. */
export interface Dialect {
  /** The first level of the topics, where it is not the one in the standard's examples. */
  readonly interfaceName?: string;
  /** The levels before the manufacturer, in place of the interface and the major version. */
  readonly topicPrefix?: string;
  readonly vdaVersion: `${(typeof VERSIONS)[number]}.0`;
  readonly variant?: (typeof VARIANTS)[number];
  readonly omit?: readonly OptionalField[];
}

export const majorOf = ({ vdaVersion }: Pick<Dialect, "vdaVersion">): number => parseInt(vdaVersion);

/** What an implementation does or needs against the standard. */
export interface Habits {
  /** The keys under which it looks for instant actions in 2.x. */
  readonly instantKeys?: readonly string[];
  /** It does the actions of an update's first node again. */
  readonly repeatsStitchActions?: boolean;
  /** It drops an order that has a node with no `theta`, or takes 0 for it. */
  readonly needsTheta?: boolean;
  /** It refuses 0 and 1 where it expects 0.0 and 1.0. */
  readonly needsDecimalPoints?: boolean;
  /** It ignores an update while it drives, and once it stands takes any order as new, a copy too. */
  readonly takesNoUpdates?: boolean;
  /** It drives to the nodes that are not released, too. */
  readonly drivesHorizon?: boolean;
  /** It takes an order's nodes, and nothing of its edges. */
  readonly ignoresEdges?: boolean;
  /** It rejects a new order whose first node is not its `lastNodeId`, wherever it stands. */
  readonly beginsOnLastNode?: boolean;
  /** After a cancellation, its `orderId` is empty. */
  readonly forgetsCancelledOrder?: boolean;
  /** It rejects a cancellation or a pause that is not of the blocking type HARD. */
  readonly needsHardStops?: boolean;
}

const HABITS: Record<(typeof VARIANTS)[number], Habits> = {
  standard: {},
  "vda-5050-lib": { instantKeys: ["actions", "instantActions"], repeatsStitchActions: true },
  inorbit: { needsTheta: true, needsDecimalPoints: true },
  isaac: {
    instantKeys: ["instantActions"],
    needsTheta: true,
    takesNoUpdates: true,
    drivesHorizon: true,
    ignoresEdges: true,
  },
  libvda5050pp: { beginsOnLastNode: true, forgetsCancelledOrder: true, needsHardStops: true },
};

export const habitsOf = ({ variant = "standard" }: Dialect): Habits => HABITS[variant];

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
