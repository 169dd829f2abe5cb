// The most informative delay, as in infodyn/circuit/peak.py, with fewer evaluations.
import { information } from "./information.mjs";

const POINTS_PER_DECADE = 12;
const MOST_POINTS = 200;
const REFINEMENTS = 24;
const FLAT = 1e-13;

/**
 * @param {number[]} rates
 * @param {number[]} start
 * @param {import("./spectrum.mjs").Complex[]} eigenvalues
 * @returns {{t: number, bits: number}} t is 0 if waiting never helps, Infinity if it always does
 */
export function peak(rates, start, eigenvalues) {
  const at = (t) => ({ t, bits: information(rates, t, start) });
  const higher = (one, other) => (other.bits > one.bits ? other : one);
  const decays = eigenvalues.filter(({ re }) => re > 0).map(({ re }) => Math.max(re, 1e-300));
  if (!decays.length) return at(0);
  const [first, last] = [Math.log10(1e-4 / decays.at(-1)), Math.log10(60 / decays[0])];
  const count = Math.min(Math.ceil((last - first) * POINTS_PER_DECADE), MOST_POINTS);
  const spacing = (last - first) / count;
  const scan = Array.from({ length: count + 1 }, (_, index) => at(10 ** (first + index * spacing)));
  const refine = (point) => {
    for (let round = 1; round <= REFINEMENTS; round++) {
      const factor = 10 ** (spacing / 2 ** round);
      point = [point, at(point.t * factor), at(point.t / factor)].reduce(higher);
    }
    return point;
  };
  // The runner-up on the grid may be the higher peak once both are refined.
  const best = scan
    .filter(({ bits }, index) => !(scan[index - 1]?.bits >= bits || scan[index + 1]?.bits > bits))
    .sort((one, other) => other.bits - one.bits)
    .slice(0, 2)
    .map(refine)
    .reduce(higher);
  const [initial, height] = [at(0), best.bits * (1 - FLAT)];
  if (initial.bits >= height || height < 1e-24) return initial;
  return scan.at(-1).bits >= height ? { t: Infinity, bits: best.bits } : best;
}
