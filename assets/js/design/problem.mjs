// The constraints of the state as a problem for the solver.
import { config, rateNames } from "../config.mjs";
import { answerTo } from "./answers.mjs";
import { withApplicableConstraints } from "./applicable.mjs";

/**
 * The arguments of `infodyn.optimize`.
 * @typedef {{model: string, tau: number, bounds?: Record<string, number[]>, p0?: number[],
 *   input_prior?: number, max_dissipation?: number}} Problem
 */

/**
 * @param {import("../state/store.mjs").State} state
 * @param {string} name
 * @returns {number[]} the range set for a rate, before the leak floor
 */
export function rangeOf(state, name) {
  return state.bounds[name] ?? config.rateRange;
}

/**
 * @param {import("../state/store.mjs").State} chosen
 * @returns {Problem} with only the constraints that are in force
 */
export function problemOf(chosen) {
  const state = withApplicableConstraints(chosen);
  const bounds = rateNames
    .map((name) => [
      name,
      [Math.max(rangeOf(state, name)[0], state.floor), rangeOf(state, name)[1]],
    ])
    .filter(([, range]) => String(range) !== String(config.rateRange));
  const problem = {
    model: state.model,
    tau: state.tau,
    bounds: bounds.length ? Object.fromEntries(bounds) : null,
    p0: state.known_p0,
    input_prior: state.input_prior,
    max_dissipation: state.max_dissipation,
  };
  return Object.fromEntries(Object.entries(problem).filter(([, value]) => value !== null));
}

/**
 * The solver sees the floor only as lower bounds, so this one conflict is named here.
 * @param {import("../state/store.mjs").State} chosen
 * @returns {string | undefined} how the leak floor contradicts the bounds
 */
export function floorConflict(chosen) {
  const state = withApplicableConstraints(chosen);
  const capped = rateNames.filter((name) => rangeOf(state, name)[1] < state.floor);
  if (!capped.length) return undefined;
  return `The leak floor of ${state.floor} is above the upper bound of ${capped.join(", ")}. Lower it, or raise the bound.`;
}

/**
 * @param {string} refusal as the solver words it, in the names of its arguments
 * @returns {string} the same in the labels on screen
 */
export function inScreenWords(refusal) {
  return refusal
    .replace("leave max_dissipation out", "untick “Limit the dissipation”")
    .replace("max_dissipation =", "the energy budget of");
}

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {?{problem: Problem, optimum?: import("../state/optima.mjs").Optimum}} what the Design
 *   view shows; null in any other view
 */
export function designedCircuit(state) {
  if (state.view !== "design") return null;
  const problem = problemOf(state);
  return { problem, optimum: answerTo(problem)?.optimum };
}
