// Text reaches the page only as text nodes, so no name from a user's file can become markup.
import { figure } from "../../../models/io/figure.js";

export const byId = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Pick<HTMLTableCellElement, "className" | "colSpan" | "onclick">>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function shape(tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  made.textContent = text;
  return made;
}

export const note = (text: string): HTMLElement => element("p", { className: "note" }, text);

export function swatch(colour: string): HTMLElement {
  const dot = element("i", {});
  dot.style.background = colour;
  return dot;
}

/** The children of a `dl`. */
export const terms = (pairs: readonly (readonly [string, string])[]): HTMLElement[] =>
  pairs.flatMap(([term, meaning]) => [element("dt", {}, term), element("dd", {}, meaning)]);

/** A list of up to `most` items, which says how many more there are. */
export function list<T>(
  items: readonly T[],
  show: (item: T) => Node | string = String,
  most = 1000,
): HTMLElement {
  const more = items.length > most ? [`and ${figure(items.length - most)} more`] : [];
  const shown = [...items.slice(0, most).map((item) => show(item)), ...more];
  return element("ul", { className: "list" }, ...shown.map((item) => element("li", {}, item)));
}

/** Fills a section that is hidden while it is empty. */
export function fill(id: string, ...children: Node[]): void {
  byId(id).append(...children);
  byId(id).hidden = false;
}

export function table(
  className: string,
  heads: readonly string[],
  bodies: readonly HTMLElement[],
): HTMLElement {
  const head = element("tr", {}, ...heads.map((text) => element("th", {}, text)));
  return element("table", { className }, element("thead", {}, head), ...bodies);
}

/** Leaves the children alone if the new ones are the same, so that a selection of their text lasts. */
export function replaceIfChanged(parent: HTMLElement, ...children: Node[]): void {
  const { childNodes } = parent;
  const isSame =
    children.length === childNodes.length && children.every((it, k) => it.isEqualNode(childNodes[k]));
  if (!isSame) parent.replaceChildren(...children);
}
