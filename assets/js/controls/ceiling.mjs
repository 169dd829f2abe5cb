// The box of the ceiling, which stands beside the rates in Explore and in Design.
import { config } from "../config.mjs";
import { setCeiling } from "../state/actions.mjs";
import { parseNumber } from "../state/fields.mjs";
import { getState } from "../state/store.mjs";
import { NO_UNIT } from "../state/units.mjs";
import { byId } from "../ui/dom.mjs";
import { bindNumberBox } from "../ui/number-box.mjs";
import { enterRate } from "./typed-units.mjs";

/**
 * @param {string} field
 * @param {string} text
 * @returns {number} the ceiling that it asks for
 */
function enterCeiling(field, text) {
  const ceiling = enterRate(field, text);
  if (ceiling < 1 && getState().unit === NO_UNIT) {
    throw new Error(`${field} can be below 1 only with a unit of time, as in 0.5/min.`);
  }
  return parseNumber(field, String(ceiling), config.maxRateRange);
}

/**
 * @param {string} id of the box
 * @returns {(state: import("../state/store.mjs").State) => void} the drawing function
 */
export function mountCeiling(id) {
  const options = { field: "The ceiling", parse: enterCeiling, onChange: setCeiling };
  const show = bindNumberBox(/** @type {HTMLInputElement} */ (byId(id)), options);
  return ({ ceiling }) => show(ceiling);
}
