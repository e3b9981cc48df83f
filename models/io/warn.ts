// Users' text on a terminal. Control characters can steer it, and direction marks can make it show another text.
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

const hex = (char: string, digits: number): string => char.charCodeAt(0).toString(16).padStart(digits, "0");

/** Users' text for one line of output, with all that is unsafe spelt out, line ends included. */
export const visible = (text: string): string =>
  text.replace(UNSAFE, (char) => (char > "\xff" ? `\\u${hex(char, 4)}` : `\\x${hex(char, 2)}`));

/** Whole lines of output with all else that is unsafe spelt out as JSON spells it, so that JSON keeps its meaning. */
export const inert = (lines: string): string =>
  lines.replace(UNSAFE, (char) => (char === "\n" || char === "\t" ? char : `\\u${hex(char, 4)}`));

/** A text without its middle, if it is longer than anyone would read. */
export const clipped = (text: string, most = 4000): string =>
  text.length > most ? `${text.slice(0, most / 2)} ... ${text.slice(-most / 2)}` : text;

export type Warn = (message: string) => void;

export function warn(message: string): void {
  console.error(`warning: ${visible(clipped(message))}`);
}

/** Passes on the first message of each kind, and no more than `most` in all. */
export function onceEach(say: Warn, most: number): (message: string, kind?: string) => void {
  const said = new Set<string>();
  return (message, kind = message) =>
    void (said.size < most && said.size < said.add(kind).size && say(message));
}
