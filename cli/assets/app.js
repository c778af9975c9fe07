// Sends the grammar and the input to the server as they change, and shows its answers.

import { Editor, element, paint } from "./editor.js";
import { Outline } from "./outline.js";

/** @typedef {import("./editor.js").Span} Span */
/** @typedef {import("./editor.js").Colour} Colour */
/** @typedef {import("./outline.js").Tree} Tree */
/** @typedef {{name: string, grammar: string, input: string, shipped: boolean, gll: boolean}} Example */
/** @typedef {{title: string, span: Span, text: string}} Fix */
/** @typedef {{error: boolean, message: string, remedy: string | null, span: Span | null, place: string | null, fixes: Fix[]}} Diagnostic */
/** @typedef {{error: string, span?: Span, opened?: Span | null}} Refusal */
/** @typedef {Tree & {count: string, listed: number, readings?: string[], span?: Span, svg?: string}} Parse */
/** @typedef {{text?: string, colours?: Colour[], svg?: string}} Listing */
/** @typedef {{grammarColours?: Colour[], inputColours?: Colour[], sentence?: string | null}} Aids */
/** @typedef {Aids & {failure?: string, diagnostics?: Diagnostic[], parse?: Parse | Refusal, view?: Listing}} Answer */

const TABS = ["Outline", "Picture", "Formatted", "BNF", "Yacc", "Sets", "Table", "Conflicts", "Graph", "Modules", "NFA", "DFA"];
const WHOLE_TABS = ["outline", "picture", "formatted", "yacc", "modules"];
const PAUSE_MS = 80;

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const grammar = new Editor(/** @type {HTMLTextAreaElement} */ (byId("grammar")));
const input = new Editor(/** @type {HTMLTextAreaElement} */ (byId("input")));
const chooser = /** @type {HTMLSelectElement} */ (byId("example"));
const engine = /** @type {HTMLSelectElement} */ (byId("engine"));
const focus = /** @type {HTMLInputElement} */ (byId("focus"));
const view = byId("view");

/** @type {Example[]} */
const examples = await (await fetch("examples")).json();
let example = examples[0];
let tab = "outline";
/** @type {number | null} */
let reading = null;
let listed = 1;
let timer = 0;
/** @type {number | null} While a sentence is wanted, what chooses it. */
let seed = null;
let sentences = 0;
/** The last sentence, which another may replace. */
let generated = "";
// One question is under way at a time. Its answer is dropped if anything has changed since.
let version = 0;
let asking = false;

/** @returns {boolean} */
function isInputFree() {
  return input.area.value.trim() === "" || input.area.value === generated;
}

/** @returns {void} */
function changed() {
  version += 1;
  view.ariaBusy = "true";
  byId("generate").hidden = !isInputFree();
  clearTimeout(timer);
  timer = setTimeout(ask, PAUSE_MS);
}

/** @returns {Promise<void>} */
async function ask() {
  if (asking) return;
  asking = true;
  const asked = version;
  const question = {
    grammar: grammar.area.value.toWellFormed(),
    input: input.area.value.toWellFormed(),
    shipped: example.shipped,
    gll: engine.value === "gll",
    focus: focus.value,
    tab,
    reading,
    seed,
  };
  /** @type {Answer} */
  const answer = await fetch("run", { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(question) })
    .then(async (response) => (response.ok ? response.json() : { failure: `Refused: ${await response.text()}.` }))
    .catch(() => ({ failure: "The server does not answer. Is spinney playground still running?" }));
  asking = false;
  if (asked !== version) return ask();
  seed = null;
  if (typeof answer.sentence === "string" && isInputFree()) {
    input.load(answer.sentence);
    generated = input.area.value;
    return setReading(null);
  }
  show(answer);
  if (answer.sentence === null) setStatus("error", "No sentence was found that the grammar accepts.");
  view.ariaBusy = "false";
}

/**
 * @param {string} kind
 * @param {string} text
 */
function setStatus(kind, text) {
  Object.assign(byId("status"), { className: kind, textContent: text });
}

/** @param {Answer} answer */
function show({ failure, diagnostics = [], grammarColours, inputColours, parse, view: listing }) {
  showDiagnostics(diagnostics, grammarColours);
  byId("selection").textContent = "";
  const tree = parse && !("error" in parse) ? parse : null;
  if (tree) {
    input.mark(tree.span ? [{ span: tree.span, kind: "warning" }] : [], inputColours);
    const count = tree.count === "infinite" ? "infinitely many" : tree.count.length > 15 ? `about 10^${tree.count.length - 1}` : tree.count;
    if (tree.readings) setStatus("warning", `Ambiguous: ${count} readings. The marked text is ${tree.readings.join(" or ")}`);
    else setStatus("", "One reading.");
  } else if (parse && "error" in parse) {
    input.mark([parse.span, parse.opened].flatMap((span) => (span ? [{ span, kind: "error" }] : [])), inputColours);
    setStatus("error", parse.error);
  } else {
    input.mark([]);
    setStatus("error", failure ?? "The grammar has errors.");
  }

  const showsTree = tab === "outline" || tab === "picture";
  listed = tree?.listed ?? 1;
  byId("readings").hidden = !(showsTree && tree?.readings);
  byId("reading").textContent = reading === null ? "All readings" : `Reading ${reading + 1} of ${listed}`;
  byId("forest").ariaPressed = String(reading === null);
  // While the text has an error, the last result stays, dimmed.
  view.classList.toggle("stale", showsTree ? !tree : !listing);
  view.inert = view.classList.contains("stale");
  if (listing) {
    view.replaceChildren(listing.svg ? picture(listing.svg) : text(listing));
  } else if (tree && tab === "outline") {
    view.replaceChildren(new Outline(tree, (span) => input.slice(span), (id, own) => select(tree, id, own)).element);
  } else if (tree) {
    view.replaceChildren(tree.svg ? treePicture(tree, tree.svg) : element("pre", "", "This tree is too large to draw. The outline has it."));
    view.querySelector("[data-id]")?.scrollIntoView({ block: "nearest", inline: "center" });
  }
}

