// A text area with marks behind its text.

/** @typedef {[number, number]} Span Byte offsets, as the server counts. */
/** @typedef {{span: Span, kind: "error" | "warning" | "chosen"}} Mark */

/**
 * An element with a class and with text, which is never read as markup.
 * @param {string} tag
 * @param {string} className
 * @param {string} text
 * @returns {HTMLElement}
 */
export function element(tag, className = "", text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

export class Editor {
  /** @param {HTMLTextAreaElement} area */
  constructor(area) {
    this.area = area;
    this.backdrop = /** @type {HTMLElement} */ (area.previousElementSibling);
    /** The text as the server has it. */
    this.bytes = new Uint8Array();
    /** @type {Mark[]} */
    this.problems = [];
    area.addEventListener("scroll", () => this.follow());
    area.addEventListener("input", () => this.reset());
  }

  /** @param {string} text */
  load(text) {
    this.area.value = text;
    this.area.setSelectionRange(0, 0);
    this.area.scrollTo(0, 0);
    this.reset();
  }

  /** @returns {void} */
  reset() {
    this.bytes = new TextEncoder().encode(this.area.value);
    this.mark([]);
  }

  /**
   * @param {Span} span
   * @returns {string}
   */
  slice([start, end]) {
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(this.bytes.subarray(start, end));
  }

  /** @param {Mark[]} problems */
  mark(problems) {
    this.problems = problems;
    this.draw(problems);
  }

  /**
   * Highlights a span, or none, and scrolls to it.
   * @param {Span | null} span
   */
  choose(span) {
    this.draw(span ? [...this.problems, { span, kind: "chosen" }] : this.problems);
    const chosen = this.backdrop.querySelector("mark.chosen");
    const { scrollTop, clientHeight } = this.area;
    if (chosen instanceof HTMLElement && (chosen.offsetTop < scrollTop || chosen.offsetTop > scrollTop + clientHeight - 24)) {
      this.area.scrollTop = chosen.offsetTop - clientHeight / 3;
    }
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
      const text = this.slice([start, cuts[index + 1] ?? start]);
      const over = marks.filter(({ span }) => span[0] <= start && start < span[1]);
      // An error at a line's end, or at the end of the text, has no character to lie behind.
      const isPoint = marks.some(({ span, kind }) => kind === "error" && span[0] === start && this.slice(span).trim() === "");
      const piece = over.length > 0 ? element("mark", over.map((mark) => mark.kind).join(" "), text) : text;
      return isPoint ? [element("mark", "point"), piece] : [piece];
    });
    this.backdrop.replaceChildren(...(marks.length > 0 ? [...pieces, "\n"] : []));
    this.follow();
  }

  /** @returns {void} */
  follow() {
    this.backdrop.scrollTo(this.area.scrollLeft, this.area.scrollTop);
  }
}
