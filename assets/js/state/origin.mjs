// The provenance of the circuit's rates. It is recorded when they are loaded, since the same
// numbers can also be typed.

/**
 * @typedef {object} Origin
 * @property {"page" | "link"} source "page" for an optimum or a preset
 * @property {number[]} untouched the indices of the rates that the user has not set since
 * @property {boolean} isEdited whether the user has set any
 */

/** @typedef {{origin: ?Origin, rates: number[]}} Loaded */

/**
 * @param {Origin["source"]} source
 * @param {number[]} rates
 * @returns {Origin} the origin of rates that have just been loaded
 */
export function originOf(source, rates) {
  return { source, untouched: [...rates.keys()].filter((at) => rates[at] > 0), isEdited: false };
}

/**
 * @param {?Origin} origin
 * @param {number[]} edited the indices of the rates that the user sets
 * @returns {?Origin} the origin after that edit
 */
export function afterEdit(origin, edited) {
  const isUntouched = (/** @type {number} */ at) => !edited.includes(at);
  return origin && { ...origin, untouched: origin.untouched.filter(isUntouched), isEdited: true };
}

/**
 * @param {Loaded} state
 * @returns {?Origin["source"]} where any of its rates still come from, other than the user
 */
export function borrowedFrom({ origin, rates }) {
  return origin?.untouched.some((at) => rates[at] > 0) ? origin.source : null;
}
