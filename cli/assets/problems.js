// What is wrong with the grammar and with the input: marks in each, and messages that lead to them.

import { button, byId, element } from "./dom.js";

/** @typedef {import("./editor.js").Editor} Editor */
/** @typedef {import("./editor.js").Colour} Colour */
/** @typedef {import("./editor.js").Span} Span */
/** @typedef {{title: string, span: Span, text: string}} Fix */
/** @typedef {{error: boolean, message: string, remedy: string | null, span: Span | null, place: string | null, fixes: Fix[]}} Diagnostic */

/**
 * @param {Editor} grammar
 * @param {Diagnostic[]} diagnostics
 * @param {Colour[] | undefined} colours
 */
export function showDiagnostics(grammar, diagnostics, colours) {
  grammar.mark(diagnostics.flatMap(({ span, error }) => (span ? [{ span, kind: error ? "error" : "warning" }] : [])), colours);
  const checked = grammar.area.value;
  /** @param {Fix} fix Its span is of no use once the text has changed. */
  const offer = (fix) => button("fix", fix.title, () => grammar.area.value === checked && grammar.replace(fix.span, fix.text));
  const items = diagnostics.map(({ error, message, remedy, span, place, fixes }) => {
    const item = element("li");
    item.append(button(error ? "error" : "warning", place ? `${place}: ${message}` : message, () => span && grammar.visit(span)));
    const help = item.appendChild(element("small"));
    // The line that advises a fix is its button.
    const lines = remedy?.split("\n") ?? [];
    const unnamed = fixes.filter((fix) => !lines.some((line) => line.endsWith(fix.title))).map((fix) => fix.title);
    for (const line of [...lines, ...unnamed]) {
      const fix = fixes.find((own) => line.endsWith(own.title));
      help.append(fix ? offer(fix) : element("span", "", line), "\n");
    }
    return item;
  });
  byId("diagnostics").replaceChildren(...items);
}

/**
 * @param {Editor} input
 * @param {"" | "warning" | "error"} kind
 * @param {string} text
 * @param {Span} [span] Where a click on it leads.
 */
export function showStatus(input, kind, text, span) {
  byId("status").className = kind;
  byId("status").replaceChildren(span ? button(kind, text, () => input.visit(span)) : text);
}
