// Sends the grammar and the input to the server as they change, and hands its answers to the panes.

import { Desk } from "./desk.js";
import { byId, element, notify } from "./dom.js";
import { Editor } from "./editor.js";
import { makeMovable } from "./panes.js";
import { showDiagnostics, showStatus } from "./problems.js";
import { Result } from "./result.js";

/** @typedef {import("./editor.js").Span} Span */
/** @typedef {import("./editor.js").Colour} Colour */
/** @typedef {{error: string, span?: Span, opened?: Span | null}} Refusal */
/** @typedef {import("./result.js").Tree & {count: string, listed: number, readings?: string[], span?: Span}} Parse */
/** @typedef {{grammarColours?: Colour[], inputColours?: Colour[], sentence?: string | null}} Aids */
/** @typedef {{diagnostics?: import("./problems.js").Diagnostic[], view?: import("./result.js").Listing}} Reports */
/** @typedef {Aids & Reports & {failure?: string, parse?: Parse | Refusal}} Answer */

const TABS = ["Outline", "Picture", "Formatted", "BNF", "Yacc", "Sets", "Table", "Conflicts", "Graph", "Modules", "NFA", "DFA"];
const WHOLE_TABS = ["outline", "picture", "formatted", "yacc", "modules"];
const PAUSE_MS = 80;

const grammar = new Editor(/** @type {HTMLTextAreaElement} */ (byId("grammar")));
const input = new Editor(/** @type {HTMLTextAreaElement} */ (byId("input")));
const focus = /** @type {HTMLInputElement} */ (byId("focus"));
const result = new Result(grammar, input);
const desk = new Desk(await (await fetch("examples")).json(), grammar, input, startAfresh);

let tab = "outline";
/** @type {number | null} */
let reading = null;
let listed = 1;
let timer = 0;
/** @type {number | null} While a sentence is wanted, what chooses it. */
let seed = null;
let sentences = 0;
// One question is under way at a time. Its answer is dropped if anything has changed since.
let version = 0;
let asking = false;

/** @returns {void} */
function changed() {
  version += 1;
  result.view.ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(ask, PAUSE_MS);
}

/** @returns {void} */
function edited() {
  seed = null;
  setReading(null);
}

/** @returns {void} */
function startAfresh() {
  focus.value = "";
  result.clear();
  edited();
}

/** @returns {Promise<void>} */
async function ask() {
  if (asking) return;
  asking = true;
  const asked = version;
  const work = desk.work();
  const question = {
    grammar: work.grammar.toWellFormed(),
    input: work.input.toWellFormed(),
    shipped: desk.example.shipped,
    gll: work.gll,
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
  if (typeof answer.sentence === "string") {
    input.replace([0, input.bytes.length], answer.sentence);
    return edited();
  }
  if (answer.sentence === null) notify("None of the sentences that were tried is one that the grammar accepts.");
  seed = null;
  show(answer);
  result.view.ariaBusy = "false";
}

/** @param {Answer} answer */
function show({ failure, diagnostics = [], grammarColours, inputColours, parse, view: listing }) {
  showDiagnostics(grammar, diagnostics, grammarColours);
  const showsTree = tab === "outline" || tab === "picture";
  byId("readings").hidden = true;
  if (!parse) {
    input.mark([]);
    showStatus(input, "error", failure ?? "The grammar has errors.");
    result.showReason(failure ?? "There is nothing to show until the grammar has no errors.");
  } else if ("error" in parse) {
    input.mark([parse.span, parse.opened].flatMap((span) => (span ? [{ span, kind: "error" }] : [])), inputColours);
    showStatus(input, "error", parse.error, parse.span);
    if (showsTree) result.showReason(`The input has no tree. ${parse.error}`);
  } else {
    input.mark(parse.span ? [{ span: parse.span, kind: "warning" }] : [], inputColours);
    showReadings(parse, showsTree);
    if (tab === "outline") result.showOutline(parse);
    if (tab === "picture") result.showPicture(parse);
  }
  if (listing) result.showListing(listing);
}

/**
 * @param {Parse} parse
 * @param {boolean} showsTree
 */
function showReadings(parse, showsTree) {
  listed = parse.listed;
  if (!parse.readings) return showStatus(input, "", "One reading.");
  const isCyclic = parse.count === "infinite";
  const count = parse.count.length > 15 ? `about 10^${parse.count.length - 1}` : parse.count;
  const summary = isCyclic ? "infinitely many readings, since the grammar has a cycle" : `${count} readings`;
  showStatus(input, "warning", `Ambiguous: ${summary}. The marked text is ${parse.readings.join(" or ")}`, parse.span);
  const total = isCyclic ? "infinitely many; those that go round a cycle are not listed" : count;
  byId("reading").textContent = reading === null ? "All readings" : `Reading ${reading + 1} of ${total}`;
  byId("forest").ariaPressed = String(reading === null);
  byId("readings").hidden = !showsTree;
}

/** @param {string} name */
function setTab(name) {
  tab = name;
  for (const button of byId("tabs").querySelectorAll("button")) {
    Object.assign(button, { ariaSelected: String(button.value === name), tabIndex: button.value === name ? 0 : -1 });
  }
  result.view.ariaLabel = name;
  result.clear();
  byId("focus-label").hidden = WHOLE_TABS.includes(name);
  changed();
}

/** @param {number | null} index */
function setReading(index) {
  reading = index === null ? null : (index + listed) % listed;
  changed();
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
for (const control of [grammar.area, input.area, desk.engine]) control.addEventListener("input", edited);
focus.addEventListener("input", changed);
byId("previous").addEventListener("click", () => setReading((reading ?? 0) - 1));
byId("next").addEventListener("click", () => setReading((reading ?? -1) + 1));
byId("forest").addEventListener("click", () => setReading(null));
byId("generate").addEventListener("click", () => {
  sentences += 1;
  seed = sentences;
  changed();
});
makeMovable(byId("columns"), 50);
makeMovable(byId("rows"), 42);
await desk.start();
setTab(tab);
