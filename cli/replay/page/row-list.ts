// A list that changes as the run plays. Its elements are kept, since a new one would lose a click or the focus.
import { element } from "./dom.js";

export interface Row {
  /** The same row has the same key at every step. */
  readonly key: string | number;
  readonly text: string;
  /** With this, the row is a button. */
  readonly onClick?: () => void;
  readonly className?: string;
}

export class RowList {
  private readonly items = new Map<Row["key"], HTMLElement>();
  private isPointedAt = false;

  /** @param onLeave Called when the pointer or the focus leaves, so that the rows that were kept for it can go. */
  constructor(
    private readonly list: HTMLElement,
    onLeave?: () => void,
  ) {
    list.addEventListener("pointerenter", () => (this.isPointedAt = true));
    list.addEventListener("pointerleave", () => {
      this.isPointedAt = false;
      onLeave?.();
    });
    list.addEventListener("focusout", () => onLeave?.());
  }

  /** The key of the row that has the focus. */
  get focused(): Row["key"] | undefined {
    return [...this.items].find(([, item]) => item.contains(document.activeElement))?.[0];
  }

  /** While the pointer is on the list, gives each row its new text and lets none move. Tells whether it did. */
  holdStill(rowOf: (key: Row["key"]) => Row | undefined): boolean {
    if (!this.isPointedAt || this.items.size === 0) return false;
    const heights = [...this.items.values()].map((item) => item.getBoundingClientRect().height);
    [...this.items].forEach(([key, item], k) => {
      item.style.height = `${heights[k]}px`;
      const row = rowOf(key);
      if (row) fillItem(item, row);
    });
    return true;
  }

  show(rows: readonly Row[]): void {
    const { list, items } = this;
    const keys = new Set(rows.map(({ key }) => key));
    for (const [key, item] of items) if (!keys.has(key) && items.delete(key)) item.remove();
    const wanted = rows.map((row) => {
      const item = items.get(row.key) ?? element("li", {}, element(row.onClick ? "button" : "span", {}));
      items.set(row.key, item);
      item.style.height = "";
      fillItem(item, row);
      return item;
    });
    // An element that is moved loses the focus, so the others are moved round it.
    let next = list.firstElementChild;
    for (const item of wanted) {
      if (item === next || item.contains(document.activeElement)) next = item.nextElementSibling;
      else list.insertBefore(item, next);
    }
  }
}

function fillItem(item: HTMLElement, { text, onClick, className = "" }: Row): void {
  const content = item.firstElementChild as HTMLElement;
  // The text node is kept too: a click on one that is replaced between press and release is lost.
  const node = content.firstChild ?? content.appendChild(new Text());
  if (node.nodeValue !== text) node.nodeValue = text;
  content.onclick = onClick ?? null;
  item.className = className;
}
