// Copying text, also on a plain-http address, where browsers withhold `navigator.clipboard`.
import { html } from "../ui/dom.mjs";

/**
 * @param {string} text
 * @returns {boolean} whether it was copied
 */
function copyBySelection(text) {
  const focused = document.activeElement;
  const box = html("textarea", { class: "copy-source", readonly: "", tabindex: -1 }, text);
  // Behind a modal dialog nothing can be selected, and a menu would close if the focus left it.
  (focused?.closest("dialog, .menu") ?? document.body).append(box);
  box.select();
  const copied = document.execCommand("copy");
  box.remove();
  focused?.focus();
  return copied;
}

/**
 * Call it straight from a click or a key press: browsers refuse at any other time.
 * @param {string} text
 * @returns {Promise<boolean>} whether the browser allowed it
 */
export async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyBySelection(text);
  }
}