/**
 * @param {Listing} listing
 * @returns {HTMLElement}
 */
function text(listing) {
  const bytes = new TextEncoder().encode(listing.text);
  const block = element("pre");
  block.append(paint(bytes, [0, bytes.length], listing.colours ?? []));
  return block;
}

/**
 * @param {Diagnostic[]} diagnostics
 * @param {Colour[] | undefined} colours
 */
function showDiagnostics(diagnostics, colours) {
  grammar.mark(diagnostics.flatMap(({ span, error }) => (span ? [{ span, kind: error ? "error" : "warning" }] : [])), colours);
  const checked = grammar.area.value;
  const items = diagnostics.map(({ error, message, remedy, span, place, fixes }) => {
    const item = element("li");
    const button = item.appendChild(element("button", error ? "error" : "warning", place ? `${place}: ${message}` : message));
    button.addEventListener("click", () => span && grammar.visit(span));
    const help = item.appendChild(element("small"));
    // The line that advises a fix is its button.
    const lines = remedy?.split("\n") ?? [];
    const unnamed = fixes.filter((fix) => !lines.some((line) => line.endsWith(fix.title))).map((fix) => fix.title);
    for (const line of [...lines, ...unnamed]) {
      const fix = fixes.find((own) => line.endsWith(own.title));
      const row = help.appendChild(fix ? element("button", "fix", fix.title) : element("span", "", line));
      // Its span is of no use once the text has changed.
      if (fix) row.addEventListener("click", () => grammar.area.value === checked && grammar.replace(fix.span, fix.text));
      help.append("\n");
    }
    return item;
  });
  byId("diagnostics").replaceChildren(...items);
}

/**
 * The server has escaped all text in it, and the page's policy would run no script from it.
 * @param {string} svg
 * @returns {Element}
 */
function picture(svg) {
  const drawn = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  // It shrinks to fit the pane, for as long as its text can be read.
  drawn.style.minWidth = `${0.7 * Number(drawn.getAttribute("width"))}px`;
  return drawn;
}

/**
 * @param {Tree} tree
 * @param {string} svg
 * @returns {Element}
 */
function treePicture(tree, svg) {
  const drawn = picture(svg);
  drawn.addEventListener("click", ({ target }) => {
    const shape = /** @type {Element} */ (target).closest("[data-id]");
    if (!shape) return;
    drawn.querySelector(".chosen")?.classList.remove("chosen");
    shape.classList.add("chosen");
    select(tree, Number(shape.getAttribute("data-id")), undefined);
  });
  return drawn;
}

/**
 * Highlights a node's text and its production.
 * @param {Tree} tree
 * @param {number} id
 * @param {number | undefined} own Which of its readings.
 */
function select(tree, id, own) {
  const node = tree.nodes[id];
  if (!node) return;
  const chosen = node.readings.length === 1 ? node.readings[0] : node.readings[own ?? -1];
  const production = chosen ? tree.productions[chosen.production] : null;
  input.choose(node.span);
  grammar.choose(production?.span ?? null);
  byId("selection").textContent = [production?.text ?? node.sort, production?.place, `bytes ${node.span.join("..")}`].filter(Boolean).join("  ·  ");
}

/** @param {string} name */
function setTab(name) {
  tab = name;
  for (const button of byId("tabs").querySelectorAll("button")) {
    Object.assign(button, { ariaSelected: String(button.value === name), tabIndex: button.value === name ? 0 : -1 });
  }
  view.ariaLabel = name;
  view.scrollTo(0, 0);
  byId("focus-label").hidden = WHOLE_TABS.includes(name);
  changed();
}

/** @param {number | null} index */
function setReading(index) {
  reading = index === null ? null : (index + listed) % listed;
  changed();
}

/** @param {Example} next */
function load(next) {
  example = next;
  grammar.load(next.grammar);
  input.load(next.input);
  engine.value = next.gll ? "gll" : "glr";
  focus.value = "";
  setReading(null);
}

for (const name of TABS) {
  const button = Object.assign(element("button", "", name), { role: "tab", value: name.toLowerCase() });
  byId("tabs").appendChild(button).addEventListener("click", () => setTab(button.value));
}
byId("tabs").addEventListener("keydown", ({ key }) => {
  const buttons = [...byId("tabs").querySelectorAll("button")];
  const index = buttons.findIndex((button) => button.value === tab);
  const target = new Map([["ArrowRight", index + 1], ["ArrowLeft", index - 1], ["Home", 0], ["End", -1]]).get(key);
  const button = target === undefined ? undefined : buttons.at(target % buttons.length);
  button?.focus();
  button?.click();
});
chooser.append(...examples.map(({ name }) => element("option", "", name)));
chooser.addEventListener("change", () => {
  // Edits stay with their example for as long as the page is open.
  Object.assign(example, { grammar: grammar.area.value, input: input.area.value, gll: engine.value === "gll" });
  load(examples[chooser.selectedIndex]);
});
for (const control of [grammar.area, input.area, engine]) control.addEventListener("input", () => setReading(null));
focus.addEventListener("input", changed);
byId("previous").addEventListener("click", () => setReading((reading ?? 0) - 1));
byId("next").addEventListener("click", () => setReading((reading ?? -1) + 1));
byId("generate").addEventListener("click", () => {
  sentences += 1;
  seed = sentences;
  changed();
});
byId("forest").addEventListener("click", () => setReading(null));
load(example);
setTab(tab);
