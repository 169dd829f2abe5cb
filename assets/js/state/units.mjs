// The page's unit of time. Every rate and time in the state is in that unit.
import { config } from "../config.mjs";

export const NO_UNIT = "none";

/**
 * @param {number} value a product or a quotient
 * @returns {number} the short decimal that it misses by rounding alone, or else itself
 */
export function withoutRoundingError(value) {
  const short = Number(value.toPrecision(12));
  return Math.abs(short - value) <= 2 * Number.EPSILON * value ? short : value;
}

/**
 * @param {number} rate per `from`
 * @param {string} from
 * @param {string} to
 * @returns {number} the same rate per `to`; the same number if either is no unit
 */
export function convertRate(rate, from, to) {
  if (from === to || from === NO_UNIT || to === NO_UNIT) return rate;
  const [before, after] = [from, to].map((unit) => config.timeUnits[unit].milliseconds);
  return withoutRoundingError(after > before ? rate * (after / before) : rate / (before / after));
}

/**
 * @param {number} time in `from`
 * @param {string} from
 * @param {string} to
 * @returns {number} the same time in `to`
 */
export function convertTime(time, from, to) {
  return convertRate(time, to, from);
}

/**
 * @param {string} number as it is shown
 * @param {string} unit
 * @returns {string} as "20 min", which never breaks across lines
 */
export function timeText(number, unit) {
  return unit === NO_UNIT ? number : `${number}\u00a0${unit}`;
}

/**
 * @param {string} number as it is shown
 * @param {string} unit
 * @returns {string} as "2.5/min"
 */
export function rateText(number, unit) {
  return unit === NO_UNIT ? number : `${number}/${unit}`;
}

/**
 * @param {string} quantity
 * @param {string} unit
 * @returns {string} as "delay t (min)"
 */
export function timeTitle(quantity, unit) {
  return unit === NO_UNIT ? quantity : `${quantity} (${unit})`;
}

/**
 * @param {string} quantity
 * @param {string} unit
 * @returns {string} as "real part (1/min)"
 */
export function rateTitle(quantity, unit) {
  return unit === NO_UNIT ? quantity : `${quantity} (1/${unit})`;
}

/**
 * @param {string} unit
 * @returns {string} what stands before a list of rates, as "Rates per minute"
 */
export function ratesHeading(unit) {
  return unit === NO_UNIT ? "Rates" : `Rates per ${config.timeUnits[unit].word}`;
}
