// Changing the page's unit of time: by choice, or by typing a number with a unit.
import { config } from "../config.mjs";
import { acknowledge } from "../ui/notices.mjs";
import { pretty } from "../ui/numbers.mjs";
import { parseNumber, parseRate, quoted, refuseThousands } from "./fields.mjs";
import { NO_UPPER_BOUND } from "./ranges.mjs";
import { read } from "./reading.mjs";
import { getState, update } from "./store.mjs";
import { splitRate, splitTime } from "./unit-fields.mjs";
import { NO_UNIT, convertRate, convertTime, timeText, withoutRoundingError } from "./units.mjs";

/** @typedef {import("./store.mjs").State} State */

const FASTEST = config.rateRange[1];

/**
 * @param {number} rate
 * @param {string} from
 * @param {string} to
 * @returns {number} the converted rate; it throws where that would be another circuit
 */
function convertInRange(rate, from, to) {
  const converted = convertRate(rate, from, to);
  if (converted <= FASTEST && (converted > 0 || rate === 0)) return converted;
  const fault = converted ? `above the limit of ${pretty(FASTEST)}` : "too small to compute with";
  throw new Error(`Per ${config.timeUnits[to].word}, ${pretty(rate)}/${from} is ${fault}.`);
}

/**
 * @param {State} state
 * @param {string} unit
 * @returns {Partial<State>} the pins and the constraints of Design, in that unit
 */
export function convertedSurroundings({ pins, floor, bounds, unit: before }, unit) {
  const convert = (/** @type {number} */ rate) => convertInRange(rate, before, unit);
  const convertBound = (/** @type {number} */ end) => (end === NO_UPPER_BOUND ? end : convert(end));
  const ranges = Object.entries(bounds).map(([name, ends]) => [name, ends.map(convertBound)]);
  return {
    unit,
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

/** @param {?string} typed a unit, which becomes the page's if that has none */
function adopt(typed) {
  if (!typed || getState().unit !== NO_UNIT) return;
  if (getState().lesson) throw new Error("Time has no unit in a lesson; type the number alone.");
  update({ unit: typed });
  const { word } = config.timeUnits[typed];
  acknowledge(`Time is now in ${word}s, and every rate is per ${word}.`, "unit");
}

/**
 * @param {string} field
 * @param {string} text such as 2.5, 2.5/min or 30 per hour
 * @returns {number} the rate in the page's unit
 */
export function enterRate(field, text) {
  const { number, unit } = splitRate(field, text);
  if ((unit ?? getState().unit) !== NO_UNIT) refuseThousands(field, number);
  const typed = parseRate(field, number);
  const rate = convertInRange(typed, unit ?? NO_UNIT, getState().unit);
  adopt(unit);
  return rate;
}

/**
 * @param {string} field
 * @param {string} text τ itself, or a plain time such as "20 min" or "t = 20"
 * @returns {number} τ
 */
export function enterDelay(field, text) {
  const plain = splitTime(text);
  if (!plain) return parseNumber(field, text, config.tauRange);
  const state = getState();
  const { lambda } = read(state);
  if (lambda === null) throw new Error("This circuit has no λ, so a time cannot be turned into τ.");
  refuseThousands("A time", plain.number);
  const [typed, unit] = [parseNumber("A time", plain.number, [0, Infinity]), plain.unit];
  const tau = withoutRoundingError(lambda * convertTime(typed, unit ?? NO_UNIT, state.unit));
  const [least, most] = config.tauRange;
  if (tau < least || tau > most) {
    const shownUnit = unit ?? state.unit;
    const [from, to] = [least, most].map((end) =>
      timeText(pretty(convertTime(end / lambda, state.unit, shownUnit)), shownUnit),
    );
    throw new Error(
      `This circuit can be read from ${from} to ${to}, which is τ from ${least} to ${most}, ` +
        `and not at ${quoted(text.trim())}.`,
    );
  }
  adopt(unit);
  // The optimum of the new τ has another λ, and would be read at another time.
  update({ follow: false });
  return tau;
}
