// Which servers the settings ask for.

import * as vscode from "vscode";

/** @typedef {{language: string} | {pattern: string}} Filter */
/** @typedef {{name: string, program: string, args: string[], selector: Filter[], isOurs: boolean}} Plan */

/**
 * @param {unknown} value
 * @returns {value is string[]}
 */
function isTexts(value) {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

/**
 * VS Code passes on a setting that does not fit its schema, so each entry is checked here.
 * @param {string} spinney
 * @param {unknown} entry
 * @returns {Plan | null}
 */
function planOf(spinney, entry) {
  const { extensions, grammar, server, arguments: flags = [] } = Object(entry);
  if (!isTexts(extensions) || extensions.length === 0 || !isTexts(flags)) return null;
  const suffixes = extensions.map((extension) => extension.replace(/^\*?\.?/, "."));
  const shared = { name: `Spinney (${suffixes.join(", ")})`, selector: suffixes.map((own) => ({ pattern: `**/*${own}` })) };
  if (typeof grammar === "string" && server === undefined) {
    return { ...shared, program: spinney, args: ["lsp", grammar, ...flags], isOurs: true };
  }
  if (typeof server === "string" && grammar === undefined) {
    return { ...shared, program: server, args: flags, isOurs: false };
  }
  return null;
}

/**
 * @param {(complaint: string) => void} complain
 * @returns {Plan[]}
 */
export function plans(complain) {
  const settings = vscode.workspace.getConfiguration("spinney");
  const program = String(settings.get("path") || "spinney");
  const args = ["lsp", ...[settings.get("arguments", [])].flat().map(String)];
  /** @type {Plan[]} */
  const all = [{ name: "Spinney", program, args, selector: [{ language: "sdf" }, { language: "sdf3" }], isOurs: true }];
  for (const [index, entry] of [settings.get("languages", [])].flat().entries()) {
    const plan = planOf(program, entry);
    if (plan) all.push(plan);
    else complain(`Entry ${index + 1} of spinney.languages needs a list of "extensions", and a "grammar" or a "server".`);
  }
  return all;
}
