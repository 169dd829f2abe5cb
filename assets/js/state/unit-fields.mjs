// Takes the unit of time off a typed rate or time. What is left is a number for `parseNumber`.
import { config } from "../config.mjs";
import { inAscii, parseChoice, quoted } from "./fields.mjs";
import { NO_UNIT } from "./units.mjs";

/** @typedef {{number: string, unit: ?string}} Quantity */

/** @type {Map<string, string>} */
const SYMBOLS = new Map(Object.entries(config.unitSpellings));
// As 2.5/min, 2.5 1/min or 2.5 per min; 2.5 min^-1 or 2.5 min⁻¹; and 1/20 min, once in 20 minutes.
const RATE_FORMS = [
  /^(.+?)(?: +1 *\/| *\/| *per) *(\p{L}+)$/u,
  /^(.+?) *(\p{L}+) *(?:\^? *-1|⁻¹)$/u,
  /^([^/]+\/[^/]+?) *(\p{L}+)$/u,
];
const TIME_FORM = /^(.*[\d.,]) *(\p{L}+)$/u;
const TIME_PREFIX = /^(?:(?:read +)?at +(?:t *= *)?|t *= *)/;

/**
 * @param {string} field
 * @param {string} text such as min or Hours
 * @returns {string} the symbol of that unit, or "none"
 */
export function parseUnit(field, text) {
  const symbols = [NO_UNIT, ...Object.keys(config.timeUnits)];
  return SYMBOLS.get(text.trim().toLowerCase()) ?? parseChoice(field, text, symbols);
}

/**
 * @param {RegExpExecArray} match of a number and a word
 * @returns {Quantity} the two
 */
function quantityOf([, number, word]) {
  const unit = SYMBOLS.get(word);
  if (unit) return { number, unit };
  const symbols = Object.keys(config.timeUnits).join(", ");
  throw new Error(`${quoted(word)} is not a unit of time here; use ${symbols}.`);
}

/**
 * @param {string} field
 * @param {string} text
 * @returns {Quantity} the rate in it
 */
export function splitRate(field, text) {
  const plain = inAscii(text).trim().toLowerCase();
  const match = RATE_FORMS.map((form) => form.exec(plain)).find(Boolean);
  if (match) return quantityOf(match);
  const [, number, word] = TIME_FORM.exec(plain) ?? [];
  const unit = SYMBOLS.get(word ?? "");
  if (!unit) return { number: text, unit: null };
  throw new Error(
    `${field} is a rate, and ${quoted(text.trim())} is a time. ` +
      `Write ${number}/${unit}, or 1/${number} ${unit} for once in that time.`,
  );
}

/**
 * @param {string} text
 * @returns {?Quantity} the plain time in it, if a unit or a word marks it as one
 */
export function splitTime(text) {
  const plain = inAscii(text).trim().toLowerCase();
  const rest = plain.replace(TIME_PREFIX, "");
  const match = TIME_FORM.exec(rest);
  if (match) return quantityOf(match);
  return rest === plain ? null : { number: rest, unit: null };
}
