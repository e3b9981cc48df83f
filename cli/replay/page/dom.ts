// Text reaches the page only as text nodes, so no name from a user's file can become markup.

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
