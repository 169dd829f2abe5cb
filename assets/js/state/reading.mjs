// Everything that is shown about one circuit, computed once for all panels.
import { bestStart } from "../kernel/capacity.mjs";
import { energy } from "../kernel/energy.mjs";
import { stationary } from "../kernel/exact.mjs";
import { evolve, information, jointLaw, mutualInformation } from "../kernel/information.mjs";
import { propagator } from "../kernel/propagator.mjs";
import { spectrum } from "../kernel/spectrum.mjs";
import { STATES, closedClasses, reachable, topology } from "../kernel/structure.mjs";
import { worstStart } from "../kernel/worst-start.mjs";

/**
 * A quantity that does not exist for the circuit is null.
 * @typedef {object} Reading
 * @property {number[]} rates
 * @property {import("../kernel/spectrum.mjs").Complex[]} eigenvalues
 * @property {number[][]} classes
 * @property {number[]} absorbing
 * @property {number[]} unvisited
 * @property {import("../kernel/structure.mjs").Topology} topology
 * @property {?number} lambda
 * @property {?number} t the readout delay τ/λ in plain time
 * @property {?number[]} start
 * @property {?number[]} occupancy each state's probability at t
 * @property {?number[]} joint
 * @property {?number} bits
 * @property {?number} current stationary, round the ring
 * @property {?number} dissipation
 */

// Below this, the delays that the plots reach would overflow.
const SLOWEST_LAMBDA = 1e-300;
const readings = new WeakMap();

/**
 * @param {import("./store.mjs").Circuit} circuit
 * @returns {Reading} its reading
 */
function compute({ rates, tau, start: chosen }) {
  const eigenvalues = spectrum(rates);
  const classes = closedClasses(rates);
  const relaxes = classes.length === 1 && eigenvalues[1].re >= SLOWEST_LAMBDA;
  const lambda = relaxes ? eigenvalues[1].re : null;
  const t = relaxes ? tau / lambda : null;
  const transition = relaxes ? propagator(rates, t) : null;
  let start = chosen;
  if (chosen === "stationary") start = stationary(rates);
  if (chosen === "best") start = transition && bestStart(transition);
  if (chosen === "worst") start = transition && worstStart(transition);
  const joint = transition && jointLaw(transition, start);
  const visited = start
    ? reachable(
        rates,
        STATES.filter((state) => start[state] > 0),
      )
    : STATES;
  return {
    rates,
    eigenvalues,
    classes,
    absorbing: classes.filter((states) => states.length === 1).flat(),
    unvisited: STATES.filter((state) => !visited.includes(state)),
    topology: topology(rates),
    lambda,
    t,
    start,
    occupancy: transition && evolve(transition, start),
    joint,
    bits: joint && mutualInformation(joint),
    ...(relaxes ? energy(rates, lambda) : { current: null, dissipation: null }),
  };
}

/**
 * @param {import("./store.mjs").Circuit} circuit
 * @returns {Reading} its reading, remembered for as long as the circuit object lives
 */
export function read(circuit) {
  if (!readings.has(circuit)) readings.set(circuit, compute(circuit));
  return readings.get(circuit);
}

/**
 * @param {import("./store.mjs").Circuit} circuit
 * @param {number[]} delays
 * @returns {number[]} 𝓘(τ) of that one circuit
 */
export function bitsAlong(circuit, delays) {
  const { rates, start, lambda } = read(circuit);
  return delays.map((delay) => information(rates, delay / lambda, start));
}
