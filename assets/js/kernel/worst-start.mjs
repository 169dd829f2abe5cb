// The start that carries least information at even odds, as in infodyn/circuit/worst_start.py.

/**
 * @param {Float64Array} transition
 * @returns {number[]} the worst start for the delay of `transition`
 */
export function worstStart(transition) {
  const output = (/** @type {number} */ x) =>
    [0, 1, 2, 3].map((from) => transition[8 * x + from] + transition[8 * x + from + 4]);
  const rare = output(output(1).reduce((a, b) => a + b) < 2 ? 1 : 0);
  const ranges = [0, 1].map((z) => [rare[z], rare[z + 2]]);
  const highestLow = Math.max(...ranges.map((ends) => Math.min(...ends)));
  const lowestHigh = Math.min(...ranges.map((ends) => Math.max(...ends)));
  const target = (highestLow + lowestHigh) / 2;
  const clipped = (/** @type {number} */ share) => Math.min(Math.max(share, 0), 1);
  const xOff = ranges.map(([off, on]) => (on === off ? 1 : clipped((on - target) / (on - off))));
  const xOn = ranges.map(([off, on]) => (on === off ? 0 : clipped((target - off) / (on - off))));
  return [...xOff, ...xOn].map((share) => share / 2);
}
