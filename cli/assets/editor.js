// A text area over a copy of its text, which has colours and marks, and beside its line numbers.

import { element } from "./dom.js";
import { indentWithTab, type } from "./indent.js";

/** @typedef {[number, number]} Span Byte offsets, as the server counts. */
/** @typedef {{span: Span, kind: "error" | "warning" | "chosen"}} Mark */
/** @typedef {[number, number, string]} Colour A span and the name of its colour. They come in order. */

/** In pixels: a line, or a few characters. */
const MARGIN = 30;
const DECODER = new TextDecoder("utf-8", { ignoreBOM: true });

/**
 * @param {Uint8Array} bytes
 * @param {Span} span
 * @returns {string}
 */
function slice(bytes, [start, end]) {
  return DECODER.decode(bytes.subarray(start, end));
}

/**
 * A span of a text, cut into coloured and plain pieces.
 * @param {Uint8Array} bytes
 * @param {Span} span
 * @param {Colour[]} colours
 * @returns {DocumentFragment}
 */
export function paint(bytes, [start, end], colours) {
  const pieces = new DocumentFragment();
  let at = start;
  for (const [from, to, name] of colours) {
    if (from >= end) break;
    if (to <= start) continue;
    pieces.append(slice(bytes, [at, Math.max(from, at)]));
    pieces.append(element("span", name, slice(bytes, [Math.max(from, at), Math.min(to, end)])));
    at = Math.min(to, end);
  }
  pieces.append(slice(bytes, [at, end]));
  return pieces;
}

/**
 * The colours of a text after an edit, until the server has sent new ones. Those that it touches are dropped.
 * @param {Colour[]} colours
 * @param {Uint8Array} before
 * @param {Uint8Array} after
 * @returns {Colour[]}
 */
function shift(colours, before, after) {
  const growth = after.length - before.length;
  let start = 0;
  while (start < before.length && before[start] === after[start]) start += 1;
  let end = before.length;
  while (end > start && end + growth > start && before[end - 1] === after[end + growth - 1]) end -= 1;
  return colours.flatMap(([from, to, name]) => {
    if (to <= start) return [[from, to, name]];
    if (from >= end) return [[from + growth, to + growth, name]];
    return from < start && end < to ? [[from, to + growth, name]] : [];
  });
}

/**
 * How far to scroll along one axis so that a place is in sight, with some text after it.
 * @param {number} place From the edge of the window.
 * @param {number} window Its size.
 * @returns {number}
 */
function distanceToShow(place, window) {
  return place < 0 || place > window - MARGIN ? place - window / 3 : 0;
}

export class Editor {
  /** @param {HTMLTextAreaElement} area */
  constructor(area) {
    this.area = area;
    this.backdrop = /** @type {HTMLElement} */ (area.previousElementSibling);
    this.gutter = /** @type {HTMLElement} */ (area.parentElement?.previousElementSibling);
    this.lineCount = 0;
    /** The text as the server has it. */
    this.bytes = new Uint8Array();
    /** @type {Mark[]} */
    this.problems = [];
    /** @type {Colour[]} */
    this.colours = [];
    area.addEventListener("scroll", () => this.follow());
    area.addEventListener("input", () => this.reset());
    indentWithTab(area);
  }

  /** @param {string} text */
  load(text) {
    this.area.value = text;
    this.colours = [];
    this.area.setSelectionRange(0, 0);
    this.area.scrollTo(0, 0);
    this.reset();
  }

  /** @returns {void} */
  reset() {
    const before = this.bytes;
    this.bytes = new TextEncoder().encode(this.area.value);
    this.number();
    this.mark([], shift(this.colours, before, this.bytes));
  }

  /** @returns {void} */
  number() {
    const count = this.area.value.split("\n").length;
    if (count === this.lineCount) return;
    this.lineCount = count;
    this.gutter.replaceChildren(element("div", "", Array.from({ length: count }, (_, index) => index + 1).join("\n")));
  }

  /**
   * Edits the text as if by typing, so that it can be undone.
   * @param {Span} span
   * @param {string} text
   */
  replace([start, end], text) {
    type(this.area, this.slice([0, start]).length, this.slice([0, end]).length, text);
  }

  /**
   * @param {Span} span
   * @returns {string}
   */
  slice(span) {
    return slice(this.bytes, span);
  }

  /**
   * @param {Mark[]} problems
   * @param {Colour[]} colours Without any, the text keeps those that it has.
   */
  mark(problems, colours = this.colours) {
    this.problems = problems;
    this.colours = colours;
    this.draw(problems);
  }

  /**
   * Highlights a span, or none, and scrolls to it.
   * @param {Span | null} span
   */
  choose(span) {
    this.draw(span ? [...this.problems, { span, kind: "chosen" }] : this.problems);
    const chosen = this.backdrop.querySelector("mark.chosen");
    const start = chosen?.getClientRects()[0];
    if (!start) return;
    const { left, top } = this.area.getBoundingClientRect();
    const { clientWidth, clientHeight } = this.area;
    this.area.scrollBy(distanceToShow(start.left - left, clientWidth), distanceToShow(start.top - top, clientHeight));
    this.follow();
  }

  /**
   * Puts the caret at the start of a span.
   * @param {Span} span
   */
  visit(span) {
    const at = this.slice([0, span[0]]).length;
    this.area.setSelectionRange(at, at);
    this.area.focus();
    this.choose(span);
  }

  /** @param {Mark[]} marks */
  draw(marks) {
    const cuts = [...new Set([0, this.bytes.length, ...marks.flatMap((mark) => mark.span)])].sort((a, b) => a - b);
    const pieces = cuts.flatMap((start, index) => {
      const text = paint(this.bytes, [start, cuts[index + 1] ?? start], this.colours);
      const over = marks.filter(({ span }) => span[0] <= start && start < span[1]);
      // A mark at a line's end, or at the end of the text, has no character to lie behind.
      const points = marks.filter(({ span, kind }) => kind !== "warning" && span[0] === start && this.slice(span).trim() === "");
      const piece = element(over.length > 0 ? "mark" : "span", over.map((mark) => mark.kind).join(" "));
      piece.append(text);
      return [...points.map(({ kind }) => element("mark", kind === "chosen" ? "point chosen" : "point")), piece];
    });
    this.backdrop.replaceChildren(...pieces, "\n");
    this.follow();
  }

  /** @returns {void} */
  follow() {
    this.backdrop.scrollTo(this.area.scrollLeft, this.area.scrollTop);
    this.gutter.scrollTo(0, this.area.scrollTop);
  }
}
