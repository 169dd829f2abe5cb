// The caption of a downloaded figure: what a reader needs to draw it again.
import { cellCount } from "../cells/scene.mjs";
import { config, rateNames } from "../config.mjs";
import { answerTo } from "../design/answers.mjs";
import { withApplicableConstraints } from "../design/applicable.mjs";
import { BUDGET_MODELS } from "../design/plan.mjs";
import { problemOf, rangeOf } from "../design/problem.mjs";
import { shownOptimum } from "../optima/points.mjs";
import { ceilingOf } from "../state/ceiling.mjs";
import { read } from "../state/reading.mjs";
import { NO_UNIT, rateText, ratesHeading, timeText } from "../state/units.mjs";
import { listed } from "../ui/notation.mjs";
import { pretty } from "../ui/numbers.mjs";

/** @typedef {import("../state/store.mjs").State} State */
/** @typedef {import("../state/store.mjs").Circuit} Circuit */

const DIGITS = 4;
const WITH_PINS = ["time", "hull"];

/**
 * @param {number} value
 * @returns {string} with as many digits as its box on the page shows
 */
function number(value) {
  return pretty(value, DIGITS);
}

/**
 * @param {string} model
 * @returns {string} its name and its description
 */
function modelInWords(model) {
  const { label, description } = config.models[model];
  return `${label} (${description})`;
}

/**
 * @param {number[]} start
 * @returns {string} each state's probability
 */
function probabilities(start) {
  return start.map((p, state) => `p₀${config.stateNames[state]} = ${number(p)}`).join(", ");
}

/**
 * @param {Pick<Circuit, "rates" | "start">} circuit
 * @param {string} unit
 * @param {?number[]} [bestStart] what the start "best" comes to
 * @returns {string} two sentences
 */
function ratesAndStart({ rates, start }, unit, bestStart) {
  const given = rates.flatMap((rate, at) => (rate ? `${rateNames[at]} = ${number(rate)}` : []));
  const rest = given.length < rates.length ? "; the rest are 0" : "";
  const first = given.length
    ? `${ratesHeading(unit)}: ${given.join(", ")}${rest}.`
    : "All rates are 0.";
  if (Array.isArray(start)) return `${first} Start (x, z): ${probabilities(start)}.`;
  if (start === "best" && bestStart)
    return `${first} Start (x, z): best, ${probabilities(bestStart)}.`;
  return `${first} Start: ${start}.`;
}

/**
 * @param {Circuit} circuit
 * @param {string} [unit] of time
 * @returns {string} its model, delay, bits, rates and start
 */
export function circuitCaption(circuit, unit = NO_UNIT) {
  const { bits, start, t } = read(circuit);
  const result = bits === null ? "no relaxation time" : `${number(bits)} bit`;
  const model = `Model ${config.models[circuit.model].label} at τ = ${number(circuit.tau)}`;
  const time = unit === NO_UNIT || t === null ? "" : ` (t = ${timeText(number(t), unit)})`;
  return `${model}${time}: ${result}. ${ratesAndStart(circuit, unit, start)}`;
}

/**
 * @param {State} state
 * @returns {string[]} the ceiling, the leak floor and the bounds that are set
 */
function rateConstraints(state) {
  const rate = (/** @type {number} */ value) => rateText(number(value), state.unit);
  const ceiling = ceilingOf(state);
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
 * @param {State} state
 * @returns {string[]} paragraphs
 */
function designCaption(figure, state) {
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

/**
 * @param {string} figure
 * @param {State} state
 * @returns {string[]} paragraphs
 */
function optimaCaption(figure, state) {
  const delay = `The dotted line is at τ = ${number(state.tau)}.`;
  const compared = figure.match(/^uneven-(.+)/)?.[1];
  if (compared) {
    return [
      `Model ${modelInWords(compared)}: the best known circuits against the symmetric ones. ${delay}`,
    ];
  }
  const tilde = "A tilde marks a model whose start is optimized too.";
  if (figure.endsWith("-gain")) {
    return [`The best known circuits of the models in the legend, compared. ${tilde} ${delay}`];
  }
  const model = modelInWords(state.model);
  if (figure === "hulls") {
    return [
      `The best known circuits of each model; the thick curve is model ${model}. ${tilde} ${delay}`,
    ];
  }
  const best = circuitCaption(shownOptimum(state));
  return [`The best known circuits of model ${model}. ${delay}`, best];
}

/**
 * @param {string} figure
 * @param {State} state
 * @returns {string[]} paragraphs
 */
function liveCaption(figure, state) {
  const story = config.stories[state.story];
  const pins = WITH_PINS.includes(figure) ? state.pins : [];
  return [
    circuitCaption(state, state.unit),
    ...(story ? [`Input z: ${story.z.name}. Output x: ${story.x.name}.`] : []),
    ...(state.view === "cells"
      ? [`Simulation of ${cellCount(state.cells)}, seed ${state.seed}.`]
      : []),
    ...pins.map((pin, at) => `Pin ${at + 1}. ${ratesAndStart(pin, state.unit)}`),
  ];
}

/**
 * @param {string} figure its name, as in the name of its file
 * @param {State} state
 * @returns {string[]} the paragraphs of its caption
 */
export function viewCaption(figure, state) {
  if (state.view === "design") return designCaption(figure, withApplicableConstraints(state));
  if (state.view === "optima") return optimaCaption(figure, state);
  return liveCaption(figure, state);
}
