// Keeps the stores `circuit`, `circuit:NAME` and `page-settings` in step with the state.
import { publishedCircuit } from "../state/published-circuit.mjs";
import { getState, isDragging } from "../state/store.mjs";
import { appearance } from "../ui/appearance.mjs";
import { isAwaitingAnswer, notePublished } from "./requests.mjs";
import { isShown, slots } from "./slots.mjs";

// A held key, or a drag of a live panel, calls the callbacks at most this often.
const PAUSE_MS = 150;
const POLL_MS = 30;
const SETTINGS = "page-settings";

/** @type {Map<string, string>} by a store's id, what it was last given */
const published = new Map();
let [timer, lastTime] = [0, -Infinity];

/** @returns {{theme: string, ceiling: number}} the data of the store `page-settings` */
function pageSettings() {
  return { theme: appearance().theme, ceiling: getState().ceiling };
}

/** @param {Record<string, unknown>} props of any component, in the layout that Dash is about to draw */
export function fillStore(props) {
  if (props.id === SETTINGS) published.set(SETTINGS, JSON.stringify((props.data = pageSettings())));
  if (typeof props.id !== "string" || !/^circuit(:|$)/.test(props.id)) return;
  props.data = publishedCircuit(getState());
  notePublished(props.id, JSON.stringify(props.data));
  // A slot's own store is written when the slot is first shown, which calls its callbacks.
  if (props.id === "circuit") published.set(props.id, JSON.stringify(props.data));
}

/** @returns {import("./slots.mjs").Slot[]} the slots that follow the circuit now */
function following() {
  return slots.filter((slot) => slot.hasCircuit && (slot.isLive || !isDragging()) && isShown(slot));
}

/**
 * Write the circuit to each store that is due, and does not have it. A store whose callbacks are
 * under way waits, and then gets only the latest circuit.
 */
function publish() {
  timer = 0;
  const data = publishedCircuit(getState());
  const text = JSON.stringify(data);
  const own = following().map(({ name }) => `circuit:${name}`);
  const due = [...(isDragging() ? [] : ["circuit"]), ...own].filter(
    (id) => published.get(id) !== text,
  );
  const free = due.filter((id) => !(published.has(id) && isAwaitingAnswer(id)));
  for (const id of free) {
    published.set(id, text);
    notePublished(id, text);
    lastTime = performance.now();
    dash_clientside.set_props(id, { data });
  }
  if (free.length < due.length) timer = window.setTimeout(publish, POLL_MS);
}

/** Give the store `page-settings` the theme and the ceiling, if they have changed. */
export function publishSettings() {
  const data = pageSettings();
  if (published.get(SETTINGS) === JSON.stringify(data)) return;
  published.set(SETTINGS, JSON.stringify(data));
  dash_clientside.set_props(SETTINGS, { data });
}

/** Publish after this drawing, so that the page's own panels do not wait for Dash. */
export function publishSoon() {
  if (timer || (isDragging() && !following().length)) return;
  timer = window.setTimeout(publish, lastTime + PAUSE_MS - performance.now());
}
