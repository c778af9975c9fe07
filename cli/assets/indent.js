// Tab and Shift+Tab in a text area. Escape and then Tab leaves it, so that the keyboard is not trapped.

/**
 * Replaces characters as if by typing, so that it can be undone.
 * @param {HTMLTextAreaElement} area
 * @param {number} start
 * @param {number} end
 * @param {string} text
 */
export function type(area, start, end, text) {
  if (area.value.slice(start, end) === text) return;
  area.focus();
  area.setSelectionRange(start, end);
  document.execCommand(text === "" ? "delete" : "insertText", false, text);
}

/** @param {HTMLTextAreaElement} area */
export function indentWithTab(area) {
  let mayLeave = false;
  area.addEventListener("keydown", (event) => {
    if (event.key === "Tab" && !mayLeave && !event.ctrlKey && !event.altKey && !event.metaKey) {
      event.preventDefault();
      indent(area, event.shiftKey);
    }
    if (event.key !== "Shift") mayLeave = event.key === "Escape";
  });
  area.addEventListener("blur", () => (mayLeave = false));
}

/**
 * @param {HTMLTextAreaElement} area
 * @param {boolean} isOutwards
 */
function indent(area, isOutwards) {
  const { value, selectionStart, selectionEnd } = area;
  const step = /^\t/m.test(value) ? "\t" : "  ";
  if (selectionStart === selectionEnd && !isOutwards) return type(area, selectionStart, selectionEnd, step);
  const start = value.slice(0, selectionStart).lastIndexOf("\n") + 1;
  // A selection that ends at the start of a line does not take in that line.
  const end = `${value}\n`.indexOf("\n", Math.max(selectionEnd - 1, selectionStart));
  const lines = value.slice(start, end);
  const moved = isOutwards ? lines.replace(/^(\t| {1,2})/gm, "") : lines.replace(/^(?=.)/gm, step);
  type(area, start, end, moved);
  const caret = Math.max(start, selectionStart + moved.length - lines.length);
  if (selectionStart === selectionEnd) area.setSelectionRange(caret, caret);
  else area.setSelectionRange(start, start + moved.length);
}
