// Sets plain text in the model's notation: real subscripts, z and x by name and in their colours,
// terms that explain themselves, and symbols that do not depend on a font.
import { config } from "../config.mjs";
import { byId, html } from "./dom.mjs";
import { GLYPH, drawGlyph } from "./glyphs.mjs";
import { VARIABLE, actor, withNames } from "./names.mjs";

const TERMS = Object.keys(config.terms).map((term) => term.replace("*", "\\*"));
const TOKEN = new RegExp(
  `(${GLYPH.source}|\\b[udrs]_[mp]\\b|${VARIABLE.source}′?|(?<!\\p{L})(?:${TERMS.join("|")})s?(?![\\p{L}\\p{N}]))`,
  "u",
);
// A term takes the focus, which it must not do inside these.
const NO_TERMS = "a, button, label, summary, [aria-hidden], [role=img]";
const sources = new WeakMap();

/**
 * @param {string} symbol a rate or a variable
 * @returns {HTMLElement} its markup; copied out, a rate reads as it is typed
 */
function typeset(symbol) {
  const [letter, subscript] = symbol.split("_");
  const role = "udz".includes(letter[0]) ? "input" : "output";
  const element = html(
    "var",
    { class: actor(letter[0]) ? `${role} named` : role },
    withNames(letter),
  );
  if (subscript) element.append(html("span", { class: "unseen" }, "_"), html("sub", {}, subscript));
  return element;
}

/**
 * Under a drag only the digits between the tokens change, and the tokens need not be built again.
 * @param {Element} element
 * @param {string[]} before its plain texts and tokens, in turn
 * @param {string[]} parts those that it should have
 * @returns {boolean} false if the tokens differ, and nothing was done
 */
function updatePlainText(element, before, parts) {
  const nodes = element.childNodes;
  if (before.length !== parts.length || nodes.length !== parts.length) return false;
  if (parts.some((part, at) => at % 2 && part !== before[at])) return false;
  parts.forEach((part, at) => part !== before[at] && (nodes[at].textContent = part));
  return true;
}

/**
 * @param {Element} element
 * @param {string} text
 */
export function setRich(element, text) {
  const before = sources.get(element);
  if (before?.text === text) return;
  const parts = text.split(TOKEN);
  sources.set(element, { text, parts });
  if (before && updatePlainText(element, before.parts, parts)) return;
  element.classList.add("rich");
  const explained = new Set(element.closest(NO_TERMS) ? Object.keys(config.terms) : []);
  const mark = (token) => {
    if (GLYPH.test(token)) return drawGlyph(token);
    const term = token.replace(/s$/, "");
    if (!(term in config.terms)) return typeset(token);
    if (explained.has(term)) return token;
    explained.add(term);
    // Four sliders in a row would each add a stop for the same term.
    const tabindex = element.closest(".probability + .probability") ? -1 : 0;
    return html("span", { class: "term", tabindex, "data-term": term }, token);
  };
  element.replaceChildren(...parts.map((part, at) => (at % 2 ? mark(part) : part)));
}

/**
 * @param {string} panel
 * @param {string} text
 */
export function setCaption(panel, text) {
  setRich(byId(`caption-${panel}`), text);
}

/** Typeset all text anew: at the start, and when the names change. */
export function typesetPage() {
  for (const element of document.querySelectorAll(".rich")) {
    const text = sources.get(element)?.text ?? element.textContent;
    sources.delete(element);
    setRich(element, text);
  }
}

/**
 * @param {string[]} items
 * @param {string} conjunction
 * @returns {string} "a, b and c"
 */
export function listed(items, conjunction) {
  if (items.length < 2) return items.join("");
  return `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}
