// Sets plain text in the model's notation: real subscripts, and z and x in their colours.
import { byId, html } from "./dom.mjs";

const SYMBOL = /(\b[udrs]_[mp]\b|(?<![\p{L}\d])[xz](?![\p{L}\d])′?)/u;
const sources = new WeakMap();

/**
 * @param {string} symbol a rate or a variable
 * @returns {HTMLElement} its markup; copied out, a rate reads as it is typed
 */
function typeset(symbol) {
  const [letter, subscript] = symbol.split("_");
  const element = html("var", { class: "udz".includes(letter) ? "input" : "output" }, letter);
  if (subscript) element.append(html("span", { class: "unseen" }, "_"), html("sub", {}, subscript));
  return element;
}

/**
 * @param {Element} element
 * @param {string} text
 */
export function setRich(element, text) {
  if (sources.get(element) === text) return;
  sources.set(element, text);
  element.replaceChildren(...text.split(SYMBOL).map((part, at) => (at % 2 ? typeset(part) : part)));
}

/**
 * @param {string} panel
 * @param {string} text
 */
export function setCaption(panel, text) {
  setRich(byId(`caption-${panel}`), text);
}

/** Typeset the fixed text of the layout. */
export function typesetPage() {
  for (const element of document.querySelectorAll(".rich")) setRich(element, element.textContent);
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
