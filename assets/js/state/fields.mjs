// Reading what people type or paste. Each parser throws an error that names the field.
// infodyn/circuit/parsing.py reads numbers and lists too; tests/support/typed_text.json holds both to it.
import { config } from "../config.mjs";
import { typeable } from "../format/numbers.mjs";
import { withoutRoundingError } from "./units.mjs";

const NUMBER = new RegExp(config.numberPattern);
const THOUSANDS = new RegExp(config.thousandsPattern);
// East Asian keyboards type a wide copy of ASCII, which starts this far up in Unicode.
const WIDE_OFFSET = 0xfee0;
// Python counts the control characters 1C to 1F and 85 as spaces too.
const SPACE = new RegExp(`[\\s${String.fromCharCode(0x1c, 0x1d, 0x1e, 0x1f, 0x85)}]`, "g");

/**
 * @param {string} digit of any script; Unicode keeps each script's in a run from 0 to 9
 * @returns {number} its value
 */
function digitValue(digit) {
  let below = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(digit.codePointAt(0) - below - 1))) below += 1;
  return below % 10;
}

/**
 * @param {string} text
 * @returns {string} the text with plain digits, signs and spaces
 */
export function inAscii(text) {
  return text
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - WIDE_OFFSET))
    .replaceAll("−", "-")
    .replace(SPACE, " ")
    .replace(/(?!\d)\p{Nd}/gu, digitValue);
}

/**
 * @param {string} text
 * @returns {string} the text in quotes, cut short if it is long
 */
export function quoted(text) {
  return `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;
}

/**
 * @param {string} field
 * @param {string} text such as 0.25, 0,25, 1e-3 or 1/4
 * @param {number[]} range
 * @returns {number} the number
 */
export function parseNumber(field, text, [low, high]) {
  const [, top = "?", bottom = "1"] = NUMBER.exec(inAscii(text)) ?? [];
  const value = Number(top.replace(",", ".")) / Number(bottom.replace(",", "."));
  if (!Number.isFinite(value)) {
    throw new Error(`${field} must be a number such as 0.25, 1e-3 or 1/4, not ${quoted(text)}.`);
  }
  if (!(value >= low && value <= high)) {
    const most = high < 1e12 ? high : typeable(high);
    const allowed = high === Infinity ? `at least ${low}` : `between ${low} and ${most}`;
    throw new Error(`${field} must be ${allowed}, not ${quoted(text.trim())}.`);
  }
  // A rate of exactly 0 changes the circuit, so never round to it in silence.
  if (value === 0 && /^[^e]*[1-9]/i.test(top)) {
    throw new Error(`${field} is too small to compute with: ${quoted(text)}.`);
  }
  return value + 0;
}

/**
 * @param {string} field
 * @param {string} text that is refused if its comma may mark either decimals or thousands
 */
export function refuseThousands(field, text) {
  const [, whole, rest] = THOUSANDS.exec(inAscii(text)) ?? [];
  if (!whole) return;
  const either = `${whole}${rest} or ${whole}.${rest}`;
  throw new Error(`${field} is unclear as ${quoted(text.trim())}; write ${either}.`);
}

/**
 * @param {string} field
 * @param {string} text
 * @param {number[]} [range]
 * @returns {number} the rate
 */
export function parseRate(field, text, range = config.rateRange) {
  const rate = parseNumber(field, text, range);
  // Stored links may spell the rate 1 as 1,000.
  if (rate > 1) refuseThousands(field, text);
  return rate;
}

/**
 * @param {string} field
 * @param {string} text a number, or a percentage
 * @param {number[]} range
 * @returns {number} the number
 */
export function parseShare(field, text, range) {
  const [, percentage] = /^(.*\d) *% *$/.exec(inAscii(text)) ?? [];
  if (!percentage) return parseNumber(field, text, range);
  const percents = range.map((end) => 100 * end);
  return withoutRoundingError(parseNumber(`${field}, in %,`, percentage, percents) / 100);
}

/**
 * @param {string} field
 * @param {string} text such as 1000 or 1,000
 * @param {number[]} range
 * @returns {number} the whole number
 */
export function parseWholeNumber(field, text, range) {
  const plain = inAscii(text).trim();
  const digits = /^[1-9]\d{0,2}([, ]\d{3})+$/.test(plain) ? plain.replace(/[, ]/g, "") : text;
  const value = parseNumber(field, digits, range);
  // "1.000" would otherwise pass for 1.
  if (Number.isInteger(value) && !/[.,]/.test(digits)) return value;
  throw new Error(`${field} must be a whole number in plain digits, not ${quoted(text)}.`);
}

/**
 * @param {string} field
 * @param {string} text separated by commas, or by semicolons or spaces
 * @returns {number[]} four probabilities that sum to 1; those that were rounded are normalized
 */
export function parseDistribution(field, text) {
  const tight = inAscii(text)
    .replace(/^[ ()[\]]+|[ ()[\]]+$/g, "")
    .replace(/\s*\/\s*/g, "/");
  let parts = tight.split(",");
  if (parts.length !== 4 || /;|[^,\s]\s+[^,\s]/.test(tight)) parts = tight.split(/\s*;\s*|,?\s+/);
  if (parts.length !== 4) {
    throw new Error(
      `${field} must be four probabilities such as 0.5,0,0,0.5, not ${quoted(text)}.`,
    );
  }
  const values = parts.map((part) => parseNumber(`Each entry of ${field}`, part, [0, 1]));
  const total = values.reduce((a, b) => a + b);
  if (Math.abs(total - 1) > config.mostStartSumError) {
    throw new Error(`${field} must sum to 1, not ${Number(total.toPrecision(9))}.`);
  }
  return Math.abs(total - 1) > config.startSumTolerance ? values.map((p) => p / total) : values;
}

/**
 * @param {string} field
 * @param {string} text in any letter case
 * @param {string[]} allowed
 * @returns {string} the one of `allowed` that it spells
 */
export function parseChoice(field, text, allowed) {
  const spelled = text.normalize("NFD").replaceAll("\u0303", "~").replace(/\s/g, "").toLowerCase();
  const found = allowed.find((choice) => choice.toLowerCase() === spelled);
  if (found !== undefined) return found;
  throw new Error(`${field} must be one of ${allowed.join(", ")}, not ${quoted(text)}.`);
}
