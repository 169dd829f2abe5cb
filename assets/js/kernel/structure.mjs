// What follows from comparing rates: see classes.py and topology.py in infodyn/circuit.
import { config, rateNames } from "../config.mjs";

export const STATES = [0, 1, 2, 3];

/**
 * @param {number[]} rates
 * @param {number[]} from
 * @returns {number[]} the states that can be reached from any of `from`, in order
 */
export function reachable(rates, from) {
  const found = new Set(from);
  for (const state of found) {
    config.jumps.forEach((jump, index) => {
      if (jump.source === state && rates[index] > 0) found.add(jump.target);
    });
  }
  return STATES.filter((state) => found.has(state));
}

/**
 * @param {number[]} rates
 * @returns {number[][]} the sets of states that, once entered, are never left
 */
export function closedClasses(rates) {
  const reach = STATES.map((state) => reachable(rates, [state]));
  return reach.filter(
    (states, state) => states[0] === state && states.every((to) => reach[to].includes(state)),
  );
}

/**
 * @param {number[]} rates
 * @returns {string[]} the zero rates that, once raised, leave fewer closed classes
 */
export function mendingRates(rates) {
  const count = closedClasses(rates).length;
  return rateNames.filter((_, index) => closedClasses(rates.with(index, 1)).length < count);
}

/**
 * @param {number} speedsOn
 * @param {number} slowsOff
 * @returns {string} the kind of regulation
 */
function regulation(speedsOn, slowsOff) {
  if (speedsOn === 0 && slowsOff === 0) return "none";
  if (speedsOn >= 0 && slowsOff >= 0) return "activation";
  return speedsOn <= 0 && slowsOff <= 0 ? "repression" : "mixed";
}

/** @typedef {{forward: string, feedback: string, name: string}} Topology */

/**
 * @param {number[]} rates
 * @returns {Topology} how z acts on x, how x acts back, and the motif's name
 */
export function topology([um, up, dm, dp, rm, rp, sm, sp]) {
  const forward = regulation(rp - sm, rm - sp);
  const feedback = regulation(up - um, dm - dp);
  return { forward, feedback, name: config.motifNames[forward][feedback] };
}
