// The constraints of the state as a problem for the solver.
import { config, rateNames } from "../config.mjs";
import { typeable } from "../format/numbers.mjs";
import { shownRange } from "../state/ranges.mjs";
import { rateText } from "../state/units.mjs";
import { answerTo } from "./answers.mjs";
import { withApplicableConstraints } from "./applicable.mjs";

/**
 * The arguments of `infodyn.optimize`.
 * @typedef {{model: string, tau: number, bounds?: Record<string, number[]>, p0?: number[],
 *   input_prior?: number, max_dissipation?: number, max_rate?: number}} Problem
 */

/**
 * @param {import("../state/store.mjs").State} state
 * @param {string} name
 * @returns {number[]} the range set for a rate, before the leak floor
 */
export function rangeOf(state, name) {
  return shownRange(state.bounds[name] ?? config.rateRange, state);
}

/**
 * @param {import("../state/store.mjs").State} chosen
 * @returns {Problem} with only the constraints that are in force
 */
export function problemOf(chosen) {
  const state = withApplicableConstraints(chosen);
  const { ceiling } = state;
  const bounds = rateNames
    .map((name) => {
      const [low, high] = rangeOf(state, name);
      return [name, [Math.max(low, state.floor), Math.min(high, ceiling)]];
    })
    .filter(([, [low, high]]) => low > 0 || high < ceiling);
  const problem = {
    model: state.model,
    tau: state.tau,
    bounds: bounds.length ? Object.fromEntries(bounds) : null,
    p0: state.known_p0,
    input_prior: state.input_prior,
    max_dissipation: state.max_dissipation,
    max_rate: ceiling === 1 ? null : ceiling,
  };
  return Object.fromEntries(Object.entries(problem).filter(([, value]) => value !== null));
}

/**
 * The solver sees the floor and the ceiling only as bounds, so their conflicts are named here.
 * @param {import("../state/store.mjs").State} chosen
 * @returns {string | undefined} how the leak floor, the ceiling and the bounds contradict
 */
export function rateConflict(chosen) {
  const state = withApplicableConstraints(chosen);
  const { ceiling } = state;
  const tooFast = rateNames.filter((name) => rangeOf(state, name)[0] > ceiling);
  if (tooFast.length || state.floor > ceiling) {
    const subject = tooFast.length ? `lower bound of ${tooFast.join(", ")}` : "leak floor";
    const limit = rateText(typeable(ceiling), state.unit);
    return `The ${subject} is above the fastest rate allowed, ${limit}. Lower it, or allow faster rates.`;
  }
  const capped = rateNames.filter((name) => rangeOf(state, name)[1] < state.floor);
  if (!capped.length) return undefined;
  return `The leak floor of ${rateText(String(state.floor), state.unit)} is above the upper bound of ${capped.join(", ")}. Lower it, or raise the bound.`;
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
