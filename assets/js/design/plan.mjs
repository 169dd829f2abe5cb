// Which problems the view needs, in the order to ask for them: coarse to fine.
import { config } from "../config.mjs";
import { answerTo } from "./answers.mjs";
import { withApplicableConstraints } from "./applicable.mjs";
import { rateConflict, problemOf } from "./problem.mjs";

const DELAYS = config.design.delays;
export const BUDGETS = config.design.budgets;
export const BUDGET_MODELS = { C: "with feedback", B: "without feedback" };

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {import("./problem.mjs").Problem[]} the points of the constrained hull
 */
export function hullProblems(state) {
  const problem = problemOf(state);
  return [...new Set([state.tau, ...DELAYS])].map((tau) => ({ ...problem, tau }));
}

/**
 * @param {import("../state/store.mjs").State} state
 * @param {string} model
 * @returns {import("./problem.mjs").Problem[]} the points of its curve against the energy budget
 */
export function budgetProblems(state, model) {
  const stationary = { ...withApplicableConstraints(state), model };
  return BUDGETS.map((budget) => problemOf({ ...stationary, max_dissipation: budget }));
}

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {string | undefined} why no circuit meets the constraints
 */
export function refusalOf(state) {
  return rateConflict(state) ?? answerTo(problemOf(state))?.refusal;
}

/**
 * @param {import("../state/store.mjs").State} state
 * @returns {import("./problem.mjs").Problem[]} everything that the view draws
 */
export function planOf(state) {
  if (refusalOf(state)) return [];
  const [best, ...hull] = hullProblems(state);
  const curves = [hull, ...Object.keys(BUDGET_MODELS).map((model) => budgetProblems(state, model))];
  const inTurns = hull.flatMap((_, index) => curves.flatMap((curve) => curve[index] ?? []));
  return [best, { model: state.model, tau: state.tau }, ...inTurns];
}
