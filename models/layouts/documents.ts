// JSON, YAML and XML as plain values, within the limits.
import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { Composer, Lexer, Parser, type CST } from "yaml";
import { InputError } from "../input-error.js";
import { MAX_ALIASES, MAX_NESTING, requireSize } from "./limits.js";

function placeOf(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

const TOO_DEEP = `it is nested deeper than the limit of ${MAX_NESTING} levels`;

export function jsonDocument(text: string): unknown {
  requireSize(text, "json");
  for (let i = 0, depth = 0, quoted = false; i < text.length; i++) {
    const char = text[i];
    if (char === '"') quoted = !quoted;
    else if (quoted) i += char === "\\" ? 1 : 0;
    else if (char === "]" || char === "}") depth--;
    else if ((char === "[" || char === "{") && ++depth > MAX_NESTING)
      throw new InputError(`${placeOf(text, i)}: ${TOO_DEEP}`);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const [, cause = message, offset] = /^(.*?)(?: in JSON)? at position (\d+)/s.exec(message) ?? [];
    throw new InputError(`${offset ? `${placeOf(text, Number(offset))}: ` : ""}broken JSON: ${cause}`);
  }
}

/** Every scalar stays text, so that a node named 007 or no keeps its name. */
export function yamlDocument(raw: string): unknown {
  requireSize(raw, "yaml");
  const text = raw.replace(/\r\n?/g, "\n");
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  let aliases = 0;
  for (const lexeme of new Lexer().lex(text)) {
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
  try {
    return document.toJS({ maxAliasCount: MAX_ALIASES });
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
    const value = plain(child, depth + 1);
    if (!children.get(child.name)?.push(value)) children.set(child.name, [value]);
  }
  return { ...Object.fromEntries(children), ...element.attributes };
}

/** The parser loads no DTD and expands no entity but XML's own five, so a file cannot reach outside itself. */
export function xmlDocument(text: string): { tag: string; content: unknown } {
  requireSize(text, "xml");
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
