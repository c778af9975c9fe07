// Drives the playground in headless Chromium. Screenshots go to target/screenshots.

import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const JAVA = "../shared/conformance/grammars/java-front/Java-15.sdf";
const browser = await chromium.launch({ executablePath: execSync("command -v chromium").toString().trim() });
after(() => browser.close());

async function open(context, options = []) {
  const server = spawn("target/debug/spinney", ["playground", "--port", "0", ...options], { stdio: ["ignore", "pipe", "inherit"] });
  const url = String((await once(server.stdout, "data"))[0]).trim();
  const page = await browser.newPage({ viewport: { width: 1400, height: 760 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  context.after(() => {
    server.kill();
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
  return { page, act, tab, shoot: (name) => page.screenshot({ path: `target/screenshots/${name}.png` }) };
}

test("every example parses and every tab shows something", async (context) => {
  const { page, act, tab, shoot } = await open(context);
  for (const label of await page.locator("#example option").allTextContents()) {
    assert.match(await act(page.selectOption("#example", { label })), /reading/, label);
  }
  await act(page.selectOption("#example", { label: "Calc" }));
  for (const name of await page.getByRole("tab").allTextContents()) {
    await tab(name);
    assert.ok((await page.textContent("#view")).length > 20, name);
    await shoot(name.toLowerCase());
  }
  assert.equal(await act(page.selectOption("#engine", "gll")), "One reading.");
});

test("errors are marked, and text stays text", async (context) => {
  const { page, act, tab, shoot } = await open(context);
  assert.match(await act(page.fill("#input", "1 + * 2")), /^1:5: expected/);
  assert.equal(await page.textContent("#input-pane pre .error"), "*");
  await act(page.fill("#grammar", "module M exports syntax ?"));
  assert.equal(await page.textContent("#grammar-pane pre .error"), "?");
  await shoot("errors");

  const markup = "<img src=x onerror=alert(1)>";
  await page.fill("#grammar", `module M exports context-free start-symbols S context-free syntax "${markup}" -> S`);
  assert.equal(await act(page.fill("#input", markup)), "One reading.");
  for (const name of ["Outline", "Picture", "BNF", "DFA"]) {
    await tab(name);
    assert.match(await page.textContent("#view"), /<img src/);
    assert.equal(await page.locator("img").count(), 0);
  }
});

test("a grammar in SDF3 is answered in SDF3", async (context) => {
  const { page, act, tab, shoot } = await open(context, ["grammars/sdf/Ml.sdf3"]);
  assert.match(await act(page.fill("#input", "1 < 2 < 3")), /add brackets/);
  assert.equal(await page.textContent("#input-pane pre .error"), "1 < 2");
  assert.equal(await act(page.fill("#input", "1 + if a then b else c + d")), "One reading.");
  await page.getByRole("treeitem").first().press("Home");
  assert.match(await page.textContent("#grammar-pane pre .chosen"), /^Exp\.Add/);
  await shoot("sdf3");
  await tab("BNF");
  assert.match(await page.textContent("#view"), /Exp-CF\.Add = /);
});

test("the keyboard selects nodes and steps through readings", async (context) => {
  const { page, act, shoot } = await open(context);
  assert.match(await act(page.selectOption("#example", { label: "An ambiguous grammar" })), /5 readings.* \[1 \+ 2\] \* 3/);
  assert.match(await page.textContent("#diagnostics"), /add `context-free priorities .*\n +it keeps the reading/);
  await act(page.press("#next", "Enter"));
  assert.equal(await page.textContent("#reading"), "Reading 1 of 5");
  const first = await page.textContent("#view");
  await act(page.press("#next", "Enter"));
  assert.notEqual(await page.textContent("#view"), first);

  await page.getByRole("treeitem").first().press("Home");
  assert.equal((await page.locator("#input-pane pre .chosen").allTextContents()).join(""), "1 + 2 * 3 + 4");
  assert.match(await page.textContent("#grammar-pane pre .chosen"), /-> Exp/);

  await act(page.click("#forest"));
  await act(page.getByRole("tab", { name: "Outline" }).press("ArrowRight"));
  assert.equal(await page.locator("#view svg").count(), 1);
  await shoot("forest-light");
  await page.emulateMedia({ colorScheme: "dark" });
  await shoot("forest-dark");
});

test("texts are coloured and formatted, fixes apply, and a sentence fills an empty input", async (context) => {
  const { page, act, tab, shoot } = await open(context);
  const coloured = (pane, colour) => page.locator(`${pane} pre .${colour}`).allTextContents();
  await act(page.selectOption("#example", { label: "Lua" }));
  await act(page.fill("#input", "local s='é'--c\nx=1"));
  assert.deepEqual(await Promise.all(["keyword", "string", "comment", "number"].map((own) => coloured("#input-pane", own))), [["local"], ["'é'"], ["--c"], ["1"]]);
  assert.ok((await coloured("#grammar-pane", "enumMember")).includes("Return"));
  await page.press("#input", "Control+Home");
  await page.keyboard.type("ü ");
  assert.equal(await page.textContent("#input-pane pre"), "ü local s='é'--c\nx=1\n");
  assert.deepEqual(await coloured("#input-pane", "string"), ["'é'"]);
  await page.fill("#input", "x=f(1,'é')");
  await tab("Formatted");
  assert.equal(await page.textContent("#view"), "x = f(1, 'é')\n");
  assert.deepEqual(await coloured("#view", "string"), ["'é'"]);

  assert.ok(await page.isHidden("#generate"));
  await act(page.fill("#input", ""));
  assert.equal(await act(page.click("#generate")), "One reading.");
  assert.ok((await page.inputValue("#input")).length > 20);
  await shoot("colours-light");
  await page.emulateMedia({ colorScheme: "dark" });
  await shoot("colours-dark");

  await act(page.selectOption("#example", { label: "An ambiguous grammar" }));
  for (const fix of [/"\+" Exp -> Exp \{left\}/, /"\*" Exp -> Exp \{left\}/, /priorities Exp "\*" Exp -> Exp >/]) {
    await act(page.locator("#diagnostics .fix").filter({ hasText: fix }).first().click());
  }
  assert.equal(await page.textContent("#status"), "One reading.");
  assert.equal(await page.textContent("#diagnostics"), "");
  assert.match(await act(page.press("#grammar", "Control+z")), /^Ambiguous/);
});

test("Java parses, and its outline stays small", { skip: !existsSync(JAVA) }, async (context) => {
  const { page, act, tab, shoot } = await open(context, [JAVA, "--start", "CompilationUnit"]);
  const text = `class A {\n${"  int f(int a) { return a * g(a.b, 1); }\n".repeat(500)}}`;
  assert.equal(await act(page.fill("#input", text)), "One reading.");
  assert.ok((await page.getByRole("treeitem").count()) < 1000);
  await shoot("java");
  for (const name of await page.getByRole("tab").allTextContents()) {
    assert.equal(await tab(name), "One reading.", name);
  }
});
