// The stationary current round the ring and its cost, as in infodyn/circuit/energy.py.
import { asIntegers, bitLength, characteristicCoefficients, ratio, toFloat } from "./exact.mjs";

/**
 * @param {bigint} top
 * @param {bigint} bottom
 * @returns {number} ln(top/bottom), accurate both near 1 and far from it
 */
function logRatio(top, bottom) {
  const excess = ratio(top - bottom, bottom);
  if (Math.abs(excess) < 0.5) return Math.log1p(excess);
  const log = (value) => Math.log(toFloat(value, -bitLength(value))) + bitLength(value) * Math.LN2;
  return log(top) - log(bottom);
}

/**
 * @param {number[]} rates with one closed class
 * @param {number} lambda
 * @returns {{current: number, dissipation: number}} in turns per unit time, and in nats per
 *   relaxation time
 */
export function energy(rates, lambda) {
  const { integers, exponent } = asIntegers(rates);
  const [um, up, dm, dp, rm, rp, sm, sp] = integers;
  const [forward, backward] = [um * rp * dp * rm, sm * up * sp * dm];
  if (forward === backward) return { current: 0, dissipation: 0 };
  const current = ratio(
    forward - backward,
    characteristicCoefficients(integers)[2] << BigInt(-exponent),
  );
  const dissipation =
    forward && backward ? (current * logRatio(forward, backward)) / lambda : Infinity;
  return { current, dissipation };
}
