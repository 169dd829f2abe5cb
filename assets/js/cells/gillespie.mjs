// Independent cells, by Gillespie's direct method, as in infodyn/circuit/simulation.py.
// A cell keeps the time of its next jump, so its path does not depend on when it is looked at.
import { config } from "../config.mjs";
import { exitRates } from "../kernel/propagator.mjs";
import { createStreams, uniform } from "./random.mjs";

/**
 * @typedef {object} Population
 * @property {Uint8Array} firsts each cell's state at t = 0
 * @property {Uint8Array} states each cell's present state
 * @property {Float64Array} due the time of each cell's next jump; infinite once it is absorbed
 * @property {(time: number, most: number, onJump?: (time: number, state: number) => void) => ?number} advance
 *   brings all cells to `time` and returns the number of jumps; if that takes more than `most`, it
 *   changes nothing and returns null
 * @property {() => number[]} count the cells with (x now, z at 0), at 2x + z
 * @property {() => boolean} isStill whether no cell will ever jump again
 */

/**
 * @param {number[]} start
 * @param {number} chance uniform between 0 and 1
 * @returns {number} a state, and never one of probability 0
 */
function pick(start, chance) {
  let left = chance * start.reduce((a, b) => a + b);
  const state = start.findIndex((probability) => (left -= probability) < 0);
  return state < 0 ? start.findLastIndex((probability) => probability > 0) : state;
}

/**
 * @param {{rates: number[], start: number[], seed: number, cells: number}} setup
 * @returns {Population} the cells at t = 0
 */
export function createPopulation({ rates, start, seed, cells }) {
  const exits = Float64Array.from(exitRates(rates));
  const inputShare = new Float64Array(4);
  config.jumps.forEach(({ source, variable }, index) => {
    if (variable === "z") inputShare[source] = rates[index] / exits[source];
  });
  const streams = createStreams(seed, cells);
  const wait = (cell, state) => -Math.log(uniform(streams, cell)) / exits[state];
  const firsts = new Uint8Array(cells).map((_, cell) => pick(start, uniform(streams, cell)));
  const states = firsts.slice();
  const due = new Float64Array(cells).map((_, cell) => wait(cell, states[cell]));
  const backups = [streams, states, due].map((live) => [live, live.slice()]);

  const advance = (time, most, onJump) => {
    for (const [live, backup] of backups) backup.set(live);
    let jumps = 0;
    for (let cell = 0; cell < cells; cell++) {
      while (due[cell] <= time) {
        if (++jumps > most) {
          for (const [live, backup] of backups) live.set(backup);
          return null;
        }
        states[cell] ^= uniform(streams, cell) < inputShare[states[cell]] ? 1 : 2;
        onJump?.(due[cell], states[cell]);
        due[cell] += wait(cell, states[cell]);
      }
    }
    return jumps;
  };
  const count = () => {
    const counts = [0, 0, 0, 0];
    for (let cell = 0; cell < cells; cell++) counts[(states[cell] & 2) | (firsts[cell] & 1)]++;
    return counts;
  };
  return {
    firsts,
    states,
    due,
    advance,
    count,
    isStill: () => due.every((time) => time === Infinity),
  };
}
