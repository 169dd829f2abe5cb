// Which constraints a model can take. The others stay in the state, and return with a model that
// takes them.
import { config, rateNames } from "../config.mjs";
import { tiedRates } from "../state/models.mjs";
import { listed } from "../ui/notation.mjs";

/** @typedef {import("../state/store.mjs").State} State */

/**
 * @param {string} model
 * @returns {string[]} the rates that it holds at 0
 */
export function heldRates(model) {
  return rateNames.filter(
    (/** @type {string} */ _, /** @type {number} */ index) => !tiedRates(model, index).length,
  );
}

/**
 * @param {(model: string) => boolean} takes
 * @returns {string} the models that take a constraint, as "B or C"
 */
function modelsThat(takes) {
  const labels = Object.keys(config.models)
    .filter(takes)
    .map((model) => config.models[model].label);
  return listed(labels, "or");
}

/**
 * @param {string} model
 * @returns {{floor: string, budget: string, start: string}} why the model cannot take each of
 *   these constraints; empty where it can
 */
function reasonsAgainst(model) {
  const { label, freeStart } = config.models[model];
  const held = heldRates(model).join(" and ");
  const isFree = (/** @type {string} */ name) => config.models[name].freeStart;
  const budgeted = modelsThat((name) => !isFree(name) && !heldRates(name).length);
  const unlimited = held && `In model ${label} the dissipation is always infinite.`;
  const noBudget = freeStart ? "A budget needs a stationary start." : unlimited;
  return {
    floor: held && `Model ${label} holds ${held} at 0, so it has no floor.`,
    budget: noBudget && `${noBudget} Choose ${budgeted}.`,
    start: freeStart
      ? ""
      : `Model ${label} starts from its stationary state. Choose ${modelsThat(isFree)}.`,
  };
}

/** `reasonsAgainst` for each model, worded once: a drag asks for every point of every curve. */
export const REASONS_AGAINST = Object.fromEntries(
  Object.keys(config.models).map((model) => [model, reasonsAgainst(model)]),
);

/**
 * @param {State} state
 * @returns {State} the same without the constraints that its model cannot take
 */
export function withApplicableConstraints(state) {
  const [reasons, held] = [REASONS_AGAINST[state.model], heldRates(state.model)];
  const ranges = Object.entries(state.bounds).filter(([name]) => !held.includes(name));
  return {
    ...state,
    bounds: Object.fromEntries(ranges),
    floor: reasons.floor ? 0 : state.floor,
    max_dissipation: reasons.budget ? null : state.max_dissipation,
    known_p0: reasons.start ? null : state.known_p0,
    // A known start already fixes the input's odds.
    input_prior: reasons.start || state.known_p0 ? null : state.input_prior,
  };
}

/**
 * @param {State} state
 * @returns {string} a sentence on the constraints that are set but not in force; empty if none is
 */
export function describeLeftOut(state) {
  const applied = withApplicableConstraints(state);
  const held = heldRates(state.model).filter((name) => state.bounds[name]?.[0] > 0);
  const names = [
    state.floor !== applied.floor && "the leak floor",
    held.length > 0 && `the bounds of ${held.join(" and ")}`,
    state.max_dissipation !== applied.max_dissipation && "the energy budget",
    state.known_p0 !== applied.known_p0 && "the known start",
    state.input_prior !== applied.input_prior && "the input’s odds",
  ].filter((name) => name !== false);
  return names.length ? `Not applied here: ${listed(names, "and")}.` : "";
}
