// Installs the packaged extension in VS Code, as code-server has it, and uses it as a person would.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { test } from "node:test";

import { TARGET, folderWith, newPage } from "./harness.mjs";

const SETTINGS = {
  "spinney.path": `${TARGET}/spinney`,
  "spinney.languages": [
    { extensions: [".sums"], grammar: "sdf/Sums.sdf3" },
    { extensions: [".pico"], server: `${TARGET}/examples/pico_server` },
    { extensions: [".none"], server: "target/unbuilt" },
  ],
};

const FILES = {
  "user/User/settings.json": JSON.stringify({ "workbench.startupEditor": "none", "chat.disableAIFeatures": true }),
  "app/.vscode/settings.json": JSON.stringify(SETTINGS),
  "app/Cargo.toml": '[package]\nname = "app"\nversion = "0.1.0"',
  "app/build.rs": 'fn main() { Grammar::new("sdf/Sums.sdf3").include("vendor").start("Exp").build().unwrap(); }',
  "app/sdf/Sums.sdf3": "module Sums\nimports One\ncontext-free syntax\n  Exp.Add = <<Exp> + <Exp>>\n",
  "app/vendor/One.sdf3": "module One\nimports common/Whitespace\ncontext-free syntax\n  Exp.One = <1>\n",
  "app/first.sums": "1 + + 1",
  "app/second.pico": "begin declare x : natural;\nprint y\nend\n",
  "app/third.none": "",
};

async function launch(context, folder) {
  const folders = ["--config", `${folder}/config.yaml`, "--user-data-dir", `${folder}/user`, "--extensions-dir", `${folder}/extensions`];
  const env = { ...process.env, XDG_DATA_HOME: `${folder}/data`, EXTENSIONS_GALLERY: "{}" };
  execFileSync("code-server", [...folders, "--install-extension", "editors/vscode/spinney.vsix"], { env });
  const offline = ["--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  const flags = [...folders, ...offline, "--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-workspace-trust"];
  const server = spawn("code-server", flags, { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
  context.signal.addEventListener("abort", () => process.kill(-server.pid, "SIGKILL"));
  for await (const line of createInterface(server.stdout)) {
    const url = line.match(/listening on (http\S+)/)?.[1];
    if (url) return server.stdout.resume() && url;
  }
  assert.fail("code-server did not start");
}

test("the extension serves grammars, a grammar's language and an author's server", async (context) => {
  const { folder } = folderWith(context, FILES);
  const url = await launch(context, folder);
  const page = await newPage();
  page.setDefaultTimeout(120_000);
  await page.goto(`${url}?folder=${folder}/app`);
  const see = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
  const openFile = async (...path) => {
    for (const name of path) await page.getByRole("treeitem", { name, exact: true }).click();
    await see(".tab.active", path.at(-1));
  };
  /** Goes to the first problem, and sees its message. */
  const problem = async (message) => {
    await see(".squiggly-error, .squiggly-warning");
    await page.click(".editor-instance .view-lines");
    await page.keyboard.press("F8");
    await see(".marker-widget", message);
    await page.keyboard.press("Escape");
  };
  /** A word that has a colour is in an element of its own. */
  const coloured = (word) => see(".view-line span span:not(.mtk1)", new RegExp(`^${word}$`));
  const quickFix = async (title) => {
    await page.keyboard.press("Control+.");
    await see(".action-widget .focused", title);
    await page.keyboard.press("Enter");
  };

  await openFile("first.sums");
  await problem("expected `1`, found `+`");

  await openFile("second.pico");
  await problem("unknown variable `y`");
  await coloured("begin");
  await page.screenshot({ path: "target/screenshots/vscode.png" });
  await quickFix("Declare `y`");
  await see(".view-line", /x\s:\snatural,\sy\s:\snatural/);

  await openFile("third.none");
  await see(".notification-list-item", 'The program "target/unbuilt" was not found');

  await openFile("sdf", "Sums.sdf3");
  await coloured("module");
  await see(".squiggly-warning");
  await page.click(".editor-instance .view-lines");
  await page.keyboard.press("F8");
  await see(".marker-widget", "{left}");
  await page.keyboard.press("Escape");
  await quickFix("{left}");
  await see(".view-line", "{left}");
  await page.locator(".squiggly-warning, .squiggly-error").first().waitFor({ state: "detached" });
});
