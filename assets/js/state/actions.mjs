// What the controls do to the state.
import { config } from "../config.mjs";
import { fitToModel, tiedRates } from "./models.mjs";
import { knownOptimum, nearestOptimum } from "./optima.mjs";
import { read } from "./reading.mjs";
import { getState, update } from "./store.mjs";

const BY_HAND = { follow: false, seeking: false };
const EVEN_START = [0.25, 0.25, 0.25, 0.25];

/**
 * @param {string} model
 * @param {number} tau
 * @returns {Partial<import("./store.mjs").State>} the optimum, or its neighbour until it is known
 */
export function optimumChanges(model, tau) {
  const known = knownOptimum(model, tau);
  const { rates, start } = known ?? nearestOptimum(model, tau);
  return { model, tau, rates, start, seeking: !known && "all" };
}

/** Load the best circuit of the present model and delay. */
export function goToOptimum() {
  update(optimumChanges(getState().model, getState().tau));
}

/** @param {boolean} follow */
export function setFollow(follow) {
  update({ follow });
  if (follow) goToOptimum();
}

/** @param {number} tau */
export function setTau(tau) {
  const { follow, model } = getState();
  update(follow ? optimumChanges(model, tau) : { tau, seeking: false });
}

/** @param {string} model */
export function setModel(model) {
  const { follow, tau, rates, start } = getState();
  if (follow) {
    update(optimumChanges(model, tau));
    return;
  }
  const freed = start === "stationary" ? "best" : start;
  update({
    model,
    rates: fitToModel(model, rates),
    start: config.models[model].freeStart ? freed : "stationary",
    seeking: false,
  });
}

/**
 * @param {number} index
 * @param {number} value
 */
export function setRate(index, value) {
  const { model, rates } = getState();
  const tied = tiedRates(model, index);
  update({ rates: rates.map((rate, other) => (tied.includes(other) ? value : rate)), ...BY_HAND });
}

/** @param {"stationary" | "best" | "custom"} mode */
export function setStartMode(mode) {
  const start = mode === "custom" ? (read(getState()).start ?? EVEN_START) : mode;
  update({ start, ...BY_HAND });
}

/**
 * Set one probability; the other three share the rest in their present proportions.
 * @param {number} index
 * @param {number} value
 */
export function setStartProbability(index, value) {
  let others = (read(getState()).start ?? EVEN_START).with(index, 0);
  if (others.every((p) => p === 0)) others = EVEN_START.with(index, 0);
  const total = others.reduce((a, b) => a + b);
  update({ start: others.map((p) => (p / total) * (1 - value)).with(index, value), ...BY_HAND });
}

/** @param {import("./store.mjs").Circuit} circuit */
export function loadCircuit({ model, tau, rates, start }) {
  update({ model, tau, rates, start, ...BY_HAND });
}
