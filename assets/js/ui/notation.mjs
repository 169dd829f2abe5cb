// Sets plain text in the model's notation: real subscripts, z and x by name and in their colours,
// and terms that explain themselves.
import { config } from "../config.mjs";
import { byId, html } from "./dom.mjs";
import { VARIABLE, actor, withNames } from "./names.mjs";

const TERMS = Object.keys(config.terms).map((term) => term.replace("*", "\\*"));
const TOKEN = new RegExp(
  `(\\b[udrs]_[mp]\\b|${VARIABLE.source}′?|(?<!\\p{L})(?:${TERMS.join("|")})s?(?![\\p{L}\\p{N}]))`,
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
 * @param {Element} element
 * @param {string} text
 */
export function setRich(element, text) {
  if (sources.get(element) === text) return;
  sources.set(element, text);
  element.classList.add("rich");
  const explained = new Set(element.closest(NO_TERMS) ? Object.keys(config.terms) : []);
  const mark = (token) => {
    const term = token.replace(/s$/, "");
    if (!(term in config.terms)) return typeset(token);
    if (explained.has(term)) return token;
    explained.add(term);
    return html("span", { class: "term", tabindex: 0, "data-term": term }, token);
  };
  element.replaceChildren(...text.split(TOKEN).map((part, at) => (at % 2 ? mark(part) : part)));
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
    const text = sources.get(element) ?? element.textContent;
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
