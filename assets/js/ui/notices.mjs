// Messages that float above the page, so that nothing moves to make room for them.
import { byId, html } from "./dom.mjs";
import { withGlyphs } from "./glyphs.mjs";

const GLANCE_MS = 3000;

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
 * @param {...Node} details to show after the text
 */
export function notify(text, topic = "page", ...details) {
  dismiss(topic);
  const close = html("button", { type: "button", "aria-label": "Dismiss" }, "×");
  close.addEventListener("click", () => dismiss(topic));
  shown.set(
    topic,
    html("div", { class: "notice" }, html("p", {}, ...withGlyphs(text), ...details), close),
  );
  byId("notices").append(shown.get(topic));
}

/**
 * As `notify`, for something that need not be a fault.
 * @param {string} text
 * @param {string} topic
 * @param {...Node} details
 */
export function inform(text, topic, ...details) {
  notify(text, topic, ...details);
  shown.get(topic).classList.add("calm");
}

/**
 * @param {string} label
 * @param {() => void} onClick
 * @returns {HTMLElement} a remedy, to be one of the details of a message
 */
export function noticeButton(label, onClick) {
  const button = html("button", { type: "button", class: "button" }, label);
  button.addEventListener("click", onClick);
  return button;
}

/**
 * Say that something worked. The message leaves by itself.
 * @param {string} text
 * @param {string} [topic]
 */
export function acknowledge(text, topic = "done") {
  dismiss(topic);
  const notice = html("div", { class: "notice calm" }, html("p", {}, text));
  shown.set(topic, notice);
  byId("notices").append(notice);
  setTimeout(() => shown.get(topic) === notice && dismiss(topic), GLANCE_MS);
}
