// Work as the fragment of a link: JSON, compressed, in Base64. A browser sends a fragment to no server.

import { isWork } from "./store.js";

/** @typedef {import("./store.js").Work & {file: string}} Shared */

const PREFIX = "#work=";
/** The server takes no more. It also stops a short link that unpacks without end. */
const LONGEST = 4 << 20;

/**
 * @param {string} fragment
 * @returns {boolean}
 */
export function isLink(fragment) {
  return fragment.startsWith(PREFIX);
}

/**
 * @param {Shared} shared
 * @returns {Promise<string>}
 */
export async function pack(shared) {
  const packed = new Blob([JSON.stringify(shared)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * @param {string} fragment
 * @returns {Promise<Shared | null>} Null if it is damaged, cut short or too large.
 */
export async function unpack(fragment) {
  try {
    const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    const reader = unpacked.pipeThrough(new TextDecoderStream()).getReader();
    let json = "";
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      json += piece.value;
      if (json.length > LONGEST) return null;
    }
    const shared = JSON.parse(json);
    const file = String(shared.file).slice(0, 100);
    return isWork(shared) ? { grammar: shared.grammar, input: shared.input, gll: shared.gll, file } : null;
  } catch {
    return null;
  }
}
