// Keeps the stores `circuit` and `circuit:NAME` in step with the state.
import { publishedCircuit } from "../state/published-circuit.mjs";
import { getState, isDragging } from "../state/store.mjs";
import { isShown, slots } from "./slots.mjs";

// A held key, or a drag of a live panel, calls the callbacks at most this often.
const PAUSE_MS = 150;

/** @type {Map<string, string>} by a store's id, what it was last given */
const published = new Map();
let [timer, lastTime] = [0, -Infinity];

/** @param {Record<string, unknown>} props of any component, in the layout that Dash is about to draw */
export function fillStore(props) {
  if (typeof props.id !== "string" || !/^circuit(:|$)/.test(props.id)) return;
  props.data = publishedCircuit(getState());
  // A slot's own store is written when the slot is first shown, which calls its callbacks.
  if (props.id === "circuit") published.set(props.id, JSON.stringify(props.data));
}

/**
 * Dash drops an answer once it has asked again, so asking faster than that would show none.
 * @param {import("./slots.mjs").Slot} slot
 * @returns {boolean} whether one of its callbacks is under way
 */
function isWaiting({ element }) {
  return Boolean(element.querySelector("[data-dash-is-loading]"));
}

/** @returns {import("./slots.mjs").Slot[]} the slots that follow the circuit now */
function following() {
  return slots.filter((slot) => slot.hasCircuit && (slot.isLive || !isDragging()) && isShown(slot));
}

/** Write the circuit to each store that is due, and does not have it. */
function publish() {
  timer = 0;
  const data = publishedCircuit(getState());
  const text = JSON.stringify(data);
  const due = following().filter((slot) => !(isDragging() && isWaiting(slot)));
  const ids = [...(isDragging() ? [] : ["circuit"]), ...due.map(({ name }) => `circuit:${name}`)];
  for (const id of ids.filter((one) => published.get(one) !== text)) {
    published.set(id, text);
    lastTime = performance.now();
    dash_clientside.set_props(id, { data });
  }
  if (due.length < following().length) timer = window.setTimeout(publish, PAUSE_MS);
}

/** Publish after this drawing, so that the page's own panels do not wait for Dash. */
export function publishSoon() {
  if (timer || (isDragging() && !following().length)) return;
  timer = window.setTimeout(publish, lastTime + PAUSE_MS - performance.now());
}
