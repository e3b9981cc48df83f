import type { GraphNode } from "./graph.js";
import type { Point } from "../../math/geometry.js";

/** One way in which the network differs from the file, or one choice that was made for the user. */
export interface Note {
  readonly kind:
    | "chosen"
    | "guessed"
    | "assumed"
    | "merged"
    | "split"
    | "stretched"
    | "added"
    | "left out"
    | "not modelled";
  readonly text: string;
  /** The places that it is about, in the network's coordinates. */
  readonly at?: readonly { readonly x: number; readonly y: number }[];
}

/** A note's text without the remark that follows its count. Users' text is quoted, and comes before the count. */
export const withoutRemark = ({ text }: Note): string => text.replace(/(?<=: \d+); [^"]*$/, "");

/** An edge that was left out, and so may be why no way leads somewhere. */
export interface Cut {
  readonly id: string;
  readonly ends: readonly Point[];
  /** What such edges have in common, as in "edges that ...". */
  readonly cause: string;
  readonly remedy: string;
}

/** What a file is read for: a paved network, a run on the site as it is built, or real vehicles on that site. */
export type Purpose = "paved" | "as built" | "driven";

/** A file may have any number of unknown keys. */
const MOST_COUNTED = 200;

/** What is noted while one file is read and compiled. */
export class Notes {
  readonly list: Note[] = [];
  /** For each name in the file that no dock has, the reason. */
  readonly absent = new Map<string, string>();
  readonly cuts: Cut[] = [];
  private readonly counts = new Map<string, { index: number; count: number }>();

  /** @param up 1 if the file's y points up, as a graph's does, and -1 if it points down. */
  constructor(
    readonly up: 1 | -1 = 1,
    readonly purpose: Purpose = "paved",
  ) {}

  add(kind: Note["kind"], text: string, at?: readonly Point[]): void {
    this.list.push({ kind, text, ...(at && { at: at.map(({ x, y }) => ({ x, y: this.up * y + 0 })) }) });
  }

  /** Keeps one note of how often something occurs. */
  count(kind: Note["kind"], what: string, more = 1, remark = ""): void {
    if (more === 0) return;
    const known = this.counts.has(what) || this.counts.size < MOST_COUNTED;
    const [key, end] = known ? [what, remark] : ["other things that the file says", ""];
    const { index, count } = this.counts.get(key) ?? { index: this.list.length, count: 0 };
    this.counts.set(key, { index, count: count + more });
    this.list[index] = { kind, text: `${key}: ${count + more}${end}` };
  }

  /** A node as its owner can find it: by name, or else by position. */
  label({ name, x, y }: GraphNode): string {
    return name ?? `(${+x.toFixed(2)}, ${+(this.up * y).toFixed(2)})`;
  }
}
