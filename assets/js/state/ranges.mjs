// The range that Design allows a rate. With no upper bound of its own, it reaches the ceiling.
import { config } from "../config.mjs";
import { NO_UNIT } from "./units.mjs";

/** @typedef {import("./store.mjs").State} State */

/** How the state holds an upper end that follows the ceiling. */
export const NO_UPPER_BOUND = /** @type {number} */ (config.rateRange[1]);

/**
 * @param {number[]} range as the state holds it
 * @param {State} state
 * @returns {number[]} as it is shown
 */
export function shownRange([low, high], { ceiling }) {
  return [low, high === NO_UPPER_BOUND ? ceiling : high];
}

/**
 * @param {State} state
 * @returns {boolean} whether its rates are on the paper's scale. There a link without `max_rate`
 *   writes 1 for no upper bound; any other link leaves that end empty.
 */
export function isOnPapersScale({ unit, ceiling }) {
  return unit === NO_UNIT && ceiling === 1;
}

/**
 * @param {number[]} range
 * @returns {boolean} whether such a link would be read as giving it no upper bound
 */
export function endsAtOne([low, high]) {
  return low < 1 && high === 1;
}

/**
 * @param {State} state
 * @returns {boolean} whether it has such a range, so that its link needs `max_rate`
 */
export function hasBoundAtOne({ bounds }) {
  return Object.values(bounds).some(endsAtOne);
}
