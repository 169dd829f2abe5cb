// The example questions of infodyn/dashboard/design_examples.py, one button each.
import { config, singleFile } from "../config.mjs";
import { chooseOptimumOf, setTau } from "../state/actions.mjs";
import { noteSideEffect } from "../state/side-effects.mjs";
import { NO_CONSTRAINTS, getState, update } from "../state/store.mjs";
import { withoutRoundingError } from "../state/units.mjs";
import { byId, setAttributes } from "../ui/dom.mjs";

/** @typedef {import("../state/store.mjs").State} State */
/** @typedef {import("../state/store.mjs").Constraints} Constraints */
/** @typedef {Pick<State, "model" | "floor" | "input_prior" | "max_dissipation">} Example */

/** @type {Example[]} */
const EXAMPLES = config.design.examples;

/**
 * @param {Example} example
 * @param {State} state
 * @returns {Constraints} the example's constraints, under the present ceiling
 */
function constraintsOf({ floor, input_prior, max_dissipation }, { ceiling }) {
  const scaled = withoutRoundingError(floor * ceiling);
  return { ...NO_CONSTRAINTS, floor: scaled, input_prior, max_dissipation };
}

/**
 * @param {State} state
 * @param {Constraints} constraints
 * @returns {boolean} whether it has exactly those
 */
function hasConstraints(state, constraints) {
  return JSON.stringify({ ...state, ...constraints }) === JSON.stringify(state);
}

/** @param {Example} example */
function pose(example) {
  const state = getState();
  const replaceable = [NO_CONSTRAINTS, ...EXAMPLES.map((one) => constraintsOf(one, state))];
  if (!replaceable.some((constraints) => hasConstraints(state, constraints))) {
    noteSideEffect("The example has replaced your constraints.");
  }
  if (singleFile && state.tau !== config.design.exampleTau) {
    noteSideEffect(`This file has the examples for τ = ${config.design.exampleTau}.`);
    setTau(config.design.exampleTau);
  }
  if (example.model !== state.model) chooseOptimumOf(example.model);
  update(constraintsOf(example, state));
}

/** @returns {(state: State) => void} the drawing function */
export function mountExamples() {
  const buttons = EXAMPLES.map((_, at) => byId(`example-${at}`));
  buttons.forEach((button, at) => button.addEventListener("click", () => pose(EXAMPLES[at])));
  return (state) =>
    EXAMPLES.forEach((example, at) => {
      const isPosed =
        state.model === example.model && hasConstraints(state, constraintsOf(example, state));
      setAttributes(buttons[at], { "aria-current": String(isPosed) });
    });
}
