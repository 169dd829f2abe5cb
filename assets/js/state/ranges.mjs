// The range that Design allows a rate. With no upper bound of its own, it reaches the ceiling.
import { config } from "../config.mjs";
import { ceilingOf } from "./ceiling.mjs";

/** @typedef {import("./store.mjs").State} State */

/**
 * @param {number[]} range as it is typed, or given in a link
 * @param {State} state
 * @returns {number[]} as the state holds it: an upper bound at the ceiling is none, unless it locks
 */
export function storedRange([low, high], state) {
  return [low, high === ceilingOf(state) && low < high ? config.rateRange[1] : high];
}

/**
 * @param {number[]} range as the state holds it
 * @param {State} state
 * @returns {number[]} as it is shown, and written in a link
 */
export function shownRange([low, high], state) {
  return [low, high === config.rateRange[1] ? ceilingOf(state) : high];
}
