// Small helpers for the page's elements.

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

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

/**
 * @param {string} className
 * @param {string} text
 * @param {() => void} onClick
 * @returns {HTMLElement}
 */
export function button(className, text, onClick) {
  const made = element("button", className, text);
  made.addEventListener("click", onClick);
  return made;
}

/**
 * Shows a line above the panes, until it is closed or another comes.
 * @param {string} text
 * @param {HTMLElement[]} controls
 * @param {() => void} onClose
 */
export function notify(text, controls = [], onClose = () => {}) {
  const close = button("close", "Close", () => {
    clearNotice();
    onClose();
  });
  byId("notice").replaceChildren(element("span", "", text), ...controls, close);
}

/** @returns {void} */
export function clearNotice() {
  byId("notice").replaceChildren();
}

/**
 * Has the browser save a text as a file.
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
