// What a callback writes to the store `set-circuit` changes the page, unless the user has moved on.
import { messageOf } from "../format/faults.mjs";
import { joinLastStep } from "../room/history.mjs";
import { jump } from "../state/actions.mjs";
import { publishedCircuit, withWrittenCircuit } from "../state/published-circuit.mjs";
import { getState, update } from "../state/store.mjs";
import { dismiss, inform, notify } from "../ui/notices.mjs";

/** @typedef {import("../state/store.mjs").State} State */

const TOPIC = "set-circuit";

let isReaction = false;
/** @type {?State} when the request went out; a clientside callback has none */
let asked = null;

/**
 * A write that the circuit itself has caused is no step of its own: Undo would only cause it again.
 * @param {string[]} triggers the inputs that have called the callback which is about to write
 * @param {?State} state of the page when it was called
 */
export function noteWriter(triggers, state) {
  isReaction = triggers.every((input) => /^circuit[.:]/.test(input));
  asked = state;
}

/**
 * @param {State} before
 * @param {State} after
 * @returns {string[]} the rates and the other fields of the circuit that differ
 */
function differences(before, after) {
  const [old, now] = [before, after].map((state) => {
    const { model, tau, unit, rates } = publishedCircuit(state);
    return { model, tau, unit, start: String(state.start), ...Object(rates) };
  });
  return Object.keys(old).filter((key) => old[key] !== now[key]);
}

/**
 * @param {unknown} written for the circuit in `before`
 * @param {State} before
 * @returns {unknown} what is still to be written; null if the user has since changed any of that
 */
function rebased(written, before) {
  const now = getState();
  const moved = differences(before, now);
  if (now.sceneCount !== before.sceneCount || now.lesson !== before.lesson) return null;
  if (!moved.length) return written;
  if (isReaction || moved.includes("model") || moved.includes("unit")) return null;
  const { changed } = withWrittenCircuit(written, before);
  const [meant, whole] = [differences(before, changed), publishedCircuit(changed)];
  if (!meant.length || meant.includes("unit") || meant.some((key) => moved.includes(key))) {
    return null;
  }
  const only = (/** @type {unknown} */ values, /** @type {string[]} */ keys) =>
    Object.fromEntries(Object.entries(Object(values)).filter(([key]) => keys.includes(key)));
  const rates = only(whole.rates, meant);
  const rest = only(whole, meant.includes("start") ? [...meant, "p0"] : meant);
  return Object.keys(rates).length ? { ...rest, rates } : rest;
}

/** @param {unknown} written which is one update, and so one step of Undo */
export function setCircuit(written) {
  if (written === null || written === undefined) return;
  dismiss(TOPIC);
  try {
    const current = asked ? rebased(written, asked) : written;
    if (current === null) return;
    const { changed, remark } = withWrittenCircuit(current, getState());
    if (isReaction) joinLastStep();
    const isJump = !isReaction && "rates" in Object(current);
    (isJump ? jump : update)(changed);
    if (remark) inform(remark, TOPIC);
  } catch (error) {
    notify(`The circuit is left as it was. ${messageOf(error)}`, TOPIC);
  } finally {
    [isReaction, asked] = [false, null];
  }
}
