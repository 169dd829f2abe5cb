// What the panels are drawn from, and the wording that they share.
import { pretty } from "../format/numbers.mjs";

/**
 * @typedef {object} Scene
 * @property {import("../state/store.mjs").State} state
 * @property {import("../state/reading.mjs").Reading} reading
 * @property {?import("./run.mjs").Run} run null if the start is undefined
 * @property {number} timescale the relaxation time, or the slowest decay time of a circuit with no λ
 * @property {number} span the stretch of time that the plots show
 * @property {number[]} counts of (x now, z at 0), at 2x + z
 * @property {object} look a new object whenever the theme or the type size may have changed
 * @property {boolean} lagging whether the simulation cannot keep up with the clock
 */

const MOST_DECIMALS = 6;

export const NO_START =
  "This circuit has no unique start of that kind. Choose a Custom start to simulate it.";

/**
 * @param {number} count
 * @returns {string} as "1 cell" or "1,000 cells"
 */
export function cellCount(count) {
  return `${count.toLocaleString("en")} cell${count === 1 ? "" : "s"}`;
}

/**
 * @param {number} time
 * @param {number} timescale over which it changes
 * @returns {string} the time with a fixed number of decimals, so that a running clock keeps still
 */
export function steadyTime(time, timescale) {
  const decimals = timescale < 20 ? Math.max(Math.ceil(Math.log10(20 / timescale)), 2) : 0;
  return time >= 1e5 || decimals > MOST_DECIMALS ? pretty(time) : time.toFixed(decimals);
}
