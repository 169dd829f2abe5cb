// The recent jumps of one cell, in bounded memory.

// Jumps that crowd into less than a pixel are thinned; the trace is a solid block there anyway.
const BINS = 1000;
const MOST_IN_BIN = 4;

/**
 * @typedef {object} History
 * @property {Array<{time: number, state: number}>} jumps the first gives the state before the rest
 * @property {(time: number, state: number) => void} add
 * @property {(time: number) => number} stateAt
 */

/**
 * @param {number} first the state at t = 0
 * @param {number} span how far back to remember
 * @returns {History} an empty history
 */
export function createHistory(first, span) {
  const jumps = [{ time: 0, state: first }];
  let [bin, inBin] = [0, 0];
  const add = (time, state) => {
    const now = Math.floor((time / span) * BINS);
    inBin = now === bin ? inBin + 1 : 1;
    bin = now;
    if (inBin > MOST_IN_BIN) jumps.pop();
    jumps.push({ time, state });
    while (jumps[1].time < time - span) jumps.shift();
  };
  const stateAt = (time) => (jumps.findLast((jump) => jump.time <= time) ?? jumps[0]).state;
  return { jumps, add, stateAt };
}
