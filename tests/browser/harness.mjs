// Starts a playground, and opens it in the headless browser that SPINNEY_BROWSER names: chromium, or firefox.

import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { after } from "node:test";
import { setTimeout } from "node:timers/promises";
import { chromium, firefox } from "playwright-core";

export const TARGET = resolve(process.env.CARGO_TARGET_DIR ?? "target", "debug");
export const isFirefox = process.env.SPINNEY_BROWSER === "firefox";

const found = (command) => execSync(command).toString().trim();
const downloadsPath = mkdtempSync(join(tmpdir(), "spinney-downloads-"));
// Playwright drives a stock Firefox through WebDriver BiDi. Its version is pinned, since later ones set the colour
// scheme by a command that Firefox 153 lacks.
export const browser = await (isFirefox
  ? firefox.launch({ channel: "moz-firefox", downloadsPath, executablePath: found("command -v firefox-esr || command -v firefox") })
  : chromium.launch({ downloadsPath, executablePath: found("command -v chromium") }));
after(async () => {
  await browser.close();
  rmSync(downloadsPath, { recursive: true, force: true });
});

/** Clicks, and returns the name and the text of what is downloaded. Through BiDi, no event tells of that. */
export async function download(page, selector) {
  if (!isFirefox) {
    const [event] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
    return { name: event.suggestedFilename(), text: readFileSync(await event.path(), "utf8") };
  }
  await page.click(selector);
  for (let tries = 0; tries < 600; tries += 1) {
    const [name, partial] = readdirSync(downloadsPath);
    const text = name && !partial && !name.endsWith(".part") && readFileSync(join(downloadsPath, name), "utf8");
    if (text) return { name, text };
    await setTimeout(100);
  }
  assert.fail("nothing was downloaded");
}

export function newPage() {
  return browser.newPage({ viewport: { width: 1400, height: 760 } });
}

/** A folder with these files, for the length of a test. */
export function folderWith(context, files) {
  const folder = mkdtempSync(join(tmpdir(), "spinney-"));
  context.after(() => rmSync(folder, { recursive: true, maxRetries: 5 }));
  const save = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  for (const [name, text] of Object.entries(files)) save(name, text);
  return { folder, save };
}

export async function open(context, options = []) {
  const server = spawn(`${TARGET}/spinney`, ["playground", "--port", "0", ...options], { stdio: ["ignore", "pipe", "inherit"] });
  context.signal.addEventListener("abort", () => server.kill());
  const url = String((await once(server.stdout, "data"))[0]).trim();
  const page = await newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => [url, "blob:", "data:", "about:"].some((own) => request.url().startsWith(own)) || faults.push(request.url()));
  context.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  /** Does something, and returns the status line once the page has its answer. */
  const act = async (action) => {
    await action;
    await page.waitForSelector('#view[aria-busy="false"]', { state: "attached" });
    return page.textContent("#status");
  };
  await act(page.goto(url));
  const tab = (name) => act(page.getByRole("tab", { name, exact: true }).click());
  const choose = (label) => act(page.selectOption("#example", { label }));
  /** Screenshots go to target/screenshots. */
  const shoot = async (name, colorScheme) => {
    if (isFirefox && colorScheme) return;
    if (colorScheme) await page.emulateMedia({ colorScheme });
    await page.screenshot({ path: `target/screenshots/${isFirefox ? "firefox-" : ""}${name}.png` });
  };
  return { page, url, act, tab, choose, shoot };
}
