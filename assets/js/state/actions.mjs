// What the controls do to the state.
import { config } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { withFastestRate } from "./ceiling.mjs";
import { fitToModel, referenceModel, tiedRates } from "./models.mjs";
import { atChosenSpeed, knownOptimum, nearestOptimum } from "./optima.mjs";
import { afterEdit, originOf } from "./origin.mjs";
import { isOwnWork, keptStory } from "./own-work.mjs";
import { read } from "./reading.mjs";
import { noteSideEffect } from "./side-effects.mjs";
import { getState, update } from "./store.mjs";
import { convertRate } from "./units.mjs";

const BY_HAND = { follow: false, seeking: false };
export const EVEN_START = [0.25, 0.25, 0.25, 0.25];

let lastFit = null;

/**
 * @param {Pick<import("./store.mjs").State, "rates" | "start" | "story">} state
 * @returns {string} what stays the same between two changes of model in a run
 */
function runKey({ rates, start, story }) {
  return String([rates, start, story]);
}

/**
 * @param {string} model
 * @param {number} tau
 * @param {Pick<import("./store.mjs").State, "ceiling" | "read_at">} [speed] see `atChosenSpeed`
 * @returns {Partial<import("./store.mjs").State>} the optimum, or its neighbour until it is known
 */
export function optimumChanges(model, tau, speed = getState()) {
  const known = knownOptimum(model, tau);
  const { rates, start } = atChosenSpeed(known ?? { ...nearestOptimum(model, tau), tau }, speed);
  const origin = originOf("page", rates);
  return { model, tau, rates, start, origin, read_at: speed.read_at, seeking: !known && "all" };
}

/**
 * Replace the circuit, and keep the one that it replaces as `previous`.
 * @param {Partial<import("./store.mjs").State>} changes
 * @param {boolean} [isBeforeOptimum] whether the new one is an optimum at the same τ
 */
export function jump(changes, isBeforeOptimum = false) {
  const state = getState();
  const next = { ...state, ...changes };
  const rates = state.rates.map((rate) => convertRate(rate, state.unit, next.unit));
  const circuit = { model: state.model, tau: state.tau, rates, start: state.start };
  const isOther = String([rates, state.start]) !== String([next.rates, next.start]);
  update(isOther ? { ...changes, previous: { circuit, isBeforeOptimum } } : changes);
}

/**
 * @param {import("./store.mjs").State} state
 * @param {string} model
 * @returns {Partial<import("./store.mjs").State>} that model's optimum in place of its circuit
 */
function optimumInPlace(state, model) {
  const optimum = optimumChanges(model, state.tau, state);
  // The best start of an optimum is its own, so that choice can stay.
  const keepsStart = state.start === "best" && config.models[model].freeStart;
  return {
    ...optimum,
    ...(keepsStart && { start: "best", seeking: optimum.seeking && "rates" }),
    story: keptStory(state, optimum.rates),
  };
}

/**
 * @param {import("./store.mjs").State} state
 * @param {Partial<import("./store.mjs").State>} changes
 */
function noteLostStart(state, { model, start }) {
  const isChosen = ["best", "worst"].includes(state.start) || isOwnWork(state);
  if (!isChosen || String(start) === String(state.start) || start === "best") return;
  const { label } = config.models[model];
  noteSideEffect(
    start === "stationary"
      ? `Model ${label} has a stationary start, in place of yours.`
      : "The start is now the optimum’s own.",
  );
}

/** Load the best circuit that the headline compares with. */
export function goToOptimum() {
  const state = getState();
  const changes = optimumInPlace(state, referenceModel(state));
  if (changes.model !== state.model) {
    const { label } = config.models[changes.model];
    noteSideEffect(`With a free start the optimum is that of model ${label}, which is now chosen.`);
  }
  noteLostStart(state, changes);
  jump(changes, true);
}

/** @param {boolean} follow */
export function setFollow(follow) {
  update({ follow });
  if (follow) goToOptimum();
}

/** @param {number} tau */
export function setTau(tau) {
  const state = { ...getState(), tau, read_at: null };
  update(state.follow ? optimumInPlace(state, state.model) : { ...state, seeking: false });
}

/**
 * Following ends, since the optimum of the new τ would take the place of the circuit.
 * @param {number} tau at which the present circuit is read at `time`
 * @param {number} time
 */
export function setReadoutTime(tau, time) {
  if (getState().follow) noteSideEffect("Follow the optimum is now off, to keep this circuit.");
  update({ tau, read_at: time, ...BY_HAND });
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
    jump(optimumInPlace(state, model), true);
    return;
  }
  const isInRun = lastFit?.after === runKey(state);
  const origin = isInRun ? lastFit.origin : state;
  const { rates, start } = modelChanges(model, origin);
  const story = keptStory(origin, rates);
  lastFit = { origin, after: runKey({ ...state, rates, start, story }) };
  if (isOwnWork(origin) && String(rates) !== String(origin.rates)) {
    noteSideEffect(`Your rates were changed to fit model ${config.models[model].label}.`);
  }
  noteLostStart(origin, { model, start });
  update({ model, rates, start, story, seeking: false });
}

/**
 * @param {number} index
 * @param {number} value
 */
export function setRate(index, value) {
  const { model, rates, origin } = getState();
  const tied = tiedRates(model, index);
  update({
    rates: rates.map((rate, other) => (tied.includes(other) ? value : rate)),
    origin: afterEdit(origin, tied),
    ...BY_HAND,
  });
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

/**
 * @param {import("./store.mjs").Circuit} circuit
 * @param {Partial<import("./store.mjs").State>} [changes] to make as well
 */
export function loadCircuit({ model, tau, rates, start }, changes = {}) {
  const state = getState();
  const story = changes.story ?? keptStory(state, rates);
  const time = tau === state.tau ? state.read_at : null;
  const origin = originOf("page", rates);
  jump({ model, tau, rates, start, story, origin, read_at: time, ...BY_HAND, ...changes });
}

/**
 * For the views that are about a model's optimum, where the live circuit is out of sight.
 * @param {string} model
 */
export function chooseOptimumOf(model) {
  const state = getState();
  if (isOwnWork(state)) {
    const { label } = config.models[model];
    noteSideEffect(`The optimum of model ${label} has replaced your circuit in Explore.`);
  }
  jump(optimumInPlace(state, model), true);
}

/** Open the optimum of the present model and delay, even if it is still sought. */
export function openOptimum() {
  const state = getState();
  jump({ ...optimumInPlace(state, state.model), view: "explore" }, true);
}

/** @param {import("./store.mjs").Circuit} circuit */
export function openInExplore(circuit) {
  loadCircuit(circuit, { view: "explore" });
}

/** @param {import("./store.mjs").Circuit} circuit of the Optima view, where the fastest rate is 1 */
export function openAtChosenSpeed(circuit) {
  const { ceiling, tau, read_at: time } = getState();
  openInExplore(atChosenSpeed(circuit, { ceiling, read_at: circuit.tau === tau ? time : null }));
}

/** @param {number} ceiling to which a faster circuit is slowed down as a whole */
export function setCeiling(ceiling) {
  const state = { ...getState(), ceiling };
  const excess = Math.max(...state.rates) / ceiling;
  if (state.follow || state.seeking === "all")
    update({ ...state, ...optimumInPlace(state, state.model) });
  else if (excess <= 1) update({ ceiling });
  else {
    noteSideEffect(
      `To fit under it, the circuit in Explore was slowed by a factor of ${pretty(excess)}.`,
    );
    update({ ceiling, rates: withFastestRate(state.rates, ceiling) });
  }
}
