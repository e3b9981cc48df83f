import { encodingOf } from "./text.js";

/**
 * The lines of a stream of UTF-8 or UTF-16, each as soon as it ends. A line longer than `maxLength` is not
 * kept in memory, and comes as `null`.
 */
export async function* linesOf(
  input: AsyncIterable<Uint8Array>,
  maxLength: number,
): AsyncGenerator<string | null> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let pending: string | null = "";
  const extended = (piece: string): string | null =>
    pending === null || pending.length + piece.length > maxLength ? null : pending + piece;
  let afterReturn = false;
  for await (const chunk of input) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    const text: string = decoder.decode(chunk, { stream: true });
    const pieces = (afterReturn ? text.replace(/^\n/, "") : text).split(/\r\n?|\n/);
    afterReturn = text.endsWith("\r");
    for (const piece of pieces.slice(0, -1)) {
      yield extended(piece);
      pending = "";
    }
    pending = extended(pieces[pieces.length - 1]);
  }
  if (pending !== "") yield pending;
}
