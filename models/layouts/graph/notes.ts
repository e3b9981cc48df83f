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

/** What is noted while one file is read and compiled. */
export class Notes {
  readonly list: Note[] = [];
  /** For each name in the file that no dock has, the reason. */
  readonly absent = new Map<string, string>();

  /** @param up 1 if the file's y points up, as a graph's does, and -1 if it points down. */
  constructor(readonly up: 1 | -1 = 1) {}

  add(kind: Note["kind"], text: string, at?: readonly Point[]): void {
    this.list.push({ kind, text, ...(at && { at: at.map(({ x, y }) => ({ x, y: this.up * y + 0 })) }) });
  }

  /** Says how often the file has each thing that the model has no word for. */
  unmodelled(counts: Readonly<Record<string, number>>): void {
    for (const [what, count] of Object.entries(counts))
      if (count > 0) this.add("not modelled", `${what}: ${count}`);
  }

  /** A node as its owner can find it: by name, or else by position. */
  label({ name, x, y }: GraphNode): string {
    return name ?? `(${+x.toFixed(2)}, ${+(this.up * y).toFixed(2)})`;
  }
}
