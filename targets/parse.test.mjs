// Parses under Node with the module that `run` has built.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { TextEncoder } from "node:util";

const { instance } = await globalThis.WebAssembly.instantiate(readFileSync(process.env.MODULE));
const [SYNTAX_ERROR, TIME_LIMIT] = [-1, -2];

function countWords(text, gll, milliseconds) {
  const bytes = new TextEncoder().encode(text);
  const at = instance.exports.input(bytes.length);
  new Uint8Array(instance.exports.memory.buffer, at, bytes.length).set(bytes);
  return instance.exports.count_words(gll, milliseconds);
}

for (const [engine, gll] of [["LR", 0], ["GLL", 1]]) {
  test(`${engine} parses within a time limit`, () => {
    assert.equal(countWords("[größe, [λ, 語], []]", gll, 1000), 3);
    assert.equal(countWords(`[${"word, ".repeat(20000)}last]`, gll, 10000), 20001);
    assert.equal(countWords("[a b]", gll, 1000), SYNTAX_ERROR);
  });

  test(`${engine} stops at a time limit`, () => {
    assert.equal(countWords("*".repeat(50000), gll, 50), TIME_LIMIT);
  });
}
