// A rate or a delay that is typed with a unit of time.
import { config } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { parseNumber, parseRate, quoted, refuseThousands } from "../state/fields.mjs";
import { read } from "../state/reading.mjs";
import { getState, update } from "../state/store.mjs";
import { convertInRange } from "../state/unit-change.mjs";
import { splitRate, splitTime } from "../state/unit-fields.mjs";
import { NO_UNIT, convertTime, timeText, withoutRoundingError } from "../state/units.mjs";
import { acknowledge } from "../ui/notices.mjs";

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
 * @returns {{tau: number, time?: number}} τ, and the plain time in the page's unit if one was typed
 */
export function enterDelay(field, text) {
  const plain = splitTime(text);
  if (!plain) return { tau: parseNumber(field, text, config.tauRange) };
  const state = getState();
  const { lambda } = read(state);
  if (lambda === null) throw new Error("This circuit has no λ, so a time cannot be turned into τ.");
  refuseThousands("A time", plain.number);
  const [typed, unit] = [parseNumber("A time", plain.number, [0, Infinity]), plain.unit];
  const time = convertTime(typed, unit ?? NO_UNIT, state.unit);
  const tau = withoutRoundingError(lambda * time);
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
  return { tau, time };
}
