// Numbers for display.

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/**
 * @param {number} value
 * @param {number} [digits]
 * @returns {string} the value rounded, in a form that can be typed back
 */
export function typeable(value, digits = 4) {
  const size = Math.abs(value);
  // Leading zeros and exponents take room, so such numbers give up a digit.
  const rounded = Number(
    value.toPrecision(size >= 0.01 && size < 1e5 ? digits : Math.min(digits, 3)),
  );
  const plain = size === 0 || (size >= 1e-4 && size < 1e5);
  return plain ? String(rounded) : rounded.toExponential().replace("+", "");
}

/**
 * @param {number} value
 * @param {number} [digits]
 * @returns {string} the value rounded for a sentence, as 0.123 or 1.2×10⁻⁷
 */
export function pretty(value, digits = 3) {
  if (!Number.isFinite(value)) return "∞";
  const [mantissa, exponent] = typeable(value, digits).replace(/^-/, "−").split("e");
  if (!exponent) return mantissa;
  return `${mantissa}×10${exponent.replace("-", "⁻").replace(/\d/g, (digit) => SUPERSCRIPTS[digit])}`;
}

/**
 * @param {?number} bits
 * @returns {string} the bits at a steady width, or a dash if there are none
 */
export function headlineBits(bits) {
  if (bits === null) return "–";
  return bits >= 0.01 || bits === 0 ? bits.toFixed(3) : pretty(bits, 2);
}

/**
 * @param {number} probability
 * @returns {string} a percentage that shows 0% and 100% only when they are so
 */
export function percent(probability) {
  if (probability > 0 && probability < 0.005) return "<1%";
  if (probability > 0.995 && probability < 1 - 1e-9) return ">99%";
  return `${Math.round(100 * probability)}%`;
}

/**
 * @param {number[]} stops in rising order
 * @param {number} value
 * @returns {number} the index of the nearest stop
 */
export function nearestIndex(stops, value) {
  const above = stops.findIndex((stop) => stop >= value);
  if (above <= 0) return above < 0 ? stops.length - 1 : 0;
  return value - stops[above - 1] < stops[above] - value ? above - 1 : above;
}

/**
 * @param {number} value positive
 * @returns {number} the first of 1, 2, 5, 10, 20, … (or tenths of them) that is not below it
 */
export function roundUp(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * [1, 2, 5, 10].find((step) => step * decade >= value * (1 - 1e-9));
}
