import { InputError } from "../../io/input-error.js";
import { few } from "../../math/lists.js";
import type { Notes } from "../graph/notes.js";

/** Which part of a file to take, where it has several. By default, the one with the most nodes. */
export interface Choice {
  /** An Open-RMF or LIF level, or `all` of them. */
  readonly level?: string;
  /** An Open-RMF building's `graph_idx`, or the name of a site's graph. As built, also `all`. */
  readonly graph?: number | string;
  /** A LIF vehicle type. As built, also `all`. */
  readonly vehicleType?: string;
}

export const ALL = "all";

const WORDS = {
  level: { noun: "level", flag: "--level" },
  graph: { noun: "graph", flag: "--graph" },
  vehicleType: { noun: "vehicle type", flag: "--vehicle-type" },
} as const;
const KEYS = ["level", "graph", "vehicleType"] as const;

/** A part of a file that could be taken. */
export interface Candidate extends Choice {
  readonly nodes: number;
  readonly edges: number;
}

/** A flag that a format has no use for is more likely a mistake than a wish. All of one level is no mistake. */
export function refuseChoice(choice: Choice, format: string, allowed: readonly (keyof Choice)[] = []): void {
  const key = KEYS.find((it) => (choice[it] ?? ALL) !== ALL && !allowed.includes(it));
  if (key) throw new InputError(`${WORDS[key].flag} does not apply: ${format} has no ${WORDS[key].noun}s`);
}

/** Whether a flag asks for all parts at once, which paving cannot keep apart. A part that is called `all` comes first. */
export function takesAll(choice: Choice, key: keyof Choice, names: Iterable<string>, notes: Notes): boolean {
  if (choice[key] !== ALL || [...names].includes(ALL)) return false;
  if (notes.purpose !== "paved") return true;
  throw new InputError(
    `${WORDS[key].flag} ${ALL} goes with --as-built; a paved network has one ${WORDS[key].noun}`,
  );
}

/** The largest candidate that fits the choice. Notes what else there was. */
export function choose<T extends Candidate>(candidates: readonly T[], choice: Choice, notes: Notes): T {
  const valuesOf = (list: readonly T[], key: keyof Choice): string[] => [
    ...new Set(list.flatMap((it) => it[key]?.toString() ?? [])),
  ];
  const all = candidates.filter(({ edges }) => edges > 0);
  if (all.length === 0) throw new InputError("it has no edge that a robot may drive");
  let fitting = all;
  for (const key of KEYS) {
    const wanted = choice[key]?.toString().normalize("NFC");
    if (wanted === undefined) continue;
    const values = valuesOf(fitting, key);
    if (!values.includes(wanted))
      throw new InputError(
        `${WORDS[key].flag}: ${values.length > 0 ? `expected a ${WORDS[key].noun} with edges (${few(values, 20)})` : `the file names no ${WORDS[key].noun}`}, got ${wanted}`,
      );
    fitting = fitting.filter((it) => it[key]?.toString() === wanted);
  }
  const best = fitting.reduce((a, b) => ((b.nodes - a.nodes || b.edges - a.edges) > 0 ? b : a));
  for (const key of KEYS.filter((it) => choice[it] === undefined)) {
    const others = valuesOf(all, key).filter((value) => value !== best[key]?.toString());
    const { noun, flag } = WORDS[key];
    if (others.length > 0)
      notes.add(
        "chosen",
        `${noun} ${best[key]}, the largest${fitting.length < all.length ? " that fits the flags" : ""}; ${flag} takes another: ${few(others)}`,
      );
  }
  return best;
}
