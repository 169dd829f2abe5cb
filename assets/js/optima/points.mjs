// Points of the hulls, as the figures name them.
import { config } from "../config.mjs";
import { nearestIndex } from "../format/numbers.mjs";
import { knownOptimum, nearestOptimum } from "../state/optima.mjs";

/**
 * @param {{model: string, tau: number}} state
 * @returns {import("../state/optima.mjs").Optimum} its optimum, or the nearest until that is known
 */
export function shownOptimum({ model, tau }) {
  return knownOptimum(model, tau) ?? nearestOptimum(model, tau);
}

/**
 * @param {number} tau
 * @returns {number} the index of the nearest delay of the hulls
 */
export function gridIndex(tau) {
  return nearestIndex(config.tauGrid, tau);
}

/**
 * @param {number} first
 * @param {number} last
 * @returns {number[]} the indices from `first` to `last`, both included
 */
export function indices(first, last) {
  return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
}

/**
 * @param {number} first
 * @param {number} last
 * @returns {string} those delays of the hulls, in words
 */
export function delaysInWords(first, last) {
  const [low, high] = [config.tauGrid[first], config.tauGrid[last]];
  return first === last ? `τ = ${low}` : `τ from ${low} to ${high}`;
}

/**
 * @param {string} model
 * @returns {string} its name as it is shown
 */
export function labelOf(model) {
  return config.models[model].label;
}
