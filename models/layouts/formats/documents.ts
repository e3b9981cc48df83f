// JSON, YAML and XML as plain values, within the limits.
import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { Composer, isMap, isScalar, Lexer, Parser, type CST } from "yaml";
import { InputError } from "../../io/input-error.js";
import { addTo } from "../../math/lists.js";
import {
  MAX_ALIASES,
  MAX_JSON_PARTS,
  MAX_NESTING,
  MAX_XML_TAGS,
  MAX_YAML_TOKENS,
  requireSize,
} from "../graph/limits.js";

function placeOf(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

const TOO_DEEP = `it is nested deeper than the limit of ${MAX_NESTING} levels`;

/** Python writes these for numbers that are missing or unbounded, though JSON has no such words. */
const NOT_A_NUMBER = /-?Infinity|NaN/y;

/** The offset of a fault. V8 gives either that, or the ten characters on each side of it. */
function faultIn(text: string, message: string): { cause: string; offset?: number } {
  const [, cause, position] = /^(.*?)(?: in JSON)? at position (\d+)/s.exec(message) ?? [];
  if (cause) return { cause, offset: Number(position) };
  const [, token, cut, near] =
    /^(Unexpected token '.*?'), (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message) ?? [];
  if (!token) return { cause: message, offset: message.includes("end of JSON") ? text.length : undefined };
  return { cause: token, offset: cut ? text.indexOf(near) + 10 : near.indexOf(token.at(-2) as string) };
}

export function jsonDocument(raw: string): unknown {
  requireSize(raw, "json");
  const pieces: string[] = [];
  let kept = 0;
  for (let i = 0, depth = 0, parts = 0, quoted = false; i < raw.length; i++) {
    const char = raw[i];
    if (char === '"') quoted = !quoted;
    else if (quoted) i += char === "\\" ? 1 : 0;
    else if (char === "]" || char === "}") depth--;
    else if (char === "[" || char === "{") {
      if (++depth > MAX_NESTING) throw new InputError(`${placeOf(raw, i)}: ${TOO_DEEP}`);
      if (++parts > MAX_JSON_PARTS)
        throw new InputError(`it has more than the limit of ${MAX_JSON_PARTS} objects and lists`);
    } else if (i >= kept && "-IN".includes(char)) {
      NOT_A_NUMBER.lastIndex = i;
      const word = NOT_A_NUMBER.exec(raw)?.[0];
      // As text they do no harm in a key that is not read, and are refused by name in one that is.
      if (word) pieces.push(raw.slice(kept, i), `"${word}"`);
      if (word) kept = i + word.length;
    }
  }
  const text = pieces.join("") + raw.slice(kept);
  try {
    return JSON.parse(text);
  } catch (error) {
    const { cause, offset } = faultIn(text, (error as Error).message);
    throw new InputError(`${offset === undefined ? "" : `${placeOf(text, offset)}: `}broken JSON: ${cause}`);
  }
}

/** Every scalar stays text, so that a node named 007 or no keeps its name. */
export function yamlDocument(raw: string): {
  content: unknown;
  firstKeyOf: (key: string) => string | undefined;
} {
  requireSize(raw, "yaml");
  const text = raw.replace(/\r\n?/g, "\n");
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  let [aliases, count] = [0, 0];
  for (const lexeme of new Lexer().lex(text)) {
    if (++count > MAX_YAML_TOKENS)
      throw new InputError(`it has more than the limit of ${MAX_YAML_TOKENS} tokens`);
    tokens.push(...parser.next(lexeme));
    // The document and the scalar being read are on the stack too.
    if (parser.stack.length > MAX_NESTING + 2)
      throw new InputError(`${placeOf(text, parser.offset)}: ${TOO_DEEP}`);
    if (lexeme.startsWith("*") && ++aliases > MAX_ALIASES)
      throw new InputError(
        `${placeOf(text, parser.offset)}: it has more than the limit of ${MAX_ALIASES} aliases`,
      );
  }
  tokens.push(...parser.end());
  // The check for repeated keys takes quadratic time. Open-RMF's own reader lets the last one win, too.
  const composer = new Composer({ schema: "failsafe", merge: true, uniqueKeys: false, logLevel: "silent" });
  const [document, ...more] = composer.compose(tokens, true, text.length);
  const error = document.errors.at(0);
  if (error) throw new InputError(`${placeOf(text, error.pos[0])}: broken YAML: ${error.message}`);
  if (more.some(({ contents }) => contents?.range && contents.range[1] > contents.range[0]))
    throw new InputError(
      `${placeOf(text, more[0].range[0])}: a second YAML document starts here; expected one`,
    );
  // An object lists keys that look like numbers first, whatever their place in the file.
  const firstKeyOf = (key: string): string | undefined => {
    const map = document.get(key);
    const first = isMap(map) ? map.items.at(0)?.key : undefined;
    return isScalar(first) ? String(first.value) : undefined;
  };
  try {
    return { content: document.toJS({ maxAliasCount: MAX_ALIASES }), firstKeyOf };
  } catch (cause) {
    const { message } = cause as Error;
    throw new InputError(
      message.includes("Excessive")
        ? `its aliases unfold to more than the limit of ${MAX_ALIASES}`
        : `broken YAML: ${message}`,
    );
  }
}

/** An element's attributes, and under each tag the list of such children. */
function plain(element: XmlElement, depth: number): Record<string, unknown> {
  if (depth > MAX_NESTING) throw new InputError(TOO_DEEP);
  const children = new Map<string, unknown[]>();
  for (const child of element.children) {
    if (!(child instanceof XmlElement)) continue;
    addTo(children, child.name, plain(child, depth + 1));
  }
  return { ...Object.fromEntries(children), ...element.attributes };
}

/** The parser loads no DTD and expands no entity but XML's own five, so a file cannot reach outside itself. */
export function xmlDocument(text: string): { tag: string; content: unknown } {
  requireSize(text, "xml");
  for (let at = 0, tags = 0; (at = text.indexOf("<", at) + 1) > 0;)
    if (++tags > MAX_XML_TAGS) throw new InputError(`it has more than the limit of ${MAX_XML_TAGS} tags`);
  const start = text.length - text.trimStart().length;
  try {
    const root = parseXml(text.slice(start)).root as XmlElement;
    return { tag: root.name, content: plain(root, 1) };
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(TOO_DEEP);
    if (!(error instanceof XmlError)) throw error;
    const cause = error.message.replace(/ \(line \d+, column \d+\).*/s, "");
    const hint = cause.includes("entity") ? "; entities that a file declares are not read" : "";
    throw new InputError(`${placeOf(text, start + error.pos)}: broken XML: ${cause}${hint}`);
  }
}
