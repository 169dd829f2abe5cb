// Mutual information from a 2×2 table of counts, with its 95% confidence band.
//
// The usual error of the estimate, √(V/N), vanishes at I = 0, where the estimate still scatters.
// The error of its square root, √(V/4IN), does not, so the band is built for √I and squared.
import { mutualInformation } from "../kernel/information.mjs";

const NORMAL_95 = 1.96;
// Added to each count for the band only, so that a count of 0 is not taken for a certainty.
const PSEUDOCOUNT = 0.5;
const LIMIT_AT_INDEPENDENCE = 1 / (2 * Math.LN2);

/**
 * @param {number[]} counts
 * @returns {number[]} their shares
 */
function shares(counts) {
  const total = counts.reduce((a, b) => a + b);
  return counts.map((count) => count / total);
}

/**
 * @param {number[]} joint with no zero
 * @param {number} bits its information
 * @returns {number} V/4I, where V is the variance of log₂[p(x, z) / p(x)p(z)]
 */
function rootVariance(joint, bits) {
  if (bits < 1e-12) return LIMIT_AT_INDEPENDENCE;
  const terms = joint.map((p, at) => {
    const surprise = Math.log2(p / ((p + joint[at ^ 1]) * (p + joint[at ^ 2])));
    return p * (surprise - bits) ** 2;
  });
  return terms.reduce((a, b) => a + b) / (4 * bits);
}

/**
 * @param {number[]} counts at 2x + z
 * @returns {{bits: number, low: number, high: number}} the plug-in estimate and its band
 */
export function estimate(counts) {
  const cells = counts.reduce((a, b) => a + b);
  const bits = mutualInformation(shares(counts));
  const smoothed = shares(counts.map((count) => count + PSEUDOCOUNT));
  const smoothedBits = mutualInformation(smoothed);
  const margin = NORMAL_95 * Math.sqrt(rootVariance(smoothed, smoothedBits) / cells);
  const roots = [Math.sqrt(bits), Math.sqrt(smoothedBits)];
  return {
    bits,
    low: Math.max(Math.min(...roots) - margin, 0) ** 2,
    high: Math.min(Math.max(...roots) + margin, 1) ** 2,
  };
}

/**
 * @param {number} cells
 * @returns {number} the mean excess of the estimate in bits, to first order (Miller and Madow)
 */
export function bias(cells) {
  return 1 / (2 * cells * Math.LN2);
}
