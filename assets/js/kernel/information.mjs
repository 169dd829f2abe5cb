// The joint law and its information, as in infodyn/circuit/information.py.
// A joint law is four numbers, p(x′, z) at 2x′ + z.
import { propagator } from "./propagator.mjs";
import { STATES } from "./structure.mjs";

const ROUNDING = 2e-15;
const SERIES_BELOW = 1e-3;

/**
 * @param {Float64Array} transition
 * @param {number[]} start
 * @returns {number[]} the joint law of the output later and the input at the start
 */
export function jointLaw(transition, start) {
  const total = start[0] + start[1] + start[2] + start[3];
  const joint = [0, 0, 0, 0];
  for (let from = 0; from < 4; from++) {
    const weight = start[from] / total;
    joint[from & 1] += (transition[from] + transition[from + 4]) * weight;
    joint[2 + (from & 1)] += (transition[from + 8] + transition[from + 12]) * weight;
  }
  return joint;
}

/**
 * @param {Float64Array} transition
 * @param {number[]} start
 * @returns {number[]} the later probability of each state
 */
export function evolve(transition, start) {
  return STATES.map((to) => start.reduce((sum, p, from) => sum + transition[4 * to + from] * p, 0));
}

/**
 * @param {number} base
 * @param {number} excess
 * @returns {number} p·ln(p/base) − excess for p = base + excess, which is never negative
 */
function divergenceTerm(base, excess) {
  const ratio = excess / Math.max(base, 2 ** -1022);
  if (Math.abs(ratio) < SERIES_BELOW) {
    return excess * ratio * (1 / 2 - ratio * (1 / 6 - ratio * (1 / 12 - ratio / 20)));
  }
  return (base + excess) * Math.log1p(ratio > -1 ? ratio : 0) - excess;
}

/**
 * @param {number[]} joint
 * @returns {number} its mutual information in bits
 */
export function mutualInformation([offOff, offOn, onOff, onOn]) {
  const covariance = offOff * onOn - offOn * onOff;
  if (Math.abs(covariance) <= ROUNDING * offOff * onOn) return 0;
  const [xOff, xOn, zOff, zOn] = [offOff + offOn, onOff + onOn, offOff + onOff, offOn + onOn];
  const nats =
    divergenceTerm(xOff * zOff, covariance) +
    divergenceTerm(xOff * zOn, -covariance) +
    divergenceTerm(xOn * zOff, -covariance) +
    divergenceTerm(xOn * zOn, covariance);
  return Math.min(Math.max(nats / Math.LN2, 0), 1);
}

/**
 * @param {number[]} joint
 * @returns {{input: number, remaining: number}} H(z) and H(z | x′), in bits
 */
export function entropies([offOff, offOn, onOff, onOn]) {
  const term = (p, total) => (p > 0 ? p * Math.log2(total / p) : 0);
  const ofPair = (one, other) => term(one, one + other) + term(other, one + other);
  return {
    input: ofPair(offOff + onOff, offOn + onOn),
    remaining: ofPair(offOff, offOn) + ofPair(onOff, onOn),
  };
}

/**
 * @param {number[]} rates
 * @param {number} t
 * @param {number[]} start
 * @returns {number} I(t) in bits
 */
export function information(rates, t, start) {
  return mutualInformation(jointLaw(propagator(rates, t), start));
}
