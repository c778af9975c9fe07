// The playground keeps, resets, downloads and shares work, and follows its file.

import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";

import { download, folderWith, open } from "./harness.mjs";

const grammarOf = (word) => `module Own imports Tail context-free start-symbols S context-free syntax S.S = "${word}" T\n`;
const tailOf = (mark) => `module Tail context-free syntax T.T = "${mark}"`;

test("edits outlive the page, and can be reset and downloaded", async (context) => {
  const { page, url, act, choose } = await open(context);
  await choose("Calc");
  const original = await page.inputValue("#grammar");
  await page.fill("#grammar", `%% é\n${original}`);
  await act(page.fill("#input", "1 + 1"));
  await choose("Pico");
  await choose("Calc");
  await page.goto("about:blank");
  await act(page.goto(url));
  assert.equal(await page.inputValue("#grammar"), `%% é\n${original}`);
  assert.equal(await page.inputValue("#input"), "1 + 1");

  assert.deepEqual(await download(page, "#download-grammar"), { name: "Calc.sdf", text: `%% é\n${original}` });

  await act(page.click("#reset"));
  assert.equal(await page.inputValue("#grammar"), original);
  await act(page.getByRole("button", { name: "Undo" }).click());
  assert.equal(await page.inputValue("#input"), "1 + 1");
  await act(page.click("#reset"));
  await act(page.reload());
  assert.equal(await page.inputValue("#grammar"), original);
});

test("a link carries work as text, and replaces none", async (context) => {
  const { page, url, act, choose } = await open(context);
  const markup = "</textarea><img src=x onerror=alert(1)>😀";
  await choose("Calc");
  await act(page.fill("#input", markup));
  await page.click("#share");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await act(page.fill("#input", "7"));
  const follow = async (address) => {
    await page.goto("about:blank");
    await act(page.goto(address));
  };
  await follow(link);
  assert.equal(await page.inputValue("#input"), markup);
  await act(page.fill("#input", "8"));
  await act(page.reload());
  assert.equal(await page.inputValue("#input"), "8");
  await choose("Calc");
  assert.equal(await page.inputValue("#input"), "7");

  const linkTo = (work) => `${url}#work=${deflateSync(JSON.stringify(work)).toString("base64url")}`;
  await follow(linkTo({ grammar: `module M imports ${markup}`, input: markup, gll: false, file: markup }));
  assert.equal(await page.textContent("#example option:checked"), `Link: ${markup}`);
  assert.equal(await page.locator("img").count(), 0);
  const tooLarge = linkTo({ grammar: " ".repeat(5 << 20), input: "", gll: false });
  for (const damaged of [link.slice(0, -9), linkTo({ grammar: 1 }), linkTo(null), tooLarge]) {
    await follow(damaged);
    assert.match(await page.textContent("#notice"), /damaged/);
  }
});

test("a reload shows the files as they are now, and loses no edits", async (context) => {
  const { folder, save } = folderWith(context, { "Own.sdf3": grammarOf("a"), "Tail.sdf3": tailOf("!") });
  const { page, act, choose } = await open(context, [`${folder}/Own.sdf3`]);
  assert.equal(await act(page.fill("#input", "a!")), "One reading.");
  save("Tail.sdf3", tailOf("?"));
  assert.match(await act(page.reload()), /^1:2: expected `\?`/);
  save("Own.sdf3", grammarOf("b"));
  assert.match(await act(page.reload()), /^1:1: expected `b`/);
  assert.equal(await page.textContent("#notice"), "");

  await act(page.fill("#grammar", grammarOf("mine")));
  save("Own.sdf3", grammarOf("c"));
  await act(page.reload());
  await act(page.reload());
  assert.equal(await page.inputValue("#grammar"), grammarOf("c"));
  await act(page.getByRole("button", { name: "Show my edited text instead" }).click());
  assert.equal(await page.inputValue("#grammar"), grammarOf("mine"));

  rmSync(`${folder}/Own.sdf3`);
  await act(page.reload());
  assert.match(await page.textContent("#notice"), /^Own.sdf3 cannot be read any more/);
  assert.equal(await choose("Calc"), "One reading.");
});
