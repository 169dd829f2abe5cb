// The captions of Design's downloaded figures.
import { rateNames } from "../config.mjs";
import { circuitCaption, modelInWords, number, probabilities } from "../export/caption.mjs";
import { NO_UNIT, rateText } from "../state/units.mjs";
import { listed } from "../ui/notation.mjs";
import { answerTo } from "./answers.mjs";
import { withApplicableConstraints } from "./applicable.mjs";
import { BUDGET_MODELS } from "./plan.mjs";
import { problemOf, rangeOf } from "./problem.mjs";

/** @typedef {import("../state/store.mjs").State} State */

/**
 * @param {State} state
 * @returns {string[]} the ceiling, the leak floor and the bounds that are set
 */
function rateConstraints(state) {
  const rate = (/** @type {number} */ value) => rateText(number(value), state.unit);
  const { ceiling } = state;
  const bounds = rateNames.flatMap((/** @type {string} */ name) => {
    const [lower, upper] = rangeOf(state, name);
    if (lower === upper) return `${name} locked at ${rate(lower)}`;
    const ends = [
      ...(lower === 0 ? [] : [`at least ${rate(lower)}`]),
      ...(upper >= ceiling ? [] : [`at most ${rate(upper)}`]),
    ];
    return ends.length ? `${name} ${ends.join(" and ")}` : [];
  });
  return [
    ...(ceiling === 1 && state.unit === NO_UNIT ? [] : [`no rate above ${rate(ceiling)}`]),
    ...(state.floor ? [`leak floor of ${rate(state.floor)} under all eight rates`] : []),
    ...bounds,
  ];
}

/**
 * @param {string[]} constraints
 * @returns {string} a sentence
 */
function constraintsSentence(constraints) {
  return constraints.length ? `Constraints: ${constraints.join("; ")}.` : "No constraints.";
}

/**
 * @param {string} figure
 * @param {State} chosen
 * @returns {string[]} paragraphs
 */
export function designCaption(figure, chosen) {
  const state = withApplicableConstraints(chosen);
  const [constraints, tau] = [rateConstraints(state), number(state.tau)];
  if (figure === "design-budget") {
    // These curves have their own models and budgets, and ignore what is known of the start.
    const models = listed(Object.keys(BUDGET_MODELS).map(modelInWords), "and");
    return [
      `The best known circuits of models ${models} at τ = ${tau}.`,
      constraintsSentence(constraints),
    ];
  }
  const problem = problemOf(state);
  const { max_dissipation: budget, input_prior: prior, p0 } = problem;
  if (budget !== undefined)
    constraints.push(`dissipation at most ${number(budget)} nats per relaxation time`);
  if (prior !== undefined)
    constraints.push(`the input’s odds are known, P(z₀ = +) = ${number(prior)}`);
  if (p0) constraints.push(`all of p₀ is known, ${probabilities(p0)}`);
  const best = answerTo(problem)?.optimum;
  const subject =
    best && figure !== "design-hull"
      ? circuitCaption(best, state.unit)
      : `The best known circuits of model ${modelInWords(state.model)}. The dotted line is at τ = ${tau}.`;
  return [subject, constraintsSentence(constraints)];
}
