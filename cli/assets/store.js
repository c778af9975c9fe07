// Keeps work in the browser's storage, one entry for each example.

/** @typedef {{grammar: string, input: string, gll: boolean}} Work */
/**
 * @typedef {Work & {id: string, name: string, file: string, shipped: boolean, run?: number | null, fault?: string | null}} Example
 * It is `shipped` unless it has the options of the command line. A `fault` says why its file could not be read anew.
 */
/**
 * @typedef {Work & {base: string, earlier: string | null}} Saved
 * `base` is the example's grammar that the edits began from. When that changes, as a file does, the new one is shown,
 * and the edited one is kept as `earlier` until the user has taken it or left it.
 */

const PREFIX = "spinney-playground:";

/** @type {Map<string, unknown>} What the browser would not store. It lasts as long as the page. */
const refused = new Map();

/**
 * @param {string} key
 * @returns {unknown}
 */
export function read(key) {
  try {
    return refused.has(key) ? refused.get(key) : JSON.parse(localStorage.getItem(PREFIX + key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {unknown} value Null removes the entry.
 */
export function write(key, value) {
  try {
    if (value === null) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
    refused.delete(key);
  } catch {
    refused.set(key, value);
  }
}

/** @returns {boolean} Whether edits would be lost with the page. */
export function hasUnsavedWork() {
  return [...refused].some(([key, value]) => key.startsWith("work:") && value !== null);
}

/**
 * @param {unknown} value
 * @returns {value is Work}
 */
export function isWork(value) {
  const { grammar, input, gll } = Object(value);
  return typeof grammar === "string" && typeof input === "string" && typeof gll === "boolean";
}

/**
 * A text area has only one kind of line end.
 * @param {string} a
 * @param {string} b
 * @returns {boolean}
 */
function isSameText(a, b) {
  return a.replace(/\r\n?/g, "\n") === b.replace(/\r\n?/g, "\n");
}

/**
 * @param {Example} example
 * @param {Work} work
 * @returns {boolean}
 */
export function isEdited(example, work) {
  return !isSameText(work.grammar, example.grammar) || !isSameText(work.input, example.input) || work.gll !== example.gll;
}

/**
 * @param {Example} example
 * @returns {Work & {earlier: string | null}}
 */
export function restore(example) {
  const stored = read(`work:${example.id}`);
  if (!isWork(stored)) return { ...example, earlier: null };
  const saved = /** @type {Saved} */ (stored);
  if (saved.base === example.grammar) return saved;
  const hasOwnEdits = !isSameText(saved.grammar, saved.base) && !isSameText(saved.grammar, example.grammar);
  return { ...saved, grammar: example.grammar, earlier: hasOwnEdits ? saved.grammar : saved.earlier };
}

/**
 * @param {Example} example
 * @param {Work} work
 * @param {string | null} earlier
 */
export function save(example, work, earlier) {
  const isWorthKeeping = isEdited(example, work) || earlier !== null;
  write(`work:${example.id}`, isWorthKeeping ? { ...work, base: example.grammar, earlier } : null);
}
