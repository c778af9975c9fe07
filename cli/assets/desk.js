// Which example is open and what has been done to it: choosing, keeping, resetting, downloading and sharing.

import { button, byId, clearNotice, download, element, notify } from "./dom.js";
import * as link from "./link.js";
import * as store from "./store.js";

/** @typedef {import("./editor.js").Editor} Editor */
/** @typedef {import("./store.js").Example} Example */
/** @typedef {import("./store.js").Work} Work */

const GRAMMAR_FILE = /^[\w .-]+\.(sdf3?|def|cfg|g4|abnf)$/i;

export class Desk {
  /**
   * @param {Example[]} examples The first is the user's own, if there is one.
   * @param {Editor} grammar
   * @param {Editor} input
   * @param {() => void} onLoad
   */
  constructor(examples, grammar, input, onLoad) {
    this.examples = examples;
    this.grammar = grammar;
    this.input = input;
    this.onLoad = onLoad;
    this.example = examples[0];
    /** @type {string | null} Edits of a grammar that has changed since. */
    this.earlier = null;
    this.chooser = /** @type {HTMLSelectElement} */ (byId("example"));
    this.engine = /** @type {HTMLSelectElement} */ (byId("engine"));
    /** A command that names a file starts with that, and not with what was last chosen. */
    this.run = examples[0].run;

    this.chooser.append(...examples.map(({ name }) => element("option", "", name)));
    this.chooser.addEventListener("change", () => this.open(this.examples[this.chooser.selectedIndex]));
    for (const control of [grammar.area, input.area, this.engine]) control.addEventListener("input", () => this.save());
    byId("reset").addEventListener("click", () => this.reset());
    byId("share").addEventListener("click", () => this.share());
    byId("download-grammar").addEventListener("click", () => this.downloadGrammar());
    byId("download-input").addEventListener("click", () => download("input.txt", input.area.value));
    addEventListener("hashchange", () => link.isLink(location.hash) && this.openLink(location.hash));
    addEventListener("beforeunload", (event) => store.hasUnsavedWork() && event.preventDefault());
  }

  /** @returns {Promise<void>} */
  async start() {
    const choice = Object(store.read("choice"));
    const last = choice.run === this.run ? String(choice.id) : "";
    const fragment = [location.hash, last].find(link.isLink);
    this.open(this.examples.find(({ id }) => id === last) ?? this.examples[0]);
    if (fragment) await this.openLink(fragment);
  }

  /** @returns {Work} */
  work() {
    return { grammar: this.grammar.area.value, input: this.input.area.value, gll: this.engine.value === "gll" };
  }

  /** @returns {void} */
  save() {
    store.save(this.example, this.work(), this.earlier);
    const kept = store.isEdited(this.example, this.work()) ? "Your edits are kept in this browser." : "";
    byId("saved").textContent = store.hasUnsavedWork() ? "This browser cannot keep your edits. Download them." : kept;
  }

  /** @param {Work} work */
  load(work) {
    this.grammar.load(work.grammar);
    this.input.load(work.input);
    this.engine.value = work.gll ? "gll" : "glr";
    this.save();
    this.onLoad();
  }

  /** @param {Example} example */
  open(example) {
    const saved = store.restore(example);
    this.example = example;
    this.earlier = saved.earlier;
    this.chooser.selectedIndex = this.examples.indexOf(example);
    store.write("choice", { run: this.run, id: example.id });
    this.load(saved);
    clearNotice();
    if (example.fault) notify(`${example.name} cannot be read any more, so this is an older text: ${example.fault}`);
    else if (saved.earlier !== null) this.offerEarlier(saved.earlier);
  }

  /** @param {string} earlier */
  offerEarlier(earlier) {
    const forget = () => {
      this.earlier = null;
      this.save();
    };
    const bringBack = button("", "Show my edited text instead", () => {
      this.earlier = null;
      this.load({ ...this.work(), grammar: earlier });
      clearNotice();
    });
    notify(`${this.example.name} has changed since you edited it here. This is its current text.`, [bringBack], forget);
  }

  /**
   * A link becomes an example of its own, so that it replaces nobody's work.
   * @param {string} fragment
   */
  async openLink(fragment) {
    const shared = await link.unpack(fragment);
    history.replaceState(null, "", location.pathname);
    if (!shared) return notify("This link is damaged or was cut short, so it cannot be opened.");
    let example = this.examples.find(({ id }) => id === fragment);
    if (!example) {
      const isOwn = this.examples.some(({ file, shipped }) => !shipped && file === shared.file);
      // A link does not get to choose the kind of file that is downloaded.
      const file = isOwn || GRAMMAR_FILE.test(shared.file) ? shared.file : "grammar.txt";
      example = { ...shared, file, id: fragment, name: `Link: ${shared.file}`, shipped: !isOwn };
      this.examples.push(example);
      this.chooser.append(element("option", "", example.name));
    }
    this.open(example);
  }

  /** @returns {void} */
  reset() {
    const work = this.work();
    if (!store.isEdited(this.example, work)) return;
    this.load(this.example);
    const undo = button("", "Undo", () => {
      this.load(work);
      clearNotice();
    });
    notify(`${this.example.name} is as it came.`, [undo]);
  }

  /** @returns {Promise<void>} */
  async share() {
    const url = new URL(await link.pack({ ...this.work(), file: this.example.file }), location.href).href;
    const field = Object.assign(document.createElement("input"), { value: url, readOnly: true, ariaLabel: "Link" });
    const isCopied = await navigator.clipboard?.writeText(url).then(() => true, () => false);
    notify(`${isCopied ? "Copied." : "Copy this link."} It opens wherever a playground runs at this address.`, [field]);
    field.select();
  }

  /** With the line ends that it came with. */
  downloadGrammar() {
    const lineEnd = this.example.grammar.includes("\r\n") ? "\r\n" : "\n";
    download(this.example.file, this.grammar.area.value.replaceAll("\n", lineEnd));
  }
}
