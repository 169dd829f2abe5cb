// exp(−tL) by uniformization and squaring, as in infodyn/circuit/propagator.py.
// A matrix is 16 numbers, row by row. A drag calls this hundreds of times a frame, so it reuses
// its buffers.
import { config } from "../config.mjs";

const MOST_JUMPS = 0.25;
const TERMS = 14;
const jumps = new Float64Array(16);
const buffers = [new Float64Array(16), new Float64Array(16)];

/**
 * @param {Float64Array} left
 * @param {Float64Array} right
 * @param {Float64Array} out
 */
function multiply(left, right, out) {
  for (let row = 0; row < 16; row += 4) {
    for (let column = 0; column < 4; column++) {
      out[row + column] =
        left[row] * right[column] +
        left[row + 1] * right[column + 4] +
        left[row + 2] * right[column + 8] +
        left[row + 3] * right[column + 12];
    }
  }
}

/** @param {Float64Array} matrix */
function normalizeColumns(matrix) {
  for (let column = 0; column < 4; column++) {
    const sum = matrix[column] + matrix[column + 4] + matrix[column + 8] + matrix[column + 12];
    for (let cell = column; cell < 16; cell += 4) matrix[cell] /= sum;
  }
}

/**
 * @param {number[]} rates
 * @returns {number[]} for each state, the rate of leaving it
 */
export function exitRates(rates) {
  const exits = [0, 0, 0, 0];
  config.jumps.forEach((jump, index) => (exits[jump.source] += rates[index]));
  return exits;
}

/**
 * @param {number[]} rates
 * @param {number} t a finite delay
 * @returns {Float64Array} P(state i at t | state j at 0) at 4i + j; the next call overwrites it
 */
export function propagator(rates, t) {
  const exits = exitRates(rates);
  const fastest = Math.max(...exits);
  let [step, squarings] = [t, 0];
  for (; fastest * step > MOST_JUMPS && step < Infinity; squarings++) step /= 2;
  config.jumps.forEach(
    (jump, index) => (jumps[4 * jump.target + jump.source] = rates[index] * step),
  );
  exits.forEach((exit, state) => (jumps[5 * state] = (fastest - exit) * step));

  let [result, spare] = buffers;
  result.fill(0);
  for (let order = TERMS + 1; order > 0; order--) {
    multiply(jumps, result, spare);
    for (let cell = 0; cell < 16; cell++) result[cell] = spare[cell] / order;
    for (let cell = 0; cell < 16; cell += 5) result[cell] += 1;
  }
  normalizeColumns(result);
  for (; squarings > 0; squarings--) {
    multiply(result, result, spare);
    normalizeColumns(spare);
    const squared = spare;
    spare = result;
    result = squared;
  }
  return result;
}
