// Changing the page's unit of time.
import { config } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { NO_UPPER_BOUND } from "./ranges.mjs";
import { getState, update } from "./store.mjs";
import { convertRate, convertTime } from "./units.mjs";

/** @typedef {import("./store.mjs").State} State */

const FASTEST = config.rateRange[1];

/**
 * @param {number} rate
 * @param {string} from
 * @param {string} to
 * @returns {number} the converted rate; it throws where that would be another circuit
 */
export function convertInRange(rate, from, to) {
  const converted = convertRate(rate, from, to);
  if (converted <= FASTEST && (converted > 0 || rate === 0)) return converted;
  const fault = converted ? `above the limit of ${pretty(FASTEST)}` : "too small to compute with";
  throw new Error(`Per ${config.timeUnits[to].word}, ${pretty(rate)}/${from} is ${fault}.`);
}

/**
 * @param {State} state
 * @param {string} unit
 * @returns {Partial<State>} the ceiling, the typed time, the pins and Design's constraints, in that unit
 */
export function convertedSurroundings(state, unit) {
  const { ceiling, read_at: time, pins, floor, bounds, unit: before } = state;
  const convert = (/** @type {number} */ rate) => convertInRange(rate, before, unit);
  const convertBound = (/** @type {number} */ end) => (end === NO_UPPER_BOUND ? end : convert(end));
  const ranges = Object.entries(bounds).map(([name, ends]) => [name, ends.map(convertBound)]);
  return {
    unit,
    ceiling: convert(ceiling),
    read_at: time && convertTime(time, before, unit),
    pins: pins.map((pin) => ({ ...pin, rates: pin.rates.map(convert) })),
    floor: convert(floor),
    bounds: Object.fromEntries(ranges),
  };
}

/** @param {string} unit for the same circuit; to or from no unit, the numbers stay as they are */
export function setUnit(unit) {
  const state = getState();
  const rates = state.rates.map((rate) => convertInRange(rate, state.unit, unit));
  update({ ...convertedSurroundings(state, unit), rates });
}
