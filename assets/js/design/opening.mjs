// Opens a circuit of the Design view in Explore, and says where it is not what was asked for.
import { config, rateNames } from "../config.mjs";
import { pretty } from "../format/numbers.mjs";
import { openInExplore } from "../state/actions.mjs";
import { atChosenSpeed } from "../state/optima.mjs";
import { read } from "../state/reading.mjs";
import { noteSideEffect } from "../state/side-effects.mjs";
import { getState } from "../state/store.mjs";
import { problemOf } from "./problem.mjs";

/** @typedef {import("../state/store.mjs").State} State */
/** @typedef {import("../state/optima.mjs").Optimum & {isDraft?: boolean}} Circuit */

const ROUNDING = 1e-6;

/**
 * @param {Circuit} circuit
 * @param {State} state
 * @returns {Circuit} the same, slowed to be read at the typed time if the lower bounds allow that
 */
export function atTypedTime(circuit, state) {
  if (state.read_at === null || circuit.tau !== state.tau) return circuit;
  const slowed = atChosenSpeed(circuit, { ...state, ceiling: Math.max(...circuit.rates) });
  const { bounds = {} } = problemOf(state);
  const isAllowed = slowed.rates.every((rate, at) => rate >= (bounds[rateNames[at]]?.[0] ?? 0));
  return isAllowed ? slowed : circuit;
}

/** @param {Circuit} circuit */
export function openDesigned(circuit) {
  const state = getState();
  const [budget, spent] = [problemOf(state).max_dissipation, read(circuit).dissipation];
  if (budget !== undefined && spent !== null && spent > budget * (1 + ROUNDING)) {
    noteSideEffect(
      `This circuit dissipates ${pretty(spent)}, beyond your energy budget of ${pretty(budget)}.`,
    );
  }
  if (circuit.model !== state.model) {
    noteSideEffect(
      `The circuit belongs to model ${config.models[circuit.model].label}, which is now chosen.`,
    );
  }
  if (circuit.isDraft) noteSideEffect("This is a draft, which the search may still beat.");
  openInExplore(atTypedTime(circuit, state));
}
