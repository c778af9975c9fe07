// What the playground makes of grammars and inputs.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";

import { isFirefox, open } from "./harness.mjs";

const JAVA = "../shared/conformance/grammars/java-front/Java-15.sdf";
const SERVER_ONLY = isFirefox && "it is slow, and tries the server and not the browser";

test("every example parses", { skip: SERVER_ONLY }, async (context) => {
  const { page, choose } = await open(context);
  for (const label of await page.locator("#example option").allTextContents()) {
    assert.match(await choose(label), /reading/, label);
  }
});

test("every tab shows something", async (context) => {
  const { page, act, tab, shoot } = await open(context);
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
  await shoot("forest-dark", "dark");
});

test("texts are coloured and formatted, and fixes apply", async (context) => {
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

  await shoot("colours-light");
  await shoot("colours-dark", "dark");

  await act(page.selectOption("#example", { label: "An ambiguous grammar" }));
  for (const fix of [/"\+" Exp -> Exp \{left\}/, /"\*" Exp -> Exp \{left\}/, /priorities Exp "\*" Exp -> Exp >/]) {
    await act(page.locator("#diagnostics .fix").filter({ hasText: fix }).first().click());
  }
  assert.equal(await page.textContent("#status"), "One reading.");
  assert.equal(await page.textContent("#diagnostics"), "");
  assert.match(await act(page.press("#grammar", "Control+z")), /^Ambiguous/);
});

test("a sentence is generated for any input, and can be undone", async (context) => {
  const { page, act, choose } = await open(context);
  for (const label of ["generic/Abc", "generic/Growing", "generic/Permutation", "Lua"]) {
    await choose(label);
    const sample = await page.inputValue("#input");
    assert.equal(await act(page.click("#generate")), "One reading.", label);
    assert.notEqual(await page.inputValue("#input"), sample, label);
    await act(page.press("#input", "Control+z"));
    assert.equal(await page.inputValue("#input"), sample, label);
  }
  for (let round = 0; round < 3; round += 1) {
    await act(page.click("#generate"));
    assert.match(await page.inputValue("#input"), /^(?!#)[\t\n -~]{30,}$/);
  }
});

test("the readings of a cyclic grammar are not counted as one", async (context) => {
  const { page, act, shoot } = await open(context);
  await page.fill("#grammar", `module M exports context-free start-symbols S context-free syntax "a" -> S  S -> S {cons("Again")}`);
  assert.match(await act(page.fill("#input", "a")), /infinitely many readings, since the grammar has a cycle/);
  await act(page.click("#next"));
  assert.match(await page.textContent("#reading"), /^Reading 1 of infinitely many/);
  await shoot("cycle");
});

test("Java parses, and its outline stays small", { skip: !existsSync(JAVA) || SERVER_ONLY }, async (context) => {
  const { page, act, tab, shoot } = await open(context, [JAVA, "--start", "CompilationUnit"]);
  const text = `class A {\n${"  int f(int a) { return a * g(a.b, 1); }\n".repeat(500)}}`;
  assert.equal(await act(page.fill("#input", text)), "One reading.");
  assert.ok((await page.getByRole("treeitem").count()) < 1000);
  await shoot("java");
  for (const name of await page.getByRole("tab").allTextContents()) {
    assert.equal(await tab(name), "One reading.", name);
  }
});
