// Checks the conditions of infodyn/dashboard/lessons/goals.py on the live circuit.
import { config, rateNames } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { peak } from "../kernel/peak.mjs";
import { impliedCeiling } from "../state/ceiling.mjs";
import { referenceModel } from "../state/models.mjs";
import { knownOptimum } from "../state/optima.mjs";
import { read } from "../state/reading.mjs";

/** @typedef {{quantity: string, relation: "least" | "most" | "is", target: number | string | boolean, label: string}} Condition */
/** @typedef {import("../state/store.mjs").State} State */

// These change with the speed of a circuit, so speeding it up would meet a goal on them unearned.
const WITH_UNITS = ["lambda", "peak_t", ...rateNames];

/**
 * @param {State} state
 * @returns {?{t: number, bits: number}} the peak of I(t)
 */
function peakOf(state) {
  const { rates, start, eigenvalues } = read(state);
  const top = start && peak(rates, start, eigenvalues);
  return top && Number.isFinite(top.t) ? top : null;
}

/** @type {Record<string, (state: State) => unknown>} null or undefined where there is no value */
const QUANTITIES = {
  bits: (state) => read(state).bits,
  share: (state) => {
    const [{ bits }, best] = [read(state), knownOptimum(referenceModel(state), state.tau)];
    return bits === null || !best ? null : bits / best.bits;
  },
  lambda: (state) => read(state).lambda,
  peak_t: (state) => peakOf(state)?.t,
  peak_bits: (state) => peakOf(state)?.bits,
  dissipation: (state) => read(state).dissipation,
  topology: (state) => read(state).topology.name,
  absorbing: (state) => read(state).absorbing.length > 0,
  model: referenceModel,
  tau: (state) => state.tau,
  ...Object.fromEntries(rateNames.map((name, index) => [name, (state) => state.rates[index]])),
};

/**
 * @param {string} quantity
 * @param {number | string | boolean} value
 * @returns {string} the value for display
 */
function shown(quantity, value) {
  if (quantity === "share") return `${Math.floor(value * 1000 + 1e-3) / 10}%`;
  if (quantity === "model") return config.models[value].label;
  if (typeof value === "boolean") return value ? "yes" : "none";
  return typeof value === "number" ? pretty(value) : value;
}

/**
 * @param {Condition} condition
 * @param {State} state
 * @returns {{met: boolean, progress: number, now: string}} progress runs from 0 to 1
 */
export function check({ quantity, relation, target }, state) {
  const value = QUANTITIES[quantity](state) ?? null;
  if (value === null) return { met: false, progress: 0, now: "undefined" };
  const now = shown(quantity, value);
  if (relation === "is") return { met: value === target, progress: Number(value === target), now };
  const [have, need] = relation === "least" ? [value, target] : [target, value];
  const met = have >= need * (1 - config.goalSlack);
  return { met, progress: met ? 1 : have / need, now };
}

/**
 * @param {import("./course.mjs").Step} step with a goal
 * @returns {number} the fastest rate with which its goal may be met
 */
export function speedLimit({ goal, scene }) {
  const dependsOnSpeed = goal.some(({ quantity }) => WITH_UNITS.includes(quantity));
  return dependsOnSpeed ? impliedCeiling(scene.state) : Infinity;
}
