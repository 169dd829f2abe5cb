// Rates as exact integers, and the spanning-tree sums over them. See infodyn/circuit/forests.py.

const bytes = new DataView(new ArrayBuffer(8));

/**
 * @param {number} value
 * @returns {{mantissa: bigint, exponent: number}} with value = mantissa · 2^exponent
 */
function decompose(value) {
  bytes.setFloat64(0, value);
  const biased = (bytes.getUint16(0) >> 4) & 0x7ff;
  const fraction = bytes.getBigUint64(0) & ((1n << 52n) - 1n);
  return { mantissa: biased ? fraction | (1n << 52n) : fraction, exponent: (biased || 1) - 1075 };
}

/**
 * The unit is so fine that an integer quotient still holds the slowest eigenvalue in full.
 * @param {number[]} rates
 * @returns {{integers: bigint[], exponent: number}} with rate = integer · 2^exponent
 */
export function asIntegers(rates) {
  const parts = rates.map(decompose);
  const used = parts.filter((part) => part.mantissa).map((part) => part.exponent);
  if (!used.length) return { integers: rates.map(() => 0n), exponent: 0 };
  const lowest = Math.min(...used);
  const exponent = lowest - 2 * (Math.max(...used) - lowest) - 64;
  const integers = parts.map((part) => part.mantissa << BigInt(part.exponent - exponent));
  return { integers, exponent };
}

/**
 * @param {bigint} value
 * @returns {bigint} its magnitude
 */
export function magnitude(value) {
  return value < 0n ? -value : value;
}

/**
 * @param {bigint} value
 * @returns {number} its number of bits, rounded up to a multiple of four
 */
export function bitLength(value) {
  return magnitude(value).toString(16).length * 4;
}

/**
 * @param {bigint} value
 * @param {number} exponent
 * @returns {number} value · 2^exponent
 */
export function toFloat(value, exponent) {
  const shift = Math.max(bitLength(value) - 64, 0);
  const half = Math.trunc((shift + exponent) / 2);
  return Number(value >> BigInt(shift)) * 2 ** half * 2 ** (shift + exponent - half);
}

/**
 * @param {bigint} top
 * @param {bigint} bottom
 * @returns {number} top / bottom
 */
export function ratio(top, bottom) {
  const shift = Math.max(bitLength(bottom) - bitLength(top), 0) + 64;
  return top ? toFloat((top << BigInt(shift)) / bottom, -shift) : 0;
}

/**
 * @param {bigint[]} rates
 * @returns {bigint[]} for each state, the weight of the spanning trees that point to it
 */
export function treeWeights([um, up, dm, dp, rm, rp, sm, sp]) {
  return [
    dp * rm * (rp + dm) + sp * dm * (rm + up),
    rm * um * (dp + sp) + up * sp * (um + sm),
    rp * dp * (um + sm) + dm * sm * (dp + sp),
    um * rp * (rm + up) + sm * up * (rp + dm),
  ];
}

/**
 * @param {bigint[]} rates
 * @returns {bigint[]} a, b, c with det(x − L) = x·(x³ − a x² + b x − c)
 */
export function characteristicCoefficients(rates) {
  const [um, up, dm, dp, rm, rp, sm, sp] = rates;
  const [e0, e1, e2, e3] = [um + sm, dm + rp, up + rm, dp + sp];
  const pairs = e0 * (e1 + e2 + e3) + e1 * (e2 + e3) + e2 * e3;
  const returns = um * dm + up * dp + rm * sm + rp * sp;
  return [e0 + e1 + e2 + e3, pairs - returns, treeWeights(rates).reduce((a, b) => a + b)];
}

/**
 * @param {number[]} rates
 * @returns {number[] | null} the stationary state, or null if it is not unique
 */
export function stationary(rates) {
  const weights = treeWeights(asIntegers(rates).integers);
  const total = weights.reduce((a, b) => a + b);
  return total ? weights.map((weight) => ratio(weight, total)) : null;
}
