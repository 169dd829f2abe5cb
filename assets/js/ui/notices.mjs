// Messages that float above the page, so that nothing moves to make room for them.
import { byId, html } from "./dom.mjs";

/** @type {Map<string, HTMLElement>} */
const shown = new Map();

/** @param {string} topic */
export function dismiss(topic) {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

/**
 * A message stays until it is closed, or replaced by another on the same topic.
 * @param {string} text
 * @param {string} [topic]
 */
export function notify(text, topic = "page") {
  dismiss(topic);
  const close = html("button", { type: "button", "aria-label": "Dismiss" }, "×");
  close.addEventListener("click", () => dismiss(topic));
  shown.set(topic, html("div", { class: "notice" }, html("p", {}, text), close));
  byId("notices").append(shown.get(topic));
}
