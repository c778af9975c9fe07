// A tree or a forest as an outline. Rows are made when their parent opens, so a large tree costs little.

import { element } from "./dom.js";

/** @typedef {import("./editor.js").Span} Span */
/** @typedef {{production: number, children: number[]}} Reading */
/** @typedef {{sort: string, kind: string, span: Span, readings: Reading[]}} TreeNode */
/** @typedef {{text: string, name: string | null, span: Span | null, place: string | null}} Production */
/** @typedef {{root: number, nodes: Record<number, TreeNode | undefined>, productions: Record<number, Production>}} Tree */
/** @typedef {{id: number, reading?: number, from?: number}} Row A node, a reading of it, or its children from one on. */

const OPEN_AT_FIRST = 120;
const CHILDREN_AT_ONCE = 200;

export class Outline {
  /**
   * @param {Tree} tree
   * @param {(span: Span) => string} slice
   * @param {(id: number, reading: number | undefined) => void} onSelect
   */
  constructor(tree, slice, onSelect) {
    this.tree = tree;
    this.slice = slice;
    this.onSelect = onSelect;
    /** @type {Map<Element, Row>} */
    this.rows = new Map();
    this.element = element("ul");
    this.element.role = "tree";
    this.element.ariaLabel = "Parse tree";
    this.current = this.element.appendChild(this.make({ id: tree.root }));
    this.current.tabIndex = 0;
    // The map grows while it is read, which opens the tree level by level.
    for (const item of this.rows.keys()) {
      if (this.rows.size < OPEN_AT_FIRST) this.open(item);
    }
    this.element.addEventListener("keydown", (event) => this.press(event));
    this.element.addEventListener("click", ({ target, detail: clicks }) => {
      const item = /** @type {Element} */ (target).closest("li");
      if (item && (clicks === 2 || /** @type {Element} */ (target).matches(".twist"))) this.toggle(item);
      this.select(item);
    });
  }

  /**
   * @param {Row} row
   * @returns {Row[]}
   */
  childrenOf({ id, reading, from = 0 }) {
    const readings = this.tree.nodes[id]?.readings ?? [];
    if (readings.length > 1 && reading === undefined) return readings.map((_, index) => ({ id, reading: index }));
    const children = readings[reading ?? 0]?.children ?? [];
    const end = from + CHILDREN_AT_ONCE;
    return [...children.slice(from, end).map((child) => ({ id: child })), ...(end < children.length ? [{ id, reading, from: end }] : [])];
  }

  /**
   * @param {Row} row
   * @returns {HTMLElement[]}
   */
  label({ id, reading, from }) {
    const node = this.tree.nodes[id];
    if (!node) return [element("span", "faint", "… the tree is too large to show this part")];
    if (from) return [element("span", "faint", "more …")];
    if (node.readings.length > 1 && reading === undefined) {
      return [element("span", "ambiguous", `${node.sort} has ${node.readings.length} readings`)];
    }
    const own = node.readings[reading ?? 0];
    if (!own) {
      const text = JSON.stringify(this.slice([node.span[0], Math.min(node.span[1], node.span[0] + 200)]));
      return node.kind === "literal" ? [element("span", "faint", text)] : [element("span", "", `${node.sort} `), element("span", "text", text)];
    }
    const head = reading === undefined ? element("span", "", `${node.sort} `) : element("span", "ambiguous", `reading ${reading + 1} `);
    return [head, element("span", "name", this.tree.productions[own.production].name ?? "")];
  }

  /**
   * @param {Row} row
   * @returns {HTMLElement}
   */
  make(row) {
    const item = Object.assign(element("li"), { role: "treeitem", tabIndex: -1 });
    item.appendChild(element("div")).append(element("span", "twist"), ...this.label(row));
    if (this.childrenOf(row).length > 0) item.ariaExpanded = "false";
    this.rows.set(item, row);
    return item;
  }

  /** @param {Element} item */
  open(item) {
    const row = this.rows.get(item);
    if (!row || item.ariaExpanded !== "false") return;
    item.ariaExpanded = "true";
    if (item.childElementCount === 1) {
      const group = item.appendChild(Object.assign(element("ul"), { role: "group" }));
      group.append(...this.childrenOf(row).map((child) => this.make(child)));
    }
  }

  /** @param {Element} item */
  toggle(item) {
    if (item.ariaExpanded === "true") item.ariaExpanded = "false";
    else this.open(item);
  }

  /** @param {Element | null | undefined} item */
  select(item) {
    const row = item && this.rows.get(item);
    if (!row || !(item instanceof HTMLElement)) return;
    Object.assign(this.current, { ariaSelected: "false", tabIndex: -1 });
    this.current = Object.assign(item, { ariaSelected: "true", tabIndex: 0 });
    item.focus({ preventScroll: true });
    item.firstElementChild?.scrollIntoView({ block: "nearest" });
    this.onSelect(row.id, row.reading);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const item = this.current;
    const shown = [...this.element.querySelectorAll("li")].filter((other) => other.checkVisibility());
    const index = shown.findIndex((other) => other === item);
    const isOpen = item.ariaExpanded === "true";
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowDown: () => this.select(shown[index + 1]),
      ArrowUp: () => this.select(shown[index - 1]),
      ArrowRight: () => (isOpen ? this.select(shown[index + 1]) : this.open(item)),
      ArrowLeft: () => (isOpen ? this.toggle(item) : this.select(item.parentElement?.closest("li"))),
      Home: () => this.select(shown[0]),
      End: () => this.select(shown.at(-1)),
      Enter: () => this.select(item),
      " ": () => this.select(item),
    };
    if (Object.hasOwn(actions, event.key)) {
      event.preventDefault();
      actions[event.key]();
    }
  }
}
