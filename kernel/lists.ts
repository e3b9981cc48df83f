import { fold } from "./loops.js";

/** The list that has `itemAt(index)` at each index below `length`. It is a `fold`, so Lean can read it as one. */
export const listOf = <T>(length: number, itemAt: (index: number) => T): T[] =>
  fold(length, new Array<T>(length), (list, index) => {
    list[index] = itemAt(index);
    return list;
  });
