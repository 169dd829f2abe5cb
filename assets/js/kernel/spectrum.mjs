// The eigenvalues of L, by the exact path of infodyn/circuit/spectrum.py.
import { asIntegers, bitLength, characteristicCoefficients, magnitude, toFloat } from "./exact.mjs";

/** @typedef {{re: number, im: number}} Complex */

/**
 * @param {bigint} value
 * @returns {bigint} its square root, to double precision
 */
function squareRoot(value) {
  const shift = BigInt(Math.max(bitLength(value) / 2 - 64, 0));
  return BigInt(Math.round(Math.sqrt(Number(value >> (2n * shift))))) << shift;
}

/**
 * @param {bigint} p
 * @param {bigint} q
 * @param {bigint} discriminant
 * @returns {bigint} the real root of y³ − 3p y − q that lies farthest from the other two
 */
function isolatedRoot(p, q, discriminant) {
  const size = Math.ceil(Math.max(bitLength(p) / 2, bitLength(q) / 3));
  const [smallP, smallQ] = [toFloat(p, -2 * size), toFloat(magnitude(q), -3 * size)];
  const spread = Math.sqrt(27 * toFloat(magnitude(discriminant), -6 * size));
  const cardano = Math.cbrt((smallQ + spread) / 2);
  const y =
    discriminant >= 0n
      ? 2 * Math.sqrt(smallP) * Math.cos(Math.atan2(spread, smallQ) / 3)
      : cardano + smallP / cardano;
  const root = (BigInt(Math.round(Math.abs(y) * 2 ** 64)) << BigInt(size)) >> 64n;
  return q < 0n ? -root : root;
}

/**
 * @param {bigint[]} coefficients
 * @returns {bigint[][]} the cubic's three roots, each as real and imaginary part
 */
function cubicRoots([a, b, c]) {
  const p = a * a - 3n * b;
  const q = 2n * a ** 3n - 9n * a * b + 27n * c;
  if (!p && !q) return Array(3).fill([a / 3n, 0n]);
  const discriminant = (4n * p ** 3n - q * q) / 27n;
  const y = isolatedRoot(p, q, discriminant);
  let lone = (a + y) / 3n;
  let total, product;
  if (y >= 0n) {
    product = c / lone;
    total = (b - product) / lone;
  } else {
    total = a - lone;
    product = b - lone * total;
    lone = c / product;
  }
  const gap = (3n * squareRoot(magnitude(discriminant))) / magnitude(y * y - p);
  const high = (total + gap) / 2n;
  const pair =
    discriminant < 0n
      ? [
          [total / 2n, -gap / 2n],
          [total / 2n, gap / 2n],
        ]
      : [
          [discriminant ? product / high : high, 0n],
          [high, 0n],
        ];
  return [[lone, 0n], ...pair];
}

/**
 * @param {number[]} rates
 * @returns {Complex[]} the four eigenvalues, sorted by real part; the first is 0
 */
export function spectrum(rates) {
  const { integers, exponent } = asIntegers(rates);
  return [[0n, 0n], ...cubicRoots(characteristicCoefficients(integers))]
    .map(([re, im]) => ({ re: toFloat(re, exponent), im: toFloat(im, exponent) }))
    .sort((left, right) => left.re - right.re || left.im - right.im);
}
