// The pane that shows a tree, a listing or a graph, or says why there is none.

import { byId, element } from "./dom.js";
import { paint } from "./editor.js";
import { Outline } from "./outline.js";
import { Zoom } from "./zoom.js";

/** @typedef {import("./editor.js").Editor} Editor */
/** @typedef {import("./outline.js").Tree & {svg?: string}} Tree */
/** @typedef {{text?: string, colours?: import("./editor.js").Colour[], svg?: string}} Listing */

export class Result {
  /**
   * @param {Editor} grammar
   * @param {Editor} input
   */
  constructor(grammar, input) {
    this.grammar = grammar;
    this.input = input;
    this.view = byId("view");
    this.zoom = new Zoom(this.view);
  }

  /** Forgets what was shown for another tab or example. */
  clear() {
    this.put();
    this.view.scrollTo(0, 0);
    this.zoom.fit();
  }

  /** @param {string} reason */
  showReason(reason) {
    this.put(element("p", "reason", reason));
  }

  /** @param {Listing} listing */
  showListing({ text, colours = [], svg }) {
    if (svg) return this.put(picture(svg));
    const bytes = new TextEncoder().encode(text);
    const block = element("pre");
    block.append(paint(bytes, [0, bytes.length], colours));
    this.put(block);
  }

  /** @param {Tree} tree */
  showOutline(tree) {
    this.put(new Outline(tree, (span) => this.input.slice(span), (id, reading) => this.select(tree, id, reading)).element);
  }

  /** @param {Tree} tree */
  showPicture(tree) {
    if (!tree.svg) return this.showReason("This tree is too large to draw. The outline has it.");
    const drawn = picture(tree.svg);
    drawn.addEventListener("click", ({ target }) => {
      const shape = /** @type {Element} */ (target).closest("[data-id]");
      if (!shape) return;
      drawn.querySelector(".chosen")?.classList.remove("chosen");
      shape.classList.add("chosen");
      this.select(tree, Number(shape.getAttribute("data-id")), undefined);
    });
    this.put(drawn);
  }

  /** @param {Element[]} content */
  put(...content) {
    byId("selection").textContent = "";
    this.view.replaceChildren(...content);
    this.zoom.apply();
  }

  /**
   * Highlights a node's text and its production.
   * @param {Tree} tree
   * @param {number} id
   * @param {number | undefined} reading
   */
  select(tree, id, reading) {
    const node = tree.nodes[id];
    if (!node) return;
    const chosen = node.readings.length === 1 ? node.readings[0] : node.readings[reading ?? -1];
    const production = chosen ? tree.productions[chosen.production] : null;
    this.input.choose(node.span);
    this.grammar.choose(production?.span ?? null);
    byId("selection").textContent = [production?.text ?? node.sort, production?.place, `bytes ${node.span.join("..")}`].filter(Boolean).join("  ·  ");
  }
}

/**
 * The server has escaped all text in it, and the page's policy would run no script from it.
 * @param {string} svg
 * @returns {Element}
 */
function picture(svg) {
  return new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
}
