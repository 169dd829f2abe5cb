// What the controls do to the state.
import { config } from "../config.mjs";
import { ceilingOf, withFastestRate } from "./ceiling.mjs";
import { fitToModel, tiedRates } from "./models.mjs";
import { atCeiling, knownOptimum, nearestOptimum } from "./optima.mjs";
import { read } from "./reading.mjs";
import { getState, update } from "./store.mjs";

const BY_HAND = { follow: false, seeking: false };
export const EVEN_START = [0.25, 0.25, 0.25, 0.25];

let lastFit = null;

/**
 * @param {string} model
 * @param {number} tau
 * @param {number} [ceiling] its fastest rate
 * @returns {Partial<import("./store.mjs").State>} the optimum, or its neighbour until it is known
 */
export function optimumChanges(model, tau, ceiling = ceilingOf(getState())) {
  const known = knownOptimum(model, tau);
  const { rates, start } = atCeiling(known ?? nearestOptimum(model, tau), ceiling);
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

/**
 * @param {string} model
 * @param {Pick<import("./store.mjs").Circuit, "rates" | "start">} circuit
 * @returns {Omit<import("./store.mjs").Circuit, "tau">} the circuit made to fit the model
 */
export function modelChanges(model, { rates, start }) {
  const freed = start === "stationary" ? "best" : start;
  const { freeStart } = config.models[model];
  return { model, rates: fitToModel(model, rates), start: freeStart ? freed : "stationary" };
}

/**
 * Arrow keys pass through narrower models on their way, so a run of changes of model always fits
 * the circuit that it began with.
 * @param {string} model
 */
export function setModel(model) {
  const state = getState();
  if (state.follow) {
    update(optimumChanges(model, state.tau));
    return;
  }
  const isInRun = lastFit?.rates === state.rates && lastFit.start === state.start;
  const origin = isInRun ? lastFit.origin : { rates: state.rates, start: state.start };
  const { rates, start } = modelChanges(model, origin);
  lastFit = { origin, rates, start };
  update({ model, rates, start, seeking: false });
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

/** @param {"stationary" | "best" | "worst" | "custom"} mode */
export function setStartMode(mode) {
  const start = mode === "custom" ? (read(getState()).start ?? EVEN_START) : mode;
  update({ start, ...BY_HAND });
}

/**
 * @param {number[]} start
 * @param {number} index
 * @param {number} value
 * @returns {number[]} the start with one probability set; the others keep their proportions
 */
export function withProbability(start, index, value) {
  let others = start.with(index, 0);
  if (others.every((p) => p === 0)) others = EVEN_START.with(index, 0);
  const total = others.reduce((a, b) => a + b);
  return others.map((p) => (p / total) * (1 - value)).with(index, value);
}

/**
 * @param {number} index
 * @param {number} value
 */
export function setStartProbability(index, value) {
  update({
    start: withProbability(read(getState()).start ?? EVEN_START, index, value),
    ...BY_HAND,
  });
}

/** @param {import("./store.mjs").Circuit} circuit */
export function loadCircuit({ model, tau, rates, start }) {
  update({ model, tau, rates, start, ...BY_HAND });
}

/**
 * For the views that are about a model's optimum, and not about the live circuit.
 * @param {string} model
 */
export function chooseOptimumOf(model) {
  update(optimumChanges(model, getState().tau));
}

/** @param {import("./store.mjs").Circuit} circuit */
export function openInExplore(circuit) {
  loadCircuit(circuit);
  update({ view: "explore", story: "", names: null });
}

/** @param {import("./store.mjs").Circuit} circuit of the Optima view, where the fastest rate is 1 */
export function openAtCeiling(circuit) {
  openInExplore(atCeiling(circuit, ceilingOf(getState())));
}

/** @param {number} ceiling to which the whole circuit is sped up or slowed down */
export function setCeiling(ceiling) {
  const { model, tau, rates } = getState();
  const isStill = rates.every((rate) => rate === 0);
  update(
    isStill ? optimumChanges(model, tau, ceiling) : { rates: withFastestRate(rates, ceiling) },
  );
}
