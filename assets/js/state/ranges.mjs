// The range that Design allows a rate. With no upper bound of its own, it reaches the ceiling.
import { config } from "../config.mjs";
import { ceilingOf } from "./ceiling.mjs";
import { NO_UNIT } from "./units.mjs";

/** @typedef {import("./store.mjs").State} State */

/** How the state holds an upper end that follows the ceiling. */
export const NO_UPPER_BOUND = /** @type {number} */ (config.rateRange[1]);

/**
 * @param {number[]} range as it is typed
 * @param {State} state
 * @returns {number[]} as the state holds it: an upper end at the ceiling is none, unless it locks
 */
export function storedRange([low, high], state) {
  return [low, high === ceilingOf(state) && low < high ? NO_UPPER_BOUND : high];
}

/**
 * @param {number[]} range as the state holds it
 * @param {State} state
 * @returns {number[]} as it is shown
 */
export function shownRange([low, high], state) {
  return [low, high === NO_UPPER_BOUND ? ceilingOf(state) : high];
}

/**
 * @param {State} state
 * @returns {boolean} whether its rates are on the paper's scale, where a link writes 1 for no upper
 *   bound. On any other it leaves that end empty, and a number is a bound wherever the ceiling is.
 */
export function isOnPapersScale(state) {
  return state.unit === NO_UNIT && ceilingOf(state) === 1;
}
