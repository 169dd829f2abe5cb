// Draws the trees of plain nodes that infodyn/dashboard/lessons/syntax.py makes.
import { html } from "../ui/dom.mjs";
import { setRich } from "../ui/notation.mjs";

/** @typedef {string | {tag: string, children: Prose[], attributes?: Record<string, string>}} Prose */

const VERBATIM = ["code", "pre"];
const BLOCKS = ["p", "li", "th", "td", "pre", "br"];

/**
 * Each piece is attached before it is typeset, because no term may stand inside a link or button.
 * @template {Element} E
 * @param {E} parent
 * @param {Prose[]} nodes
 * @returns {E} the parent
 */
export function appendProse(parent, nodes) {
  for (const node of nodes) {
    if (typeof node === "string") {
      setRich(parent.appendChild(html("span")), node);
      continue;
    }
    const element = parent.appendChild(html(node.tag, node.attributes));
    if (node.tag === "a") Object.assign(element, { target: "_blank", rel: "noopener noreferrer" });
    if (VERBATIM.includes(node.tag)) element.append(...node.children);
    else appendProse(element, node.children);
  }
  return parent;
}

/**
 * @param {Element} parent
 * @param {string} id
 * @param {string} label that unfolds the text
 * @param {Prose[]} nodes
 */
export function appendFolded(parent, id, label, nodes) {
  const text = appendProse(html("div", { class: "lesson-prose" }), nodes);
  parent.append(html("details", { id, class: "folded" }, html("summary", {}, label), text));
}

/**
 * @param {Prose[]} nodes
 * @returns {string} their words, without markup
 */
export function plainText(nodes) {
  const textOf = (node) => {
    if (typeof node === "string") return node;
    return node.children.map(textOf).join("") + (BLOCKS.includes(node.tag) ? " " : "");
  };
  return nodes.map(textOf).join("").replace(/\s+/g, " ").trim();
}
