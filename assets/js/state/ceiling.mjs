// The ceiling is the rate at the end of the sliders, and the `max_rate` of every optimum that the
// page loads. It is the circuit's fastest rate, and at least the paper's 1 while time has no unit.
import { config } from "../config.mjs";
import { isDragging } from "./store.mjs";
import { NO_UNIT, withoutRoundingError } from "./units.mjs";

/** @typedef {import("./store.mjs").State} State */

const STOP_DIGITS = 3;

let shown = 1;
/** @type {?number[]} the rates to which a key has just moved a slider */
let steppedTo = null;
let stops = { ceiling: 1, rates: /** @type {number[]} */ (config.rateStops) };

/**
 * @param {Pick<State, "rates" | "unit">} circuit
 * @returns {number} its ceiling
 */
export function ceilingOf({ rates, unit }) {
  const fastest = Math.max(...rates);
  return unit === NO_UNIT || fastest === 0
    ? Math.max(fastest, 1)
    : Math.max(fastest, config.maxRateRange[0]);
}

/**
 * Lowering the fastest rate would otherwise change the scale under the slider that does it.
 * @param {State} state
 * @returns {number} the ceiling to draw with, which does not fall while a slider is in use
 */
export function steadyCeiling(state) {
  const isHeld = isDragging() || state.rates === steppedTo;
  shown = isHeld ? Math.max(shown, ...state.rates) : ceilingOf(state);
  return shown;
}

/**
 * A run of key presses counts as a drag, so that one key can undo the other.
 * @param {?number[]} rates that a key has set; null once the slider has lost the focus
 */
export function holdCeilingFor(rates) {
  steppedTo = rates;
}

/**
 * @param {number} ceiling
 * @returns {number[]} the stops of a rate slider: round values from 0, and the ceiling itself
 */
export function rateStops(ceiling) {
  if (ceiling !== stops.ceiling) {
    const rounded = (/** @type {number} */ share) =>
      share === 1 ? ceiling : Number((share * ceiling).toPrecision(STOP_DIGITS));
    stops = { ceiling, rates: config.rateStops.map(rounded) };
  }
  return stops.rates;
}

/**
 * @param {number[]} rates not all 0
 * @param {number} fastest
 * @returns {number[]} the same circuit at another speed, with that as its fastest rate
 */
export function withFastestRate(rates, fastest) {
  const before = Math.max(...rates);
  if (before === fastest) return rates;
  return rates.map((rate) =>
    rate === before ? fastest : withoutRoundingError((rate / before) * fastest),
  );
}
