// Finding one's way in the playground: line numbers, scrolling, resizing, zooming and the keyboard.

import assert from "node:assert/strict";
import { test } from "node:test";

import { open } from "./harness.mjs";

/** Whether the start of a mark in the input can be seen. */
async function isInSight(page, mark) {
  const pane = await page.locator("#input").boundingBox();
  const { x, y } = await page.locator(`#input-pane pre ${mark}`).first().boundingBox();
  return pane.x <= x && x < pane.x + pane.width && pane.y <= y && y + 15 < pane.y + pane.height;
}

test("lines are numbered, a message leads to its place, and panes can be resized", async (context) => {
  const { page, act, choose, shoot } = await open(context);
  await choose("Lua");
  await page.fill("#input", Array.from({ length: 60 }, (_, line) => (line === 22 ? "x = = 1" : "x = 1")).join("\n"));
  await act(page.press("#input", "Control+End"));
  assert.equal((await page.textContent("#input-pane .gutter")).split("\n").at(-1), "60");
  await page.waitForFunction(() => document.querySelector("#input-pane .gutter").scrollTop > 500);
  assert.ok(!(await isInSight(page, ".error")));
  await page.click("#status button");
  assert.ok(await isInSight(page, ".error"));
  assert.equal(await page.$eval("#input", (area) => area.selectionStart), 22 * 6 + 4);
  await shoot("lines");

  const before = await page.locator("#input").boundingBox();
  const bar = await page.locator("#rows").boundingBox();
  await page.mouse.move(bar.x + 50, bar.y + 5);
  await page.mouse.down();
  await page.mouse.move(bar.x + 50, bar.y + 205);
  await page.mouse.up();
  await page.press("#columns", "ArrowLeft");
  await act(page.reload());
  const after = await page.locator("#input").boundingBox();
  assert.ok(after.height > before.height + 180 && after.width > before.width + 50);
});

test("without a tree, the outline says why, and shows nothing of another tab or grammar", async (context) => {
  const { page, act, tab, choose } = await open(context);
  await choose("Calc");
  await tab("Yacc");
  await act(page.fill("#input", "1 +"));
  await tab("Outline");
  assert.match(await page.textContent("#view"), /^The input has no tree. 1:4: expected .* the end of the input$/);
  await choose("Pico");
  assert.match(await page.textContent("#view"), /^Program/);
  await act(page.fill("#grammar", "module"));
  assert.equal(await page.textContent("#view"), "There is nothing to show until the grammar has no errors.");
});

test("a click selects a node, and scrolls to its text", async (context) => {
  const { page, act, choose } = await open(context);
  await choose("Calc");
  await act(page.fill("#input", `1 +${" ".repeat(200)}far`));
  const root = page.getByRole("treeitem").first();
  await root.locator(".name").first().click();
  assert.deepEqual([await root.getAttribute("aria-selected"), await root.getAttribute("aria-expanded")], ["true", "true"]);
  await page.locator("#view .text", { hasText: "far" }).click();
  assert.ok(await isInSight(page, ".chosen"));
  await root.locator(".twist").first().click();
  assert.equal(await root.getAttribute("aria-expanded"), "false");
  assert.ok(await isInSight(page, ".chosen"));
});

test("a picture fits its pane, and can be zoomed", async (context) => {
  const { page, tab, choose, shoot } = await open(context);
  await choose("Lua");
  await tab("Picture");
  const width = async (selector) => (await page.locator(selector).boundingBox()).width;
  const fitted = await width("#view svg");
  assert.ok(fitted <= (await width("#view")));
  await page.click("#zoom-in");
  assert.ok((await width("#view svg")) > 1.4 * fitted);
  await page.click("#zoom-actual");
  assert.equal(await page.textContent("#zoom-actual"), "100%");
  await shoot("zoom");
  await page.click("#zoom-fit");
  assert.equal(await width("#view svg"), fitted);
});

test("Tab indents, and leaves only after Escape", async (context) => {
  const { page } = await open(context);
  const after = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    return page.inputValue("#grammar");
  };
  await page.fill("#grammar", "a\n\nb");
  assert.equal(await after("Control+Home", "Tab"), "  a\n\nb");
  assert.equal(await after("Control+a", "Tab"), "    a\n\n  b");
  assert.equal(await after("Shift+Tab", "Shift+Tab"), "a\n\nb");
  assert.equal(await after("Escape", "Tab"), "a\n\nb");
  assert.notEqual(await page.evaluate(() => document.activeElement.id), "grammar");
});
