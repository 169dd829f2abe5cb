// The start that carries most information, as in infodyn/circuit/capacity.py.
import { jointLaw, mutualInformation } from "./information.mjs";

const PAIRS = [
  [0, 3],
  [0, 1],
  [2, 3],
  [2, 1],
];
const TIE = 1e-12;
const NEARLY_USELESS = 1e-4;

/**
 * @param {number} p
 * @returns {number} the binary entropy in nats
 */
function entropy(p) {
  return p > 0 && p < 1 ? -p * Math.log(p) - (1 - p) * Math.log1p(-p) : 0;
}

/**
 * @param {number[]} givenOff P(x | z = −)
 * @param {number[]} givenOn P(x | z = +)
 * @returns {number} the P(z = +) that reaches capacity
 */
function bestInput(givenOff, givenOn) {
  const rare = givenOff[1] + givenOn[1] < 1 ? 1 : 0;
  const [off, on] = [givenOff[rare], givenOn[rare]];
  const [mean, gap] = [(off + on) / 2, on - off];
  if (Math.abs(gap) <= NEARLY_USELESS * mean + 1e-300) {
    return 0.5 - (gap * (1 - 2 * mean)) / (24 * Math.max(mean * (1 - mean), 1e-300));
  }
  const odds = Math.exp(-(entropy(on) - entropy(off)) / gap);
  return (odds / (1 + odds) - off) / gap;
}

/**
 * @param {Float64Array} transition
 * @returns {number[]} the best start for the delay of `transition`
 */
export function bestStart(transition) {
  const output = (from) => [0, 8].map((x) => transition[x + from] + transition[x + from + 4]);
  const starts = PAIRS.map(([off, on]) => {
    const weight = bestInput(output(off), output(on));
    return [0, 0, 0, 0].with(off, 1 - weight).with(on, weight);
  });
  const bits = starts.map((start) => mutualInformation(jointLaw(transition, start)));
  return starts[bits.findIndex((value) => value >= Math.max(...bits) * (1 - TIE))];
}
