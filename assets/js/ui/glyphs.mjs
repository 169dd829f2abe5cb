// Symbols that many fonts lack or draw too small. The page draws them itself.
import { html, svg } from "./dom.mjs";

/** Matches the name of a model with a free start, however its tilde is encoded. */
export const TILDE_MODEL = /(?<![\p{L}\p{N}])(?:Ã|[ABC]\u0303)(?!\p{L})/u;

/** Matches what `drawGlyph` draws. */
export const GLYPH = new RegExp(`${TILDE_MODEL.source}|[𝓘↻↺]`, "u");

const TILDE = { viewBox: "0 0 14 5", d: "M1.2 3.7C2.6.4 4.8.9 7 2.5S11.4 4.6 12.8 1.3" };
const TURNS = {
  "↻": { viewBox: "0 0 16 16", d: "M14 9.5A6.1 6.1 0 1 1 13.6 5.5M14.2 1.4V6H9.6" },
  "↺": { viewBox: "0 0 16 16", d: "M2 9.5A6.1 6.1 0 1 0 2.4 5.5M1.8 1.4V6H6.4" },
};

/**
 * The character stays in the text, unseen, so that it can be copied.
 * @param {string} kind a class
 * @param {string} letter
 * @param {string} character
 * @param {{viewBox: string, d: string}} shape
 * @returns {HTMLElement} the letter, followed by a drawing of the character
 */
function drawn(kind, letter, character, { viewBox, d }) {
  const picture = svg("svg", { viewBox, "aria-hidden": "true" }, svg("path", { d }));
  const unseen = html("i", { class: "unseen" }, character);
  return html("var", { class: `glyph ${kind}` }, letter, unseen, picture);
}

/**
 * @param {string} glyph a match of `GLYPH`
 * @returns {HTMLElement} its markup
 */
export function drawGlyph(glyph) {
  if (glyph === "𝓘") return html("var", {}, "I");
  if (glyph === "↻") return drawn("clockwise", "", glyph, TURNS[glyph]);
  if (glyph === "↺") return drawn("anticlockwise", "", glyph, TURNS[glyph]);
  const [letter, tilde] = glyph.normalize("NFD");
  return drawn("tilde", letter, tilde, TILDE);
}

/**
 * @param {string} text
 * @returns {Array<HTMLElement | string>} the text with its glyphs drawn, and all else as it is
 */
export function withGlyphs(text) {
  const parts = text.split(new RegExp(`(${GLYPH.source})`, "u"));
  return parts.map((part, at) => (at % 2 ? drawGlyph(part) : part));
}

/**
 * @param {string} text
 * @returns {string} the text for a place where nothing can be drawn: C~ for the C with a tilde
 */
export function withoutGlyphs(text) {
  const asTyped = (/** @type {string} */ label) => `${label.normalize("NFD")[0]}~`;
  return text.replace(new RegExp(TILDE_MODEL, "gu"), asTyped).replaceAll("𝓘", "I");
}
