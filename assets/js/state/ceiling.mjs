// The ceiling is the rate at the end of the sliders, and the `max_rate` of every optimum that the
// page loads. It is the user's setting: it rises when it must, and never falls by itself.
import { config } from "../config.mjs";
import { NO_UNIT, withoutRoundingError } from "./units.mjs";

/** @typedef {import("./store.mjs").State} State */

const STOP_DIGITS = 3;

let stops = { ceiling: 1, rates: /** @type {number[]} */ (config.rateStops) };

/**
 * @param {Pick<State, "rates" | "unit">} circuit
 * @returns {number} its fastest rate, and at least the paper's 1 while time has no unit
 */
export function leastCeiling({ rates, unit }) {
  return Math.max(...rates, unit === NO_UNIT ? 1 : config.maxRateRange[0]);
}

/**
 * @param {Pick<State, "rates" | "unit">} circuit
 * @returns {number} the ceiling of a link, a file or a lesson that names none
 */
export function impliedCeiling(circuit) {
  return circuit.rates.some((rate) => rate > 0) ? leastCeiling(circuit) : 1;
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
