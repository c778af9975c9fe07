// Starts each server when a file of its language is first opened, and all anew when the settings change.

import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import which from "which";

import { plans } from "./plans.js";

/** @typedef {import("./plans.js").Plan} Plan */

/** @type {Plan[]} Those that have not been started. */
let waiting = [];
/** @type {LanguageClient[]} */
let clients = [];
/** One change at a time, so that no server starts while the others stop. */
let lastChange = Promise.resolve();

/**
 * @param {() => Promise<void>} change
 * @returns {Promise<void>}
 */
function inTurn(change) {
  lastChange = lastChange.then(change, change);
  return lastChange;
}

/** @param {string} message */
async function complain(message) {
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "spinney");
  }
}

/**
 * A name is looked for on the PATH. A path starts at the folder, or at `~`.
 * @param {string} program
 * @param {string} folder
 * @returns {Promise<string | null>}
 */
function find(program, folder) {
  const isName = path.basename(program) === program;
  const expanded = program.replace(/^~(?=[/\\])/, () => os.homedir());
  return which(isName ? program : path.resolve(folder, expanded), { nothrow: true });
}

/** @param {Plan} plan */
async function start({ name, program, args, selector, isOurs }) {
  const cwd = vscode.workspace.workspaceFolders?.[0].uri.fsPath ?? os.homedir();
  const command = await find(program, cwd);
  if (!command) {
    const remedy = isOurs ? "Install it, or set spinney.path." : 'Build it, and run "Spinney: Restart the Servers".';
    void complain(`The program "${program}" was not found. ${remedy}`);
    return;
  }
  const client = new LanguageClient("spinney", name, { command, args, options: { cwd } }, { documentSelector: selector });
  clients.push(client);
  // The client tells the user of a failure, and shows what the server has printed.
  client.start().catch(() => {});
}

/** @returns {Promise<void>} */
async function startWhatIsNeeded() {
  const documents = vscode.workspace.textDocuments;
  const needed = waiting.filter(({ selector }) => documents.some((own) => vscode.languages.match(selector, own) > 0));
  waiting = waiting.filter((plan) => !needed.includes(plan));
  await Promise.all(needed.map(start));
}

/** @returns {Promise<void>} */
async function stop() {
  await Promise.allSettled(clients.map((client) => client.dispose()));
  clients = [];
  waiting = [];
}

/** @returns {Promise<void>} */
async function restart() {
  await stop();
  waiting = plans(complain);
  await startWhatIsNeeded();
}

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
export function activate({ subscriptions }) {
  subscriptions.push(
    vscode.commands.registerCommand("spinney.restart", () => inTurn(restart)),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("spinney") && inTurn(restart)),
    vscode.workspace.onDidOpenTextDocument(() => inTurn(startWhatIsNeeded)),
  );
  return inTurn(restart);
}

/** @returns {Promise<void>} */
export function deactivate() {
  return inTurn(stop);
}
